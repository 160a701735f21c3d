import { ad, type Operator, type Space } from "../../ad/index.js";
import { Aperture } from "../core/aperture.js";
import { lawResult } from "../core/law.js";
import { material } from "../core/material.js";
import { mixin, type Mixin } from "../core/mixin.js";
import { joinGrids, PerDimension } from "../core/per-dimension.js";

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
  /** The permeability on any cells; tensors throughout if some of them have tensors. */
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
      readonly #along = new PerDimension(this, "harmonic", [
        (cells) => lawResult("rockPermeability", this.rockPermeability(cells)),
        (cells) => lawResult("fracturePermeability", this.fracturePermeability(cells)),
      ]);
      readonly #across = new PerDimension(this, "harmonic", [
        () => ad.constant(0),
        (cells) => lawResult("normalPermeability", this.normalPermeability(cells)),
      ]);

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
        if (given === undefined) return this.permeability(cells);
        return material("fracture.normalPermeability", given, cells);
      }

      permeability(cells: Space) {
        const { dim } = this.mdg;
        const parts = this.#along.partsUnder(cells);
        const hasTensors = parts.some(({ space }) => space.components > 1);
        const diagonal = (k: Operator) =>
          Array.from({ length: dim * dim }, (_, i) => (i % (dim + 1) === 0 ? k : 0));
        const alike = parts.map((k) =>
          hasTensors && k.space.components === 1 ? ad.vector(k.space, diagonal(k)) : k,
        );
        return joinGrids(this.operators, alike, cells).named("permeability");
      }

      interfacePermeability() {
        const { cells, cellsToInterfaces } = this.operators;
        return cellsToInterfaces.apply(this.#across.on(cells)).named("normalPermeability");
      }
    },
);
