import { ad, type Operator, type Space } from "../../ad/index.js";
import { valueInPlace } from "../core/initial-values.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { DEFAULTS, hasInSituStress, referencePressure } from "../core/parameters.js";
import { FluidDensity } from "../flow/fluid-density.js";
import { Porosity } from "../flow/porosity.js";
import { ForceBalance } from "../mechanics/force-balance.js";
import { spacesOf } from "../mechanics/spaces.js";
import { isotropic } from "../mechanics/tensors.js";

/**
 * The fluid bears part of the stress, pushes on fracture walls and adds its weight. Without
 * `initial.stress`, stresses and the pressure that acts on the rock count from the reference state.
 *
 * ```math
 * \sigma = \sigma_\text{elastic} - \alpha \, \Delta p \, I
 * ```
 */
export interface BiotStress extends ForceBalance, FluidDensity, Porosity {
  /** A law to override, given all rock cells. */
  biotCoefficient(cells: Space): Operator;
}

/** Supplies the methods of {@link BiotStress:interface | BiotStress}. */
export const BiotStress: Mixin<ForceBalance & FluidDensity & Porosity, BiotStress> = mixin(
  "BiotStress",
  [ForceBalance, FluidDensity, Porosity],
  (Base) =>
    class extends Base implements BiotStress {
      #rise?: Operator;

      biotCoefficient(cells: Space) {
        const given = this.parameters.solid?.biotCoefficient;
        return material("solid.biotCoefficient", given ?? DEFAULTS.solid.biotCoefficient, cells);
      }

      #actingPressure(cells: Space) {
        return this.pressure(cells).sub(
          hasInSituStress(this.parameters) ? 0 : referencePressure(this.parameters),
        );
      }

      override isotropicStress(cells: Space) {
        const excess = this.pressure(cells).sub(referencePressure(this.parameters));
        this.#rise ??= hasInSituStress(this.parameters)
          ? excess.sub(valueInPlace(this, excess))
          : excess;
        return super.isotropicStress(cells).add(this.biotCoefficient(cells).mul(this.#rise));
      }

      override fracturePressure(cells: Space) {
        return super.fracturePressure(cells).add(this.#actingPressure(cells));
      }

      override bulkDensity(cells: Space) {
        const porosity = this.referencePorosity(cells);
        const grains = super.bulkDensity(cells);
        return grains.add(porosity.mul(this.fluidDensity(cells).sub(grains)));
      }

      /** In 2D the pressure in place, which `initial.stress` includes, also acts across the plane. */
      override totalStress() {
        const stress = super.totalStress();
        if (this.mdg.dim === 3 || !hasInSituStress(this.parameters)) return stress;
        const { rock } = spacesOf(this);
        const inPlace = this.pressure(rock)
          .sub(this.#rise ?? 0)
          .mul(this.biotCoefficient(rock));
        const shear = this.shearModulus(rock);
        const across = inPlace.mul(shear).div(shear.add(this.lameLambda(rock)));
        return stress
          .sub(ad.vector(rock, [...Array<number>(8).fill(0), across]))
          .named("totalStress");
      }

      override effectiveStress() {
        const { rock } = spacesOf(this);
        const borne = this.biotCoefficient(rock).mul(this.#actingPressure(rock));
        return super.effectiveStress().add(isotropic(borne)).named("effectiveStress");
      }
    },
);
