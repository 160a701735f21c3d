import { ad, type Operator } from "../../ad/index.js";
import { DEFAULTS } from "../core/parameters.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { ModelGeometry } from "../core/model-geometry.js";

/**
 * Rough walls ride up on each other as they slip.
 *
 * ```math
 * g = \lVert \mathbf{u}_\tau \rVert \tan \psi
 * ```
 *
 * $`\mathbf{u}_\tau`$ is the slip and $`\psi`$ `fracture.dilationAngle`.
 */
export interface ShearDilation extends ModelGeometry {
  /** A law to override: the gap in m, given the slip on all fracture cells. By default `slip × tan(dilationAngle)`. */
  shearDilation(slip: Operator): Operator;
}

/** Supplies the methods of {@link ShearDilation:interface | ShearDilation}. */
export const ShearDilation: Mixin<ModelGeometry, ShearDilation> = mixin(
  "ShearDilation",
  [ModelGeometry],
  (Base) =>
    class extends Base implements ShearDilation {
      shearDilation(slip: Operator) {
        const angle = this.parameters.fracture?.dilationAngle ?? DEFAULTS.fracture.dilationAngle;
        return slip.mul(ad.tan(material("fracture.dilationAngle", angle, slip.space)));
      }
    },
);
