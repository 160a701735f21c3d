import { ad, type Operator, type Space } from "../../ad/index.js";
import type { TimeStep } from "../../numerics/index.js";
import { checkLaw } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referenceTemperature } from "../core/parameters.js";
import { checkNumber, type Range } from "../core/ranges.js";
import { EnergyBalance } from "../heat/energy-balance.js";
import { enteringTemperatures, fluidSpaces, furthestOutside } from "./fluid-states.js";

/** In K. */
const [COLDEST, HOTTEST] = [273, 574];

/** In K. A front may overshoot by this much without a notice. */
const MARGIN = 1;

const LIQUID: Range = {
  description: `in kelvin, from ${COLDEST} to ${HOTTEST} for WaterViscosity`,
  holds: (temperature) => temperature >= COLDEST && temperature <= HOTTEST,
};

/**
 * Gives the fluid the viscosity of liquid water, whatever `fluid.viscosity` says, by Vogel's equation.
 *
 * ```math
 * \mu = 2.414 \times 10^{-5} \times 10^{247.8 / (T - 140)} \; \text{Pa s}
 * ```
 *
 * At saturation that is within 2.5% of the IAPWS 2008 formulation from 0 to 275 °C, and within 5%
 * up to 300 °C.
 *
 * Given temperatures outside that range are refused. Computed ones take the viscosity at its nearer
 * end, and the run gives a notice if a step ends with any.
 */
export const WaterViscosity: Mixin<EnergyBalance, EnergyBalance> = mixin(
  "WaterViscosity",
  [EnergyBalance],
  (Base) =>
    class extends Base {
      #entering: [string, Operator][] = [];
      /** Emptied once the notice is given. */
      #watched: Operator[] = [];

      override fluidViscosity(on: Space) {
        const temperature = ad.min(ad.max(this.temperature(on), COLDEST), HOTTEST);
        const exponent = ad.constant(247.8 * Math.LN10).div(temperature.sub(140));
        return ad.exp(exponent).mul(2.414e-5).named("fluidViscosity");
      }

      override defineEquations() {
        checkNumber("initial.temperature", referenceTemperature(this.parameters), LIQUID);
        checkLaw(this, "initialTemperature", this.temperature(this.operators.cells), LIQUID);
        super.defineEquations();
        this.#entering = enteringTemperatures(this);
        this.#watched = fluidSpaces(this).map((space) => this.temperature(space));
      }

      override async beforeNewtonIteration(iteration: number) {
        await super.beforeNewtonIteration(iteration);
        if (iteration > 1) return;
        for (const [hook, values] of this.#entering) checkLaw(this, hook, values, LIQUID);
      }

      override async afterTimeStep(step: TimeStep) {
        await super.afterTimeStep(step);
        const stray = furthestOutside(this, this.#watched, [COLDEST - MARGIN, HOTTEST + MARGIN]);
        if (!stray) return;
        this.#watched = [];
        this.notify(
          `The temperature reaches ${stray.value} K ${stray.place}, but WaterViscosity holds only from ${COLDEST} to ${HOTTEST} K. ` +
            "The viscosity there is that at the nearer limit; override fluidViscosity() for a wider range.",
        );
      }
    },
);
