import { Aperture } from "../core/aperture.js";
import { compose } from "../core/compose.js";
import { ModelGeometry } from "../core/model-geometry.js";
import type { ModelClass } from "../core/model.js";
import { SolutionStrategy } from "../core/solution-strategy.js";
import { Wells } from "../wells/wells.js";
import { DarcyFlux } from "./darcy-flux.js";
import { FlowBoundary } from "./flow-boundary.js";
import { FlowVariables } from "./flow-variables.js";
import { FluidDensity } from "./fluid-density.js";
import { FluidSources } from "./fluid-sources.js";
import { FluidViscosity } from "./fluid-viscosity.js";
import { HydrostaticStart } from "./hydrostatic-start.js";
import { MassBalance } from "./mass-balance.js";
import { Permeability } from "./permeability.js";
import { Porosity } from "./porosity.js";

/** The methods of a flow model. */
export type SinglePhaseFlow = Wells;

/**
 * Flow of one fluid through rock, fractures and intersections: steady, or compressible in time.
 *
 * ```math
 * \frac{\partial (V \phi \rho)}{\partial t} + \nabla \cdot (\rho \, \mathbf{q}) = f, \qquad
 * \mathbf{q} = -\frac{V k}{\mu} (\nabla p - \rho \, \mathbf{g})
 * ```
 *
 * $`V`$ is the specific volume, and $`f`$ what sources and neighbouring dimensions bring.
 */
export const SinglePhaseFlow: ModelClass<SinglePhaseFlow> = compose(
  ModelGeometry,
  SolutionStrategy,
  Aperture,
  Porosity,
  Permeability,
  FlowBoundary,
  FlowVariables,
  FluidDensity,
  HydrostaticStart,
  FluidViscosity,
  FluidSources,
  DarcyFlux,
  MassBalance,
  Wells,
);
