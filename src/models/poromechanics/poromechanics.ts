import { compose } from "../core/compose.js";
import type { ModelClass } from "../core/model.js";
import { SinglePhaseFlow } from "../flow/single-phase-flow.js";
import { MomentumBalance } from "../mechanics/momentum-balance.js";
import { BiotPorosity } from "./biot-porosity.js";
import { BiotStress } from "./biot-stress.js";
import { FluidFilledFractures } from "./fluid-filled-fractures.js";

/** The methods of a model of poromechanics. */
export type Poromechanics = SinglePhaseFlow & MomentumBalance & BiotPorosity;

/**
 * Flow and deformation, coupled by Biot's laws in the rock and by the opening of fractures.
 *
 * The balances of mass and momentum hold with
 *
 * ```math
 * \sigma = \sigma_0 + G \, (\nabla \mathbf{u} + \nabla \mathbf{u}^T) + \lambda \, (\nabla \cdot \mathbf{u}) \, I
 * - \alpha \, \Delta p \, I
 * ```
 *
 * ```math
 * \phi = \phi_0 + \alpha \, \nabla \cdot \mathbf{u} + (\alpha - \phi_0) \frac{1 - \alpha}{K} \Delta p
 * ```
 */
export const Poromechanics: ModelClass<Poromechanics> = compose(
  SinglePhaseFlow,
  MomentumBalance,
  BiotStress,
  BiotPorosity,
  FluidFilledFractures,
);
