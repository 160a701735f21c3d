import { ad, type Operator, type Space } from "../../ad/index.js";
import {
  compose,
  mixin,
  Thermoporomechanics,
  type HeatCondition,
  type ModelClass,
} from "../../models/index.js";
import type { TimeStep } from "../../numerics/index.js";
import { InputError } from "../../support/index.js";
import { exactBoundary } from "../flow/exact-boundary.js";
import { refuseStationary } from "../flow/exact-flow-conditions.js";
import { parseFields, type ThermoporomechanicsFormulas } from "./coupled-formulas.js";
import {
  deriveThermoporomechanics,
  type ExactThermoporomechanics,
} from "./exact-thermoporomechanics.js";
import { ManufacturedPoromechanics } from "./manufactured-poromechanics.js";
import { atStart, cellMeans } from "./rock-fields.js";

/** A model of heat, flow and mechanics that is driven towards an exact solution, and compared with it. */
export interface ManufacturedThermoporomechanics
  extends ManufacturedPoromechanics, Thermoporomechanics {
  /** States the solution. It has no default. */
  exactSolution(): ThermoporomechanicsFormulas;
  /** The stresses, fluxes and sources that follow from it, once the model is prepared. */
  readonly exact: ExactThermoporomechanics;
}

const ExactHeat = mixin(
  "ExactHeat",
  [Thermoporomechanics, ManufacturedPoromechanics],
  (Base) =>
    class extends Base {
      #outside?: Operator;

      override exactSolution(): ThermoporomechanicsFormulas {
        throw new InputError(
          'Override exactSolution(), for example to return { rock: { pressure: "t * x * y", displacement: ["t * sin(y)", "t * x * y"], temperature: "300 + t * cos(x)" } }.',
        );
      }

      override async deriveExact() {
        const fields = await parseFields(this.exactSolution(), this, { hasHeat: true });
        return deriveThermoporomechanics(fields);
      }

      override get exact() {
        return super.exact as ExactThermoporomechanics;
      }

      #temperatures(time: number) {
        return exactBoundary(this).values(() => this.exact.heat.temperature, time, "temperature");
      }

      override heatBoundary(time: number) {
        const boundary = exactBoundary(this);
        const { conductiveFlux } = this.exact.heat;
        return boundary.conditions<HeatCondition>(
          { temperature: boundary.byPoint(this.#temperatures(time)) },
          ["heatFluxSides", this.exactSolution().heatFluxSides],
          () => ({
            heatFlux: boundary.byPoint(boundary.outward(() => conductiveFlux, time, "heat flux")),
          }),
        );
      }

      // The fluid outside has the exact temperature also where a heat flux is given.
      override temperature(on: Space) {
        if (on.kind !== "faces") return super.temperature(on);
        this.#outside ??= ad.timeDependent("exactTemperature", this.operators.boundary, (time) =>
          this.#temperatures(time),
        );
        return this.#outside.on(on);
      }

      override initialTemperature(cells: Space) {
        if (!this.parameters.time) return super.initialTemperature(cells);
        return atStart(this.exact.heat.temperature, cells, "temperature");
      }

      override heatSource(cells: Space) {
        const perVolume = cellMeans(this, this.exact.heat.source, "heat source");
        return perVolume.mul(this.operators.cellVolumes).on(cells);
      }

      override sourceTemperature(cells: Space) {
        return cellMeans(this, this.exact.heat.temperature, "temperature").on(cells);
      }

      override wellTemperatures() {
        return {};
      }

      override async beforeTimeStep(step: TimeStep) {
        await super.beforeTimeStep(step);
        refuseStationary(step, [this.exact.heat.accumulation]);
      }

      override async comparisons() {
        const { temperature, conductiveFlux } = this.exact.heat;
        // Relative to some 300 K, any error would look small.
        const reference = this.parameters.initial?.temperature ?? 0;
        const warming = this.temperature(this.operators.cells).sub(reference);
        return {
          ...(await super.comparisons()),
          temperature: { computed: warming, exact: temperature.sub(reference) },
          heatFlux: { computed: this.fourierFlux(), exact: conductiveFlux },
        };
      }
    },
);

/**
 * {@link ManufacturedPoromechanics:var | ManufacturedPoromechanics} with heat. It also stores the
 * errors of `temperature`, counted from `initial.temperature`, and of the conducted `heatFlux`.
 */
export const ManufacturedThermoporomechanics: ModelClass<ManufacturedThermoporomechanics> = compose(
  Thermoporomechanics,
  ManufacturedPoromechanics,
  ExactHeat,
);
