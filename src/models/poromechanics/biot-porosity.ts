import { type Operator, type Space } from "../../ad/index.js";
import type { TimeStep } from "../../numerics/index.js";
import { sinceSettled } from "../core/initial-values.js";
import { checkLaw, lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { referencePressure } from "../core/parameters.js";

import { ranges, type Range } from "../core/ranges.js";
import { spacesOf } from "../mechanics/spaces.js";
import { BiotStress } from "./biot-stress.js";
import { watchPores } from "./pore-watch.js";

/**
 * The rock's pores follow its strain and their pressure.
 *
 * ```math
 * \phi = \phi_0 + \alpha \, \nabla \cdot \mathbf{u} + (\alpha - \phi_0) \frac{1 - \alpha}{K} \Delta p
 * ```
 */
export interface BiotPorosity extends BiotStress {
  /** A law to override or add to, given all rock cells: `α div u + (α − φ₀)(1 − α) Δp / K`. */
  porosityChange(cells: Space): Operator;
}

const NO_NEGATIVE_STORAGE: Range = {
  description: "0 or more, since Biot's coefficient is at least the porosity",
  holds: (x) => x >= 0,
};

/** Supplies the methods of {@link BiotPorosity:interface | BiotPorosity}. */
export const BiotPorosity: Mixin<BiotStress, BiotPorosity> = mixin(
  "BiotPorosity",
  [BiotStress],
  (Base) =>
    class extends Base implements BiotPorosity {
      #change?: Operator;
      #watch?: () => void;

      porosityChange(cells: Space) {
        const alpha = this.biotCoefficient(cells);
        const grainCompliance = alpha
          .sub(this.referencePorosity(cells))
          .mul(alpha.neg().add(1))
          .div(this.bulkModulus(cells));
        const rise = this.pressure(cells).sub(referencePressure(this.parameters));
        return alpha.mul(this.volumetricStrain()).add(grainCompliance.mul(rise));
      }

      override porosity(cells: Space) {
        const { rock } = spacesOf(this);
        if (!cells.overlaps(rock)) return super.porosity(cells);
        this.#change ??= sinceSettled(
          this,
          lawResult("porosityChange", this.porosityChange(rock)).on(rock),
        );
        return super.porosity(cells).add(this.#change.extendTo(this.operators.cells).on(cells));
      }

      override defineEquations() {
        super.defineEquations();
        const { rock } = spacesOf(this);
        const alpha = lawResult("biotCoefficient", this.biotCoefficient(rock));
        checkLaw(this, "biotCoefficient", alpha, ranges.fraction);
        const margin = alpha.sub(this.referencePorosity(rock));
        checkLaw(this, "biotCoefficient() − rockPorosity", margin, NO_NEGATIVE_STORAGE);
        this.#watch = watchPores(this);
      }

      override afterTimeStep(step: TimeStep) {
        this.#watch?.();
        return super.afterTimeStep(step);
      }
    },
);
