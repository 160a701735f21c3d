import { ad, type Operator, type Space } from "../../ad/index.js";
import { belowRock, rockAndFractures } from "./across-dimensions.js";
import { material } from "./material.js";
import { mixin, type Mixin } from "./mixin.js";
import { ModelGeometry } from "./model-geometry.js";

/** The thickness that the grid leaves out of fractures and intersections. */
export interface Aperture extends ModelGeometry {
  /** The law to override: the aperture in m, given all fracture cells. */
  fractureAperture(cells: Space): Operator;
  /** The aperture on any cells: 1 in the rock, and at an intersection the mean of its fractures. */
  aperture(cells: Space): Operator;
  /** The true volume of a cell per unit of its own length, area or volume. */
  specificVolume(cells: Space): Operator;
  /** The true volume of each cell, in m³ (per metre in 2D). */
  bulkVolume(cells: Space): Operator;
}

/** Supplies the methods of {@link Aperture:interface | Aperture}. */
export const Aperture: Mixin<ModelGeometry, Aperture> = mixin(
  "Aperture",
  [ModelGeometry],
  (Base) =>
    class extends Base implements Aperture {
      #byCodimension?: Operator[];

      fractureAperture(cells: Space) {
        return material("fracture.aperture", this.parameters.fracture?.aperture, cells);
      }

      #apertures() {
        return (this.#byCodimension ??= [
          ad.constant(1, rockAndFractures(this.operators).rock),
          ...belowRock(this.operators, (cells) => this.fractureAperture(cells), "arithmetic"),
        ]);
      }

      aperture(cells: Space) {
        return ad.piecewise(this.operators.cells, this.#apertures()).named("aperture").on(cells);
      }

      specificVolume(cells: Space) {
        const parts = this.#apertures().map((aperture, codimension) => aperture.pow(codimension));
        return ad.piecewise(this.operators.cells, parts).named("specificVolume").on(cells);
      }

      bulkVolume(cells: Space) {
        return this.operators.cellVolumes.on(cells).mul(this.specificVolume(cells));
      }
    },
);
