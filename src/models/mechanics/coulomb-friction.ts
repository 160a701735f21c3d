import type { Operator, Space } from "../../ad/index.js";
import { DEFAULTS } from "../core/parameters.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { ModelGeometry } from "../core/model-geometry.js";

/**
 * The strength of a closed fracture in shear.
 *
 * ```math
 * \lVert \mathbf{t}_\tau \rVert \le -f \, t_n
 * ```
 */
export interface CoulombFriction extends ModelGeometry {
  /** A law to override, given all fracture cells. It may depend on slip or other variables. */
  frictionCoefficient(cells: Space): Operator;
  /** A law to override: the most shear traction in Pa, given the compression (0 or more) on all fracture cells. */
  shearStrength(compression: Operator): Operator;
}

/** Supplies the methods of {@link CoulombFriction:interface | CoulombFriction}. */
export const CoulombFriction: Mixin<ModelGeometry, CoulombFriction> = mixin(
  "CoulombFriction",
  [ModelGeometry],
  (Base) =>
    class extends Base implements CoulombFriction {
      frictionCoefficient(cells: Space) {
        const given = this.parameters.fracture?.frictionCoefficient;
        return material(
          "fracture.frictionCoefficient",
          given ?? DEFAULTS.fracture.frictionCoefficient,
          cells,
        );
      }

      shearStrength(compression: Operator) {
        return compression.mul(this.frictionCoefficient(compression.space));
      }
    },
);
