import { ad, type Operator, type Space } from "../../ad/index.js";
import { InputError } from "../../support/index.js";
import { lawResult } from "./law.js";
import { material } from "./material.js";
import { mixin, type Mixin } from "./mixin.js";
import { ModelGeometry } from "./model-geometry.js";
import { gridsUnder, joinGrids, PerDimension } from "./per-dimension.js";
import type { Property } from "./property.js";

/**
 * The thickness that the grid leaves out of fractures and intersections.
 *
 * In rock of dimension $`n`$, a subdomain of dimension $`d`$ has the specific volume
 * $`V = a^{n - d}`$.
 */
export interface Aperture extends ModelGeometry {
  /** A law to override: the aperture in m, given all fracture cells. With mechanics, the residual one. */
  fractureAperture(cells: Space): Operator;
  /** A law to override: what deformation adds to the aperture, given all fracture cells. */
  apertureChange(cells: Space): Operator;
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
      readonly #apertures = new PerDimension(this, "arithmetic", [
        () => ad.constant(1),
        (cells) =>
          lawResult("fractureAperture", this.fractureAperture(cells)).add(
            lawResult("apertureChange", this.apertureChange(cells)),
          ),
      ]);

      fractureAperture(cells: Space) {
        return material("fracture.aperture", givenAperture(this), cells);
      }

      apertureChange(cells: Space) {
        return ad.constant(0, cells);
      }

      aperture(cells: Space) {
        return this.#apertures.on(cells).named("aperture");
      }

      specificVolume(cells: Space) {
        const parts = gridsUnder(this.operators, cells).map(({ space, codimension }) =>
          codimension === 0 ? ad.constant(1, space) : this.aperture(space).pow(codimension),
        );
        return joinGrids(this.operators, parts, cells).named("specificVolume");
      }

      bulkVolume(cells: Space) {
        return this.operators.cellVolumes.on(cells).mul(this.specificVolume(cells));
      }
    },
);

/** The parameter, or else what the fractures brought, if any did. */
export function givenAperture({ parameters, mdg }: ModelGeometry): Property | undefined {
  const given = parameters.fracture?.aperture;
  if (given !== undefined || mdg.apertures.size === 0) return given;
  return (_, fracture) => {
    const own = mdg.apertures.get(fracture);
    if (own !== undefined) return own;
    throw new InputError(
      `Fracture ${fracture} has no aperture, though others do. Give each its own, or set fracture.aperture for all.`,
    );
  };
}
