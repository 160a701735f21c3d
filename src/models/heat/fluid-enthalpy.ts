import type { Operator, Space } from "../../ad/index.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { HeatVariables, warming } from "./heat-variables.js";

/**
 * A fluid of constant heat capacity.
 *
 * ```math
 * h = c_f \, (T - T_0)
 * ```
 *
 * $`T_0`$ is `initial.temperature`.
 */
export interface FluidEnthalpy extends HeatVariables {
  /**
   * In J/kg. Write it in terms of `this.temperature(on)` and `this.pressure(on)`: it is also asked
   * for the fluid that enters through the boundary, sources and wells.
   */
  fluidEnthalpy(on: Space): Operator;
}

/** Supplies the methods of {@link FluidEnthalpy:interface | FluidEnthalpy}. */
export const FluidEnthalpy: Mixin<HeatVariables, FluidEnthalpy> = mixin(
  "FluidEnthalpy",
  [HeatVariables],
  (Base) =>
    class extends Base implements FluidEnthalpy {
      fluidEnthalpy(on: Space) {
        const given = this.parameters.fluid?.specificHeatCapacity;
        const capacity = material("fluid.specificHeatCapacity", given, on);
        return capacity.mul(warming(this, on)).named("fluidEnthalpy");
      }
    },
);
