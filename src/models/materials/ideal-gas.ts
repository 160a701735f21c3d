import type { Operator, Space } from "../../ad/index.js";
import { InputError, SolverError } from "../../support/index.js";
import { checkLaw, lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referencePressure, referenceTemperature, required } from "../core/parameters.js";
import { checkNumber, ranges, type Range } from "../core/ranges.js";
import { EnergyBalance } from "../heat/energy-balance.js";
import { warming } from "../heat/heat-variables.js";
import { enteringTemperatures, fluidSpaces, furthestOutside } from "./fluid-states.js";

/** In J/(mol K); exact in the SI. */
const GAS_CONSTANT = 8.31446261815324;

/** In K. Below this, a temperature is more likely one in Celsius. */
const SUSPICIOUSLY_COLD = 170;

/** Gauss and Legendre's five nodes on [−1, 1] and their weights, exact up to degree 9. */
const QUADRATURE = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((outer) =>
    [-1, 1].map((side) => [
      (side * Math.sqrt(5 + 2 * outer * Math.sqrt(10 / 7))) / 3,
      (322 - 13 * outer * Math.sqrt(70)) / 900,
    ]),
  ),
];

const ABSOLUTE: Range = {
  description: "absolute for an ideal gas, and so above 0",
  holds: ranges.positive.holds,
};

/**
 * The fluid as an ideal gas.
 *
 * ```math
 * \rho = \frac{p M}{R T}, \qquad h = \int_{T_0}^{T} c_p \, dT
 * ```
 *
 * $`M`$ is `fluid.molarMass` and $`T_0`$ `initial.temperature`. Pressures and temperatures must be
 * absolute. The fluid's `density`, `compressibility` and `thermalExpansion` are not used.
 */
export interface IdealGas extends EnergyBalance {
  /**
   * A law to override: cₚ in J/(kg K) at these temperatures; `fluid.specificHeatCapacity` by default.
   * It should be smooth. Polynomials up to degree 9 are integrated exactly.
   */
  gasHeatCapacity(temperature: Operator): Operator;
}

/** Supplies the methods of {@link IdealGas:interface | IdealGas}. */
export const IdealGas: Mixin<EnergyBalance, IdealGas> = mixin(
  "IdealGas",
  [EnergyBalance],
  (Base) =>
    class extends Base implements IdealGas {
      #given: [string, Operator][] = [];
      #computed: [string, Operator[]][] = [];
      #hasNotedCelsius = false;

      gasHeatCapacity(temperature: Operator) {
        const given = this.parameters.fluid?.specificHeatCapacity;
        return material("fluid.specificHeatCapacity", given, temperature.space);
      }

      override fluidDensity(on: Space) {
        const molesPerVolume = this.pressure(on).div(this.temperature(on).mul(GAS_CONSTANT));
        return molesPerVolume.mul(molarMassOf(this)).named("fluidDensity");
      }

      override fluidEnthalpy(on: Space) {
        const rise = warming(this, on);
        const terms = QUADRATURE.map(([node, weight]) => {
          const temperature = rise.mul((1 + node) / 2).add(referenceTemperature(this.parameters));
          return lawResult("gasHeatCapacity", this.gasHeatCapacity(temperature)).mul(weight / 2);
        });
        return rise.mul(terms.reduce((sum, term) => sum.add(term))).named("fluidEnthalpy");
      }

      override defineEquations() {
        const { cells, boundary } = this.operators;
        checkNumber("initial.pressure", referencePressure(this.parameters), ABSOLUTE);
        checkNumber("initial.temperature", referenceTemperature(this.parameters), ABSOLUTE);
        checkLaw(this, "initialPressure", this.pressure(cells), ABSOLUTE);
        checkLaw(this, "initialTemperature", this.temperature(cells), ABSOLUTE);
        checkGas(this);
        super.defineEquations();
        this.#given = [["flowBoundary", this.pressure(boundary)], ...enteringTemperatures(this)];
        this.#computed = (["pressure", "temperature"] as const).map((name) => [
          name,
          fluidSpaces(this).map((space) => this[name](space)),
        ]);
      }

      override async beforeNewtonIteration(iteration: number) {
        await super.beforeNewtonIteration(iteration);
        if (iteration > 1) return;
        for (const [hook, values] of this.#given) checkLaw(this, hook, values, ABSOLUTE);
        this.#noteCelsius();
      }

      #noteCelsius() {
        if (this.#hasNotedCelsius) return;
        const temperatures = this.#given.slice(1).map(([, values]) => values);
        const cold = furthestOutside(this, temperatures, [SUSPICIOUSLY_COLD, Infinity]);
        if (!cold) return;
        this.#hasNotedCelsius = true;
        this.notify(
          `The gas is given a temperature of ${cold.value} K ${cold.place}. If that is meant in Celsius, add 273.15.`,
        );
      }

      override async afterNewtonIteration(iteration: number) {
        await super.afterNewtonIteration(iteration);
        for (const [name, values] of this.#computed) {
          const stray = furthestOutside(this, values, [Number.MIN_VALUE, Infinity]);
          if (!stray) continue;
          throw new SolverError(
            `The ${name} of the gas falls to ${stray.value} ${stray.place}. More may be drawn than the rock can give.`,
          );
        }
      }
    },
);

function molarMassOf({ parameters }: IdealGas): number {
  return required("fluid.molarMass", parameters.fluid?.molarMass);
}

/** Catches grams for kilograms and kilojoules for joules. */
function checkGas(model: IdealGas): void {
  const molarMass = molarMassOf(model);
  if (molarMass >= 1) {
    throw new InputError(
      `fluid.molarMass is in kg/mol, such as 0.029 for air, but is ${molarMass}.`,
    );
  }
  const least = GAS_CONSTANT / molarMass;
  const capacity = model.gasHeatCapacity(model.temperature(model.operators.cells));
  checkLaw(model, "gasHeatCapacity", lawResult("gasHeatCapacity", capacity), {
    description: `above R / M, which is ${least.toPrecision(4)} J/(kg K)`,
    holds: (value) => value > least,
  });
}
