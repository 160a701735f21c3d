import { compose } from "../core/compose.js";
import type { ModelClass } from "../core/model.js";
import { SinglePhaseFlow } from "../flow/single-phase-flow.js";
import { EnergyBalance } from "./energy-balance.js";
import { FlowBeforeHeat } from "./flow-before-heat.js";
import { FluidEnthalpy } from "./fluid-enthalpy.js";
import { FluidThermalExpansion } from "./fluid-thermal-expansion.js";
import { FourierFlux } from "./fourier-flux.js";
import { HeatBoundary } from "./heat-boundary.js";
import { HeatInWells } from "./heat-in-wells.js";
import { HeatSources } from "./heat-sources.js";
import { HeatVariables } from "./heat-variables.js";
import { StoredHeat } from "./stored-heat.js";
import { ThermalConductivity } from "./thermal-conductivity.js";

/** The methods of a model of flow and heat. */
export type MassAndEnergyBalance = HeatInWells;

/**
 * Flow of one fluid, with the heat that it carries and that fluid and rock conduct.
 *
 * To the equations of {@link SinglePhaseFlow:var | SinglePhaseFlow} it adds
 *
 * ```math
 * \frac{\partial (V e)}{\partial t} + p \, \frac{\partial (V \phi)}{\partial t}
 * + \nabla \cdot (\rho h \, \mathbf{q} - V \kappa \nabla T) = f_e
 * ```
 *
 * with the energy per volume $`e = \phi \, (\rho h - p) + (1 - \phi_0) \, \rho_s c_s \, \Delta T`$.
 */
export const MassAndEnergyBalance: ModelClass<MassAndEnergyBalance> = compose(
  SinglePhaseFlow,
  HeatBoundary,
  HeatVariables,
  FluidThermalExpansion,
  FluidEnthalpy,
  StoredHeat,
  ThermalConductivity,
  FourierFlux,
  HeatSources,
  EnergyBalance,
  HeatInWells,
  FlowBeforeHeat,
);
