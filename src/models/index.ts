export { Aperture } from "./core/aperture.js";
export { type BoundaryConditions, type BoundaryPart } from "./core/boundary-parts.js";
export { compose, type InOrder } from "./core/compose.js";
export {
  createMdg,
  readFractureFile,
  readFractures,
  readGmsh,
  writeFractures,
} from "./core/host.js";
export { mixin, type Composed, type Mixin, type ModelPart } from "./core/mixin.js";
export { Model, type ModelClass } from "./core/model.js";
export { gridOfFile, ModelGeometry, type MeshFile } from "./core/model-geometry.js";
export type {
  FluidParameters,
  FractureParameters,
  InitialParameters,
  ModelParameters,
  SolidParameters,
  SolverParameters,
} from "./core/parameters.js";
export type { Property, Tensor } from "./core/property.js";
export { SolutionStrategy } from "./core/solution-strategy.js";
export { CubicLawPermeability } from "./flow/cubic-law-permeability.js";
export { DarcyFlux } from "./flow/darcy-flux.js";
export { FlowBoundary, type BoundaryValue, type FlowCondition } from "./flow/flow-boundary.js";
export { FlowVariables } from "./flow/flow-variables.js";
export { FluidDensity } from "./flow/fluid-density.js";
export { FluidSources, type PointSource, type VolumeSource } from "./flow/fluid-sources.js";
export { FluidViscosity } from "./flow/fluid-viscosity.js";
export { MassBalance } from "./flow/mass-balance.js";
export { Permeability } from "./flow/permeability.js";
export { Porosity } from "./flow/porosity.js";
export { SinglePhaseFlow } from "./flow/single-phase-flow.js";
export { Results, type LineSample, type SampleOptions } from "./running/results.js";
export { meshModel, runStationaryModel, runTimeDependentModel } from "./running/run.js";
export type { Progress, RunOptions } from "./running/run-context.js";
export type { RunSummary, StepRecord } from "./running/summary.js";
export type { Balance, Findings, WellHead } from "./core/run-state.js";
export type { TracerCondition } from "./tracer/tracer-boundary.js";
export { TracerTransport } from "./tracer/tracer-transport.js";
export type { Well, WellControl } from "./wells/well-input.js";
export { Wells } from "./wells/wells.js";
export { HydrostaticStart } from "./flow/hydrostatic-start.js";
export { BartonBandisClosure } from "./mechanics/barton-bandis-closure.js";
export { CoulombFriction } from "./mechanics/coulomb-friction.js";
export { ForceBalance } from "./mechanics/force-balance.js";
export { FractureContact } from "./mechanics/fracture-contact.js";
export { InitialEquilibrium } from "./mechanics/initial-equilibrium.js";
export { LinearElasticity } from "./mechanics/linear-elasticity.js";
export { MechanicsBoundary, type MechanicsCondition } from "./mechanics/mechanics-boundary.js";
export { MechanicsVariables } from "./mechanics/mechanics-variables.js";
export { MomentumBalance } from "./mechanics/momentum-balance.js";
export { RockStress } from "./mechanics/rock-stress.js";
export { ShearDilation } from "./mechanics/shear-dilation.js";
export { BiotPorosity } from "./poromechanics/biot-porosity.js";
export { BiotStress } from "./poromechanics/biot-stress.js";
export { FluidFilledFractures } from "./poromechanics/fluid-filled-fractures.js";
export { Poromechanics } from "./poromechanics/poromechanics.js";
export { EnergyBalance } from "./heat/energy-balance.js";
export { FluidEnthalpy } from "./heat/fluid-enthalpy.js";
export { FluidThermalExpansion } from "./heat/fluid-thermal-expansion.js";
export { FourierFlux } from "./heat/fourier-flux.js";
export { HeatBoundary, type HeatCondition } from "./heat/heat-boundary.js";
export { HeatInWells } from "./heat/heat-in-wells.js";
export { HeatSources } from "./heat/heat-sources.js";
export { HeatVariables } from "./heat/heat-variables.js";
export { MassAndEnergyBalance } from "./heat/mass-and-energy-balance.js";
export { IdealGas } from "./materials/ideal-gas.js";
export { LiquidEnthalpy } from "./materials/liquid-enthalpy.js";
export { granite, water } from "./materials/presets.js";
export { WaterViscosity } from "./materials/water-viscosity.js";
export { StoredHeat } from "./heat/stored-heat.js";
export { ThermalConductivity } from "./heat/thermal-conductivity.js";
export { ThermalPorosity } from "./poromechanics/thermal-porosity.js";
export { ThermalStress } from "./poromechanics/thermal-stress.js";
export { Thermoporomechanics } from "./poromechanics/thermoporomechanics.js";
