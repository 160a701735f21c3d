import type { Space } from "../../ad/index.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { cubicLaw, Permeability } from "./permeability.js";

/**
 * Gives fractures the permeability of parallel plates, whatever `fracture.permeability` says.
 *
 * ```math
 * k = \frac{a^2}{12}
 * ```
 */
export const CubicLawPermeability: Mixin<Permeability, Permeability> = mixin(
  "CubicLawPermeability",
  [Permeability],
  (Base) =>
    class extends Base {
      override fracturePermeability(cells: Space) {
        return cubicLaw(this.aperture(cells));
      }
    },
);
