import type { Operator, Space } from "../../ad/index.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { FlowVariables } from "./flow-variables.js";

/** A fluid of constant viscosity. */
export interface FluidViscosity extends FlowVariables {
  /** In Pa s, on cells or on boundary faces. */
  fluidViscosity(on: Space): Operator;
}

/** Supplies the methods of {@link FluidViscosity:interface | FluidViscosity}. */
export const FluidViscosity: Mixin<FlowVariables, FluidViscosity> = mixin(
  "FluidViscosity",
  [FlowVariables],
  (Base) =>
    class extends Base implements FluidViscosity {
      fluidViscosity(on: Space) {
        return material("fluid.viscosity", this.parameters.fluid?.viscosity, on);
      }
    },
);
