import { ad, type Operator, type Space } from "../../ad/index.js";
import { InputError } from "../../support/index.js";
import { weightDensity } from "../core/gravity.js";
import { lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { RockStress } from "./rock-stress.js";
import { spacesOf } from "./spaces.js";

/**
 * The equations "momentumBalance", in every rock cell, and "wallForceBalance", on every fracture wall.
 *
 * ```math
 * \nabla \cdot \sigma + \rho \, \mathbf{g} = 0
 * ```
 */
export interface ForceBalance extends RockStress {
  /** A law to override, given all rock cells: the density of the rock with its fluid, in kg/m³. */
  bulkDensity(cells: Space): Operator;
  /** A law to override, given all rock cells: a vector in N/m³. By default the weight, if there is gravity. */
  bodyForce(cells: Space): Operator;
  /** A law to override, given all fracture cells: the pressure that pushes the walls apart, in Pa. */
  fracturePressure(cells: Space): Operator;
}

/** Supplies the methods of {@link ForceBalance:interface | ForceBalance}. */
export const ForceBalance: Mixin<RockStress, ForceBalance> = mixin(
  "ForceBalance",
  [RockStress],
  (Base) =>
    class extends Base implements ForceBalance {
      bulkDensity(cells: Space) {
        return material("solid.density", this.parameters.solid?.density, cells);
      }

      bodyForce(cells: Space) {
        const weight = this.parameters.gravity
          ? weightDensity(this, this.bulkDensity(cells), cells)
          : undefined;
        return weight ?? ad.constant(0, cells.withComponents(this.mdg.dim));
      }

      fracturePressure(cells: Space) {
        return ad.constant(0, cells);
      }

      override defineEquations() {
        super.defineEquations();
        const spaces = spacesOf(this);
        const { rock, fractures, normals, wallForce } = spaces;
        const force = this.faceForce();
        const bodyForce = lawResult("bodyForce", this.bodyForce(rock));
        if (bodyForce.space.components !== this.mdg.dim) {
          throw new InputError(
            `bodyForce() must return ${this.mdg.dim} components in each cell. Build it with ad.vector.`,
          );
        }
        const load = bodyForce.mul(this.operators.cellVolumes.on(rock));
        this.equationSystem.setEquation("momentumBalance", spaces.divergence(force).add(load), {
          variable: "displacement",
          kind: "displacement",
        });
        const pressure = this.mdg.fractures
          ? lawResult("fracturePressure", this.fracturePressure(fractures))
          : 0;
        const onWalls = wallForce.apply(this.contactTraction().sub(normals.mul(pressure)));
        this.equationSystem.setEquation(
          "wallForceBalance",
          spaces.facesToWalls(force).sub(onWalls),
          { variable: "wallDisplacement", kind: "displacement" },
        );
      }
    },
);
