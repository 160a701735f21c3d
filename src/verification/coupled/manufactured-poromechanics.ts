import { ad, type Space } from "../../ad/index.js";
import {
  compose,
  mixin,
  Poromechanics,
  type MechanicsCondition,
  type ModelClass,
} from "../../models/index.js";
import { InputError } from "../../support/index.js";
import { exactBoundary } from "../flow/exact-boundary.js";
import { ManufacturedFlow } from "../flow/manufactured-flow.js";
import { parseFields, type PoromechanicsFormulas } from "./coupled-formulas.js";
import { derivePoromechanics, type ExactPoromechanics } from "./exact-poromechanics.js";
import { atStart, cellMeans } from "./rock-fields.js";

/** A model of poromechanics that is driven towards an exact solution, and compared with it. */
export interface ManufacturedPoromechanics extends ManufacturedFlow, Poromechanics {
  /** States the solution. It has no default. */
  exactSolution(): PoromechanicsFormulas;
  /** The stresses, fluxes and sources that follow from it, once the model is prepared. */
  readonly exact: ExactPoromechanics;
}

const ExactMechanics = mixin(
  "ExactMechanics",
  [Poromechanics, ManufacturedFlow],
  (Base) =>
    class extends Base {
      override exactSolution(): PoromechanicsFormulas {
        throw new InputError(
          'Override exactSolution(), for example to return { rock: { pressure: "t * x * y", displacement: ["t * sin(y)", "t * x * y"] } }.',
        );
      }

      override async deriveExact() {
        const fields = await parseFields(this.exactSolution(), this, { hasHeat: false });
        return derivePoromechanics(fields);
      }

      override get exact() {
        return super.exact as ExactPoromechanics;
      }

      override mechanicsBoundary(time: number) {
        const boundary = exactBoundary(this);
        const { displacement, stress } = this.exact.mechanics;
        const held = displacement.map((field) =>
          boundary.values(() => field, time, "displacement"),
        );
        return boundary.conditions<MechanicsCondition>(
          { displacement: held.map((values) => boundary.byPoint(values)) },
          ["tractionSides", this.exactSolution().tractionSides],
          () => ({
            traction: stress.map((row) =>
              boundary.byPoint(boundary.outward(() => row, time, "stress")),
            ),
          }),
        );
      }

      override initialDisplacement(on: Space) {
        if (!this.parameters.time) return super.initialDisplacement(on);
        const { displacement } = this.exact.mechanics;
        return ad.vector(
          on,
          displacement.map((field) => atStart(field, on, "displacement")),
        );
      }

      override bodyForce(cells: Space) {
        const added = this.exact.mechanics.source.map((field) =>
          cellMeans(this, field, "force source"),
        );
        return super.bodyForce(cells).add(ad.vector(cells, added));
      }

      override async comparisons() {
        const { displacement, stress } = this.exact.mechanics;
        return {
          displacement: { computed: this.displacement(this.operators.cells), exact: displacement },
          faceForce: { computed: this.faceForce(), exact: stress.flat() },
          ...(await super.comparisons()),
        };
      }
    },
);

/**
 * {@link ManufacturedFlow:var | ManufacturedFlow} for rock that deforms and has no fractures.
 * It also stores the errors of `displacement` and `faceForce`. The exact solution's force adds to the
 * model's `bodyForce`, which must be the weight.
 */
export const ManufacturedPoromechanics: ModelClass<ManufacturedPoromechanics> = compose(
  Poromechanics,
  ManufacturedFlow,
  ExactMechanics,
);
