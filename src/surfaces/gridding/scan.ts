import { InputError, rounded, withCommas } from "../../support/index.js";

/** Scattered points on a surface, in m. */
export interface SurfacePoints {
  /** The first coordinate of each point. */
  readonly x: ArrayLike<number>;
  /** The second coordinate of each point. */
  readonly y: ArrayLike<number>;
  /** The height or aperture at each point. */
  readonly z: ArrayLike<number>;
}

/** Points in the arrays that gridding works on. */
export interface Cloud {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export type Pair = readonly [number, number];

/** A `SurfaceGrid` with nothing left to defaults. */
export interface Lattice {
  readonly shape: Pair;
  readonly spacing: Pair;
  readonly origin: Pair;
}

/** Values on a lattice, x running fastest, and NaN where there are none. */
export interface Raster {
  readonly values: Float64Array;
  readonly grid: Lattice;
}

/** A surface as it was measured. */
export type Scan = Cloud | Raster;

/** Takes a notice. */
export type Notify = (notice: string) => void;

const MAX_SAMPLES = 2 ** 27;

export function checkSampleCount([nx, ny]: Pair, fix: string): void {
  if (nx * ny <= MAX_SAMPLES) return;
  throw new InputError(
    `A grid of ${nx} × ${ny} samples is more than the ${withCommas(MAX_SAMPLES)} that can be held. ${fix}`,
  );
}

/** The spacing along x and y, from an option. */
export function spacingPair(spacing: number | Pair): Pair {
  const both = typeof spacing === "number" ? ([spacing, spacing] as const) : spacing;
  if (both?.length === 2 && both.every((h) => Number.isFinite(h) && h > 0)) return both;
  throw new InputError(
    `The spacing must be a positive number, or one for x and one for y, but is ${String(spacing)}.`,
  );
}

export function countMissing(values: Float64Array): number {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (Number.isNaN(values[k])) count++;
  return count;
}

/** The samples that have a value and pass a test, as points. */
export function cloudOf(
  { values, grid }: Raster,
  isWanted: (i: number, j: number) => boolean = () => true,
): Cloud {
  const { shape, spacing, origin } = grid;
  const kept: number[] = [];
  for (let k = 0; k < values.length; k++) {
    if (!Number.isNaN(values[k]) && isWanted(k % shape[0], Math.floor(k / shape[0]))) kept.push(k);
  }
  const places = Float64Array.from(kept);
  return {
    x: places.map((k) => origin[0] + (k % shape[0]) * spacing[0]),
    y: places.map((k) => origin[1] + Math.floor(k / shape[0]) * spacing[1]),
    z: places.map((k) => values[k]),
  };
}

/** The same values with each row, the order of the rows, or both reversed. */
export function reversed(
  values: Float64Array,
  [nx, ny]: Pair,
  inX: boolean,
  inY: boolean,
): Float64Array {
  const result = new Float64Array(values.length);
  for (let j = 0; j < ny; j++) {
    const row = result.subarray(nx * (inY ? ny - 1 - j : j)).subarray(0, nx);
    row.set(values.subarray(nx * j, nx * (j + 1)));
    if (inX) row.reverse();
  }
  return result;
}

export function percent(share: number): string {
  return `${rounded(100 * share)}%`;
}
