import { ad, type Operator, type Space } from "../../ad/index.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { DEFAULTS, referencePressure } from "../core/parameters.js";
import { FlowVariables } from "./flow-variables.js";

/**
 * A fluid of constant compressibility.
 *
 * ```math
 * \rho = \rho_0 \, e^{c \, (p - p_0)}
 * ```
 *
 * $`p_0`$ is `initial.pressure`.
 */
export interface FluidDensity extends FlowVariables {
  /** In kg/m³, on cells or on boundary faces. */
  fluidDensity(on: Space): Operator;
}

/** Supplies the methods of {@link FluidDensity:interface | FluidDensity}. */
export const FluidDensity: Mixin<FlowVariables, FluidDensity> = mixin(
  "FluidDensity",
  [FlowVariables],
  (Base) =>
    class extends Base implements FluidDensity {
      fluidDensity(on: Space) {
        const { fluid } = this.parameters;
        const rise = this.pressure(on).sub(referencePressure(this.parameters));
        const growth = ad.exp(rise.mul(fluid?.compressibility ?? DEFAULTS.fluid.compressibility));
        return material("fluid.density", fluid?.density, on).mul(growth).named("fluidDensity");
      }
    },
);
