import type { Operator, Space } from "../../ad/index.js";
import { valueInPlace } from "../core/initial-values.js";
import { lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { DEFAULTS, startsAtRest } from "../core/parameters.js";
import { HeatVariables, warming } from "../heat/heat-variables.js";
import { RockStress } from "../mechanics/rock-stress.js";

/**
 * Warming compresses rock that is held.
 *
 * ```math
 * \sigma = \sigma_\text{isothermal} - K \beta \, \Delta T \, I
 * ```
 *
 * A run that starts at rest counts $`\Delta T`$ from its initial field.
 */
export interface ThermalStress extends RockStress, HeatVariables {
  /** A law to override, given all rock cells: β, of volume, in 1/K. */
  solidThermalExpansion(cells: Space): Operator;
}

/** Supplies the methods of {@link ThermalStress:interface | ThermalStress}. */
export const ThermalStress: Mixin<RockStress & HeatVariables, ThermalStress> = mixin(
  "ThermalStress",
  [RockStress, HeatVariables],
  (Base) =>
    class extends Base implements ThermalStress {
      #rise?: Operator;

      solidThermalExpansion(cells: Space) {
        const given = this.parameters.solid?.thermalExpansion;
        return material("solid.thermalExpansion", given ?? DEFAULTS.solid.thermalExpansion, cells);
      }

      override isotropicStress(cells: Space) {
        const excess = warming(this, cells);
        this.#rise ??= startsAtRest(this.parameters)
          ? excess.sub(valueInPlace(this, excess))
          : excess;
        const expansion = lawResult("solidThermalExpansion", this.solidThermalExpansion(cells));
        return super
          .isotropicStress(cells)
          .add(this.bulkModulus(cells).mul(expansion).mul(this.#rise));
      }
    },
);
