import { Aperture } from "../core/aperture.js";
import { compose } from "../core/compose.js";
import { ModelGeometry } from "../core/model-geometry.js";
import type { ModelClass } from "../core/model.js";
import { SolutionStrategy } from "../core/solution-strategy.js";
import { BartonBandisClosure } from "./barton-bandis-closure.js";
import { CoulombFriction } from "./coulomb-friction.js";
import { ForceBalance } from "./force-balance.js";
import { FractureContact } from "./fracture-contact.js";
import { InitialEquilibrium } from "./initial-equilibrium.js";
import { LinearElasticity } from "./linear-elasticity.js";
import { MechanicsBoundary } from "./mechanics-boundary.js";
import { MechanicsVariables } from "./mechanics-variables.js";
import { RockStress } from "./rock-stress.js";
import { ShearDilation } from "./shear-dilation.js";

/** The methods of a model of mechanics. */
export type MomentumBalance = ForceBalance & FractureContact;

/**
 * Elastic rock in equilibrium, with frictional contact in its fractures.
 *
 * ```math
 * \nabla \cdot \sigma + \rho \, \mathbf{g} = 0, \qquad
 * \sigma = \sigma_0 + G \, (\nabla \mathbf{u} + \nabla \mathbf{u}^T) + \lambda \, (\nabla \cdot \mathbf{u}) \, I
 * ```
 *
 * On a fracture, with the opening $`u_n`$, the gap $`g`$ and the traction $`\mathbf{t}`$:
 *
 * ```math
 * u_n \ge g, \qquad t_n \le 0, \qquad t_n \, (u_n - g) = 0, \qquad
 * \lVert \mathbf{t}_\tau \rVert \le -f \, t_n
 * ```
 */
export const MomentumBalance: ModelClass<MomentumBalance> = compose(
  ModelGeometry,
  SolutionStrategy,
  Aperture,
  LinearElasticity,
  MechanicsBoundary,
  MechanicsVariables,
  RockStress,
  ForceBalance,
  CoulombFriction,
  ShearDilation,
  BartonBandisClosure,
  FractureContact,
  InitialEquilibrium,
);
