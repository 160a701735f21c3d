import { InputError, rejectUnknownKeys } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { onCommonGrid } from "./common-grid.js";
import { spacingPair, type SurfacePoints } from "./scan.js";

/** A field made from measurements. */
export interface GriddedSurface {
  /** The heights or apertures. */
  readonly field: SurfaceField;
  /** What was assumed, merged, bridged or cropped on the way. */
  readonly notices: readonly string[];
}

/** Options of {@link gridSurfacePoints}. */
export interface SurfaceGriddingOptions {
  /** Between samples in m, or along x and along y. By default about that between the points. */
  readonly spacing?: number | readonly [number, number];
}

/**
 * Interpolates scattered points linearly onto a grid, in the largest rectangle that they cover.
 * Points that already lie on a grid keep their values.
 */
export function gridSurfacePoints(
  points: SurfacePoints,
  options: SurfaceGriddingOptions = {},
): GriddedSurface {
  rejectUnknownKeys(options, ["spacing"], "the options of gridSurfacePoints");
  const [x, y, z] = (["x", "y", "z"] as const).map((name) => {
    const values = points[name];
    if (values?.length === undefined || values.length !== points.x.length) {
      throw new InputError("The points must be three lists x, y and z of the same length.");
    }
    const bad = Array.prototype.findIndex.call(values, (value) => !Number.isFinite(value));
    if (bad < 0) return Float64Array.from(values);
    throw new InputError(`${name} of point ${bad} is ${values[bad]}. Leave that point out.`);
  });
  const notices: string[] = [];
  const spacing = options.spacing === undefined ? undefined : spacingPair(options.spacing);
  const [field] = onCommonGrid([{ scan: { x, y, z } }], spacing, (notice) => notices.push(notice));
  return { field, notices };
}
