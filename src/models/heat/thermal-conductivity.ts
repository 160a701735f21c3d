import type { Operator, Space } from "../../ad/index.js";
import { lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { Porosity } from "../flow/porosity.js";
import { ofGrains } from "./grains.js";

/**
 * Conductivities in W/(m K). The laws may depend on variables and on time.
 *
 * ```math
 * \kappa = \phi \, \kappa_f + (1 - \phi) \, \kappa_s
 * ```
 */
export interface ThermalConductivity extends Porosity {
  /** A law to override, on cells and well cells. It also conducts across fracture walls. */
  fluidThermalConductivity(cells: Space): Operator;
  /** A law to override, given all rock cells: that of the grains. */
  solidThermalConductivity(cells: Space): Operator;
  /** Of fluid and grains together, on any cells: their mean by volume before the rock deforms. */
  thermalConductivity(cells: Space): Operator;
}

/** Supplies the methods of {@link ThermalConductivity:interface | ThermalConductivity}. */
export const ThermalConductivity: Mixin<Porosity, ThermalConductivity> = mixin(
  "ThermalConductivity",
  [Porosity],
  (Base) =>
    class extends Base implements ThermalConductivity {
      readonly #ofGrains = ofGrains(this, (cells) =>
        lawResult("solidThermalConductivity", this.solidThermalConductivity(cells)),
      );

      fluidThermalConductivity(cells: Space) {
        const given = this.parameters.fluid?.thermalConductivity;
        return material("fluid.thermalConductivity", given, cells);
      }

      solidThermalConductivity(cells: Space) {
        const given = this.parameters.solid?.thermalConductivity;
        return material("solid.thermalConductivity", given, cells);
      }

      thermalConductivity(cells: Space) {
        const porosity = this.referencePorosity(cells);
        const fluid = lawResult("fluidThermalConductivity", this.fluidThermalConductivity(cells));
        const grains = porosity.neg().add(1).mul(this.#ofGrains.on(cells));
        return porosity.mul(fluid).add(grains).named("thermalConductivity");
      }
    },
);
