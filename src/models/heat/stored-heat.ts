import type { Operator, Space } from "../../ad/index.js";
import { valueInPlace } from "../core/initial-values.js";
import { checkLaw, lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { ranges } from "../core/ranges.js";
import { MassBalance } from "../flow/mass-balance.js";
import { FluidEnthalpy } from "./fluid-enthalpy.js";
import { ofGrains } from "./grains.js";
import { warming } from "./heat-variables.js";

/**
 * The energy per volume of fluid and grains.
 *
 * ```math
 * e = \phi \, (\rho h - p) + (1 - \phi_0) \, \rho_s c_s \, \Delta T
 * ```
 */
export interface StoredHeat extends MassBalance, FluidEnthalpy {
  /** A law to override, given all rock cells: ρₛ cₛ, in J/(m³ K) of grains. */
  solidHeatCapacity(cells: Space): Operator;
  /** Of the fluid and the grains in each cell, in J (per metre in 2D). */
  internalEnergy(cells: Space): Operator;
}

/** Supplies the methods of {@link StoredHeat:interface | StoredHeat}. */
export const StoredHeat: Mixin<MassBalance & FluidEnthalpy, StoredHeat> = mixin(
  "StoredHeat",
  [MassBalance, FluidEnthalpy],
  (Base) =>
    class extends Base implements StoredHeat {
      readonly #capacity = ofGrains(this, (cells) =>
        lawResult("solidHeatCapacity", this.solidHeatCapacity(cells)),
      );

      #grains?: Operator;

      /** Deformation moves grains, but makes none. */
      #grainVolume() {
        const { cells } = this.operators;
        const share = this.referencePorosity(cells).neg().add(1);
        return (this.#grains ??= valueInPlace(this, this.bulkVolume(cells).mul(share)));
      }

      solidHeatCapacity(cells: Space) {
        const { solid } = this.parameters;
        return material("solid.density", solid?.density, cells).mul(
          material("solid.specificHeatCapacity", solid?.specificHeatCapacity, cells),
        );
      }

      internalEnergy(cells: Space) {
        const [volume, porosity] = [this.bulkVolume(cells), this.porosity(cells)];
        const enthalpy = lawResult("fluidEnthalpy", this.fluidEnthalpy(cells));
        const ofFluid = this.fluidMass(cells)
          .mul(enthalpy)
          .sub(volume.mul(porosity).mul(this.pressure(cells)));
        const capacity = this.#grainVolume().on(cells).mul(this.#capacity.on(cells));
        return ofFluid.add(capacity.mul(warming(this, cells))).named("internalEnergy");
      }

      override defineEquations() {
        super.defineEquations();
        checkLaw(this, "solidHeatCapacity", this.#capacity.part(0), ranges.notNegative);
      }
    },
);
