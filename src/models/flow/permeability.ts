import { ad, type Operator, type Space } from "../../ad/index.js";
import { belowRock, rockAndFractures } from "../core/across-dimensions.js";
import { Aperture } from "../core/aperture.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";

/**
 * Permeabilities in m². The laws may depend on variables and on time. Intersections take the
 * harmonic mean of their fractures, so a sealed fracture also seals the ones it crosses.
 */
export interface Permeability extends Aperture {
  /** A law to override, given all rock cells: one value or a full tensor on each. */
  rockPermeability(cells: Space): Operator;
  /** A law to override, given all fracture cells: along the fracture. By default the cubic law. */
  fracturePermeability(cells: Space): Operator;
  /** A law to override, given all fracture cells: across the fracture. By default as along it. */
  normalPermeability(cells: Space): Operator;
  /** The permeability on any cells; tensors throughout if the rock has them. */
  permeability(cells: Space): Operator;
  /** On all mortar cells: the normal permeability of the lower dimension. */
  interfacePermeability(): Operator;
}

/** Flow between parallel plates. */
export function cubicLaw(aperture: Operator): Operator {
  return aperture.mul(aperture).div(12);
}

/** Supplies the methods of {@link Permeability:interface | Permeability}. */
export const Permeability: Mixin<Aperture, Permeability> = mixin(
  "Permeability",
  [Aperture],
  (Base) =>
    class extends Base implements Permeability {
      #alongFractures?: Operator[];
      #everywhere?: Operator;

      rockPermeability(cells: Space) {
        return material("solid.permeability", this.parameters.solid?.permeability, cells);
      }

      fracturePermeability(cells: Space) {
        const given = this.parameters.fracture?.permeability;
        if (given === undefined) return cubicLaw(this.aperture(cells));
        return material("fracture.permeability", given, cells);
      }

      normalPermeability(cells: Space) {
        const given = this.parameters.fracture?.normalPermeability;
        if (given === undefined) return this.#along()[0].on(cells);
        return material("fracture.normalPermeability", given, cells);
      }

      #along() {
        return (this.#alongFractures ??= belowRock(
          this.operators,
          (cells) => this.fracturePermeability(cells),
          "harmonic",
        ));
      }

      permeability(cells: Space) {
        if (!this.#everywhere) {
          const { rock } = rockAndFractures(this.operators);
          const inRock = this.rockPermeability(rock).on(rock);
          const { dim } = this.mdg;
          const asTensor = (k: Operator) =>
            ad.vector(
              k.space,
              Array.from({ length: dim * dim }, (_, i) => (i % (dim + 1) === 0 ? k : 0)),
            );
          const lower = inRock.space.components === 1 ? this.#along() : this.#along().map(asTensor);
          this.#everywhere = ad
            .piecewise(this.operators.cells, [inRock, ...lower])
            .named("permeability");
        }
        return this.#everywhere.on(cells);
      }

      interfacePermeability() {
        const { cells, cellsToInterfaces } = this.operators;
        const parts = belowRock(
          this.operators,
          (fractures) => this.normalPermeability(fractures),
          "harmonic",
        );
        return cellsToInterfaces.apply(ad.piecewise(cells, parts)).named("normalPermeability");
      }
    },
);
