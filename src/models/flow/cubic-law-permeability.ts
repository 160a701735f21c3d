import type { Space } from "../../ad/index.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { cubicLaw, Permeability } from "./permeability.js";

/** Makes the fractures' permeability aperture² / 12, whatever `fracture.permeability` says. */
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
