import type { Space } from "../../ad/index.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { warming } from "../heat/heat-variables.js";
import { BiotPorosity } from "./biot-porosity.js";
import { ThermalStress } from "./thermal-stress.js";

/**
 * Warm grains take room from the pores.
 *
 * ```math
 * \phi = \phi_\text{isothermal} - (\alpha - \phi_0) \, \beta \, \Delta T
 * ```
 */
export const ThermalPorosity: Mixin<BiotPorosity & ThermalStress, BiotPorosity & ThermalStress> =
  mixin(
    "ThermalPorosity",
    [BiotPorosity, ThermalStress],
    (Base) =>
      class extends Base {
        override porosityChange(cells: Space) {
          const grains = this.biotCoefficient(cells).sub(this.referencePorosity(cells));
          return super
            .porosityChange(cells)
            .sub(grains.mul(this.solidThermalExpansion(cells)).mul(warming(this, cells)));
        }
      },
  );
