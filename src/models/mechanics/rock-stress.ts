import { ad, elasticity, type Elasticity, type Operator, type Space } from "../../ad/index.js";
import { Mpsa, type StressDiscretization } from "../../numerics/index.js";
import { InputError } from "../../support/index.js";
import { isInitialState } from "../core/boundary-parts.js";
import { sinceSettled, valueSettled } from "../core/initial-values.js";
import { lawResult } from "../core/law.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { startsAtRest } from "../core/parameters.js";
import { runStateOf } from "../core/run-state.js";
import { cellStress } from "./cell-stress.js";
import { inSituForce } from "./in-situ-stress.js";
import { LinearElasticity } from "./linear-elasticity.js";
import { MechanicsBoundary, mechanicsBoundaryData } from "./mechanics-boundary.js";
import { MechanicsVariables } from "./mechanics-variables.js";
import { spacesOf } from "./spaces.js";

/**
 * The stress, positive in tension. 2D is plane strain.
 *
 * ```math
 * \sigma = \sigma_0 + G \, (\nabla \mathbf{u} + \nabla \mathbf{u}^T) + \lambda \, (\nabla \cdot \mathbf{u}) \, I - s I
 * ```
 *
 * $`\sigma_0`$ is `initial.stress`, and $`s`$ the isotropic stress of pressure and heat.
 */
export interface RockStress extends LinearElasticity, MechanicsBoundary, MechanicsVariables {
  /** The method for the rock; `new Mpsa("mechanics")` by default. */
  stressDiscretization(): StressDiscretization;
  /** A law to add to, given all rock cells: s in Pa, with which pressure, heat or swelling expand the rock. */
  isotropicStress(cells: Space): Operator;
  /** On the rock's faces: the total stress times the normal and the area, in N (per metre in 2D). */
  faceForce(): Operator;
  /** On all rock cells: `div u`. */
  volumetricStrain(): Operator;
  /** On all rock cells: the mean stress in Pa, as 3 × 3 numbers by rows in any dimension. */
  totalStress(): Operator;
  /** The total stress less the part that pore pressure bears. */
  effectiveStress(): Operator;
}

/** Supplies the methods of {@link RockStress:interface | RockStress}. */
export const RockStress: Mixin<
  LinearElasticity & MechanicsBoundary & MechanicsVariables,
  RockStress
> = mixin(
  "RockStress",
  [LinearElasticity, MechanicsBoundary, MechanicsVariables],
  (Base) =>
    class extends Base implements RockStress {
      #discretized?: Elasticity & { readonly inSitu: Operator; readonly expansion: Operator };
      #isBuilding = false;
      #strain?: Operator;
      #stress?: Operator;

      stressDiscretization(): StressDiscretization {
        return new Mpsa("mechanics");
      }

      isotropicStress(cells: Space) {
        return ad.constant(0, cells);
      }

      #elasticity() {
        if (this.#discretized) return this.#discretized;
        if (this.#isBuilding) {
          throw new InputError(
            "The moduli and isotropicStress() cannot depend on stress, strain or porosity(), which follow from them. Use referencePorosity(), or keep last step's values in afterTimeStep() and read them with ad.timeDependent.",
          );
        }
        this.#isBuilding = true;
        const spaces = spacesOf(this);
        const { rock, rockFaces, rockBoundary, walls } = spaces;
        const { isHeld, isGiven, value } = mechanicsBoundaryData(this);
        const inSitu = inSituForce(this);
        // A face that is first held later in a run also counts its displacement from the equilibrium.
        const origin = valueSettled(this, isHeld.space, () => discretized.trace.on(rockBoundary));
        const held = ad.where(
          isGiven,
          value.add(origin),
          this.initialDisplacement(rockFaces).on(rockBoundary),
        );
        const load = value
          .mul(this.operators.faceAreas.on(rockBoundary))
          .sub(inSitu.on(rockBoundary));
        const outer = ad.where(isHeld, held, ad.where(isGiven, load, 0));
        const onFaces = (boundary: Operator, onWalls: Operator) =>
          boundary.extendTo(rockFaces).add(spaces.wallsToFaces(onWalls));
        const expansion = lawResult("isotropicStress", this.isotropicStress(rock)).on(rock);
        const discretized: Elasticity = elasticity(this.operators, {
          discretization: this.stressDiscretization(),
          shearModulus: this.shearModulus(rock).on(rock),
          lameLambda: this.lameLambda(rock).on(rock),
          displacement: this.equationSystem.variable("displacement"),
          isotropicStress: expansion,
          isHeld: onFaces(isHeld, ad.constant(1, walls.withComponents(this.mdg.dim))),
          boundaryValues: onFaces(outer, this.equationSystem.variable("wallDisplacement")),
          stopwatch: runStateOf(this).stopwatch,
        });
        return (this.#discretized = { ...discretized, inSitu, expansion });
      }

      faceForce() {
        const { force, inSitu } = this.#elasticity();
        return force.add(inSitu).named("faceForce");
      }

      volumetricStrain() {
        if (this.#strain) return this.#strain;
        const spaces = spacesOf(this);
        let { dilation } = this.#elasticity();
        if (startsAtRest(this.parameters)) {
          dilation = sinceSettled(this, dilation);
        } else {
          // The initial state is not in equilibrium, which the discrete dilation takes for granted.
          const isInitial = ad.timeDependent("isInitial", ad.time.space, (time) => [
            Number(isInitialState(this, time)),
          ]);
          const onFaces = this.initialDisplacement(spaces.rockFaces);
          dilation = ad.where(
            isInitial,
            spaces.divergence(ad.dot(onFaces, spaces.faceNormals())),
            dilation,
          );
        }
        return (this.#strain = dilation
          .div(this.operators.cellVolumes.on(spaces.rock))
          .named("volumetricStrain"));
      }

      totalStress() {
        const { force, expansion } = this.#elasticity();
        return (this.#stress ??= cellStress(this, force, expansion).named("totalStress"));
      }

      effectiveStress() {
        return this.totalStress();
      }

      override beforeSimulation() {
        // Several output fields and the conditions of contact are built on it.
        this.equationSystem.computeOnce(this.totalStress());
        return super.beforeSimulation();
      }

      override outputFields() {
        return {
          ...super.outputFields(),
          totalStress: this.totalStress(),
          effectiveStress: this.effectiveStress(),
        };
      }
    },
);
