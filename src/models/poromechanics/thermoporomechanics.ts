import { compose } from "../core/compose.js";
import type { ModelClass } from "../core/model.js";
import { MassAndEnergyBalance } from "../heat/mass-and-energy-balance.js";
import { Poromechanics } from "./poromechanics.js";
import { ThermalPorosity } from "./thermal-porosity.js";
import { ThermalStress } from "./thermal-stress.js";

/** The methods of a model of flow, heat and deformation. */
export type Thermoporomechanics = MassAndEnergyBalance & Poromechanics & ThermalStress;

/**
 * Flow, heat and deformation, with the thermal expansion of the rock coupling the last two.
 *
 * The balances of mass, energy and momentum hold with
 *
 * ```math
 * \sigma = \sigma_0 + G \, (\nabla \mathbf{u} + \nabla \mathbf{u}^T) + \lambda \, (\nabla \cdot \mathbf{u}) \, I
 * - (\alpha \, \Delta p + K \beta \, \Delta T) \, I
 * ```
 *
 * ```math
 * \phi = \phi_0 + \alpha \, \nabla \cdot \mathbf{u}
 * + (\alpha - \phi_0) \left( \frac{1 - \alpha}{K} \Delta p - \beta \, \Delta T \right)
 * ```
 */
export const Thermoporomechanics: ModelClass<Thermoporomechanics> = compose(
  MassAndEnergyBalance,
  Poromechanics,
  ThermalStress,
  ThermalPorosity,
);
