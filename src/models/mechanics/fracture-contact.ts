import { ad, type Operator, type Space } from "../../ad/index.js";
import { Aperture, givenAperture } from "../core/aperture.js";
import { valueInPlace } from "../core/initial-values.js";
import type { TimeStep } from "../../numerics/index.js";
import { checkLaw, lawResult } from "../core/law.js";
import { DEFAULTS } from "../core/parameters.js";
import { ranges } from "../core/ranges.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { BartonBandisClosure } from "./barton-bandis-closure.js";
import { contactConditions, type ContactConditions } from "./contact-conditions.js";
import { CoulombFriction } from "./coulomb-friction.js";
import { stiffnessBesideFractures } from "./linear-elasticity.js";
import { wholeJump } from "./mechanics-variables.js";
import { RockStress } from "./rock-stress.js";
import { ShearDilation } from "./shear-dilation.js";
import { spacesOf } from "./spaces.js";

/** Of the terms that a traction is the difference of. With the default tolerance it leaves four digits for round-off. */
const NEGLIGIBLE_SHARE = 1e-4;

/**
 * The equation "contact", in every fracture cell: the walls do not pass through each other or pull
 * on each other, and slip only at their shear strength. Their opening adds to the aperture.
 *
 * ```math
 * u_n \ge g, \qquad t_n \le 0, \qquad t_n \, (u_n - g) = 0
 * ```
 *
 * $`u_n`$ is the opening, $`g`$ the gap and $`t_n`$ the normal traction.
 */
export interface FractureContact
  extends Aperture, RockStress, CoulombFriction, ShearDilation, BartonBandisClosure {
  /** On all fracture cells: 0 if open, 1 if stuck, and 2 if slipping in this step. */
  contactState(): Operator;
  /** On all fracture cells: the shear traction over the compression; NaN where the fracture is open. */
  slipTendency(): Operator;
}

/** Supplies the methods of {@link FractureContact:interface | FractureContact}. */
export const FractureContact: Mixin<
  Aperture & RockStress & CoulombFriction & ShearDilation & BartonBandisClosure,
  FractureContact
> = mixin(
  "FractureContact",
  [Aperture, RockStress, CoulombFriction, ShearDilation, BartonBandisClosure],
  (Base) =>
    class extends Base implements FractureContact {
      #conditions?: ContactConditions;
      #openingInPlace?: Operator;
      #leastTraction?: Operator;
      #friction?: Operator;

      #elasticOpening() {
        return lawResult(
          "elasticOpening",
          this.elasticOpening(ad.max(this.normalTraction().neg(), 0)),
        );
      }

      /** The grid shows the walls under their initial load, which has closed them this far short. */
      #initialOpening() {
        return (this.#openingInPlace ??= valueInPlace(this, this.#elasticOpening()));
      }

      /** Tractions are differences of terms as large as the stress nearby, or as the walls' displacement implies. */
      #negligibleTraction() {
        if (this.#leastTraction) return this.#leastTraction;
        const { operators, mdg } = this;
        const { fractures } = spacesOf(this);
        const moved = ad
          .norm(this.equationSystem.variable("wallDisplacement"))
          .extendTo(operators.interfaces);
        const implied = operators.interfacesToCells
          .apply(moved)
          .on(fractures)
          .mul(stiffnessBesideFractures(this));
        const nearby = operators
          .adjoiningMean(mdg.interfaces[0])
          .apply(ad.norm(this.totalStress()));
        return (this.#leastTraction = implied.add(nearby).mul(NEGLIGIBLE_SHARE));
      }

      #noise() {
        return this.#negligibleTraction().mul(DEFAULTS.solver.tolerance);
      }

      #contact() {
        if (this.#conditions) return this.#conditions;
        const spaces = spacesOf(this);
        return (this.#conditions = contactConditions(spaces, this.equationSystem.relaxation, {
          traction: this.contactTraction(),
          jump: wholeJump(this),
          gap: (slip) =>
            lawResult("shearDilation", this.shearDilation(slip)).add(
              this.#elasticOpening().sub(this.#initialOpening()),
            ),
          shearStrength: (compression) =>
            lawResult("shearStrength", this.shearStrength(compression)),
          rockStiffness: stiffnessBesideFractures(this),
          noise: this.#noise(),
        }));
      }

      override apertureChange(cells: Space) {
        const opening = spacesOf(this).normalPart(wholeJump(this)).add(this.#initialOpening());
        return super.apertureChange(cells).add(ad.max(opening, 0));
      }

      contactState() {
        return this.#contact().state.named("contactState");
      }

      slipTendency() {
        const shear = ad.norm(spacesOf(this).tangentialPart(this.contactTraction()));
        const compression = this.normalTraction().neg();
        const ratio = ad.where(compression.sub(this.#noise()), shear.div(compression), 0);
        return ad.where(this.contactState(), ratio, NaN).named("slipTendency");
      }

      override defineVariables() {
        super.defineVariables();
        if (!this.mdg.fractures) return;
        this.equationSystem.relaxation.kinked = {
          equation: "contact",
          variable: "contactTraction",
          leastSize: () => this.#negligibleTraction(),
        };
      }

      override defineEquations() {
        super.defineEquations();
        this.#checkFriction();
        const residual = this.mdg.fractures ? this.#contact().residual : this.contactTraction();
        this.equationSystem.setEquation("contact", residual, {
          variable: "contactTraction",
          kind: "traction",
        });
      }

      override beforeSimulation() {
        const values = this.#friction ? this.equationSystem.evaluate(this.#friction) : [];
        const angle = values.find((value) => value > 10 && value < 70);
        if (angle !== undefined) {
          this.notify(
            `A friction coefficient of ${angle} locks the fracture. If it is an angle in degrees, give its tangent.`,
          );
        }
        return super.beforeSimulation();
      }

      override afterTimeStep(step: TimeStep) {
        this.#checkFriction();
        return super.afterTimeStep(step);
      }

      #checkFriction() {
        if (!this.mdg.fractures) return;
        this.#friction ??= lawResult(
          "frictionCoefficient",
          this.frictionCoefficient(spacesOf(this).fractures),
        );
        checkLaw(this, "frictionCoefficient", this.#friction, ranges.notNegative);
      }

      override outputFields() {
        if (!this.mdg.fractures) return super.outputFields();
        const hasAperture = givenAperture(this) !== undefined;
        return {
          ...super.outputFields(),
          ...(hasAperture && { aperture: this.aperture(spacesOf(this).fractures) }),
          contactState: this.contactState(),
          slipTendency: this.slipTendency(),
        };
      }
    },
);
