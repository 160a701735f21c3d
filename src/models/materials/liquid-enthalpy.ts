import { ad, type Space } from "../../ad/index.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { DEFAULTS, referencePressure } from "../core/parameters.js";
import { flowBoundaryData } from "../flow/flow-boundary.js";
import { EnergyBalance } from "../heat/energy-balance.js";

/**
 * The enthalpy of a liquid; temperatures must be absolute.
 *
 * ```math
 * h = c_f \, (T - T_0) + (1 - \beta T) \frac{p - p_0}{\rho}
 * ```
 *
 * Friction then warms the fluid. Without the second term the fluid answers to pressure as a gas
 * does: water that is compressed, or sinks, warms by 0.24 K per MPa or 2.3 K per km, some fifteen
 * times too much.
 */
export const LiquidEnthalpy: Mixin<EnergyBalance, EnergyBalance> = mixin(
  "LiquidEnthalpy",
  [EnergyBalance],
  (Base) =>
    class extends Base {
      override fluidEnthalpy(on: Space) {
        const beta = this.parameters.fluid?.thermalExpansion ?? DEFAULTS.fluid.thermalExpansion;
        const rise = this.#actualPressure(on).sub(referencePressure(this.parameters));
        const share = this.temperature(on).mul(-beta).add(1);
        const ofPressure = share.mul(rise).div(this.fluidDensity(on));
        return super.fluidEnthalpy(on).add(ofPressure).named("fluidEnthalpy");
      }

      /** Fluid that is pumped in at a given flux has the pressure that this takes. */
      #actualPressure(on: Space) {
        if (on.kind !== "faces") return this.pressure(on);
        const { isHeld } = flowBoundaryData(this);
        return ad.where(isHeld.on(on), this.pressure(on), this.pressureTrace().on(on));
      }
    },
);
