import { ad, type Space } from "../../ad/index.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { DEFAULTS } from "../core/parameters.js";
import { FluidDensity } from "../flow/fluid-density.js";
import { HeatVariables, warming } from "./heat-variables.js";

/**
 * Makes the fluid lighter as it warms.
 *
 * ```math
 * \rho(p, T) = \rho(p) \, e^{-\beta \, (T - T_0)}
 * ```
 *
 * $`\beta`$ is `fluid.thermalExpansion`.
 */
export const FluidThermalExpansion: Mixin<
  FluidDensity & HeatVariables,
  FluidDensity & HeatVariables
> = mixin(
  "FluidThermalExpansion",
  [FluidDensity, HeatVariables],
  (Base) =>
    class extends Base {
      override fluidDensity(on: Space) {
        const beta = this.parameters.fluid?.thermalExpansion ?? DEFAULTS.fluid.thermalExpansion;
        const shrinkage = ad.exp(warming(this, on).mul(-beta));
        return super.fluidDensity(on).mul(shrinkage).named("fluidDensity");
      }
    },
);
