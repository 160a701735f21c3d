import { InputError } from "../support/index.js";
import { SurfaceField } from "./surface-field.js";

/** The two walls of a fracture and the gap between them, on one grid. */
export class RoughFracture {
  private constructor(
    /** The height of the upper wall. */
    readonly top: SurfaceField,
    /** The height of the lower wall. */
    readonly bottom: SurfaceField,
    /** Top less bottom, and 0 where the walls touch or overlap. */
    readonly aperture: SurfaceField,
  ) {}

  /** From the heights of both walls. */
  static fromWalls(top: SurfaceField, bottom: SurfaceField): RoughFracture {
    const [upper, lower] = [top, bottom].map(({ grid }) => JSON.stringify(grid));
    if (upper !== lower) {
      throw new InputError(`The walls must share one grid, but have ${upper} and ${lower}.`);
    }
    const gaps = top.values.map((height, k) => Math.max(height - bottom.values[k], 0));
    return new RoughFracture(top, bottom, new SurfaceField(gaps, top.grid));
  }

  /** From the gap alone. The walls then mirror each other in z = 0. */
  static fromAperture(aperture: SurfaceField): RoughFracture {
    const negative = aperture.values.find((gap) => gap < 0);
    if (negative !== undefined) {
      throw new InputError(`An aperture is ${negative}. Where the walls touch it must be 0.`);
    }
    const [top, bottom] = [0.5, -0.5].map((share) => aperture.map((gap) => share * gap));
    return new RoughFracture(top, bottom, aperture);
  }
}
