import { InputError, rejectUnknownKeys, withCommas } from "../support/index.js";

/** Where the samples of a {@link SurfaceField} lie. */
export interface SurfaceGrid {
  /** The number of samples along x and along y. */
  readonly shape: readonly [number, number];
  /** The distance between samples in m: one number, or one for x and one for y. */
  readonly spacing: number | readonly [number, number];
  /** The x and y of the first sample. By default half a spacing, so that the cells start at 0. */
  readonly origin?: readonly [number, number];
}

const GRID_KEYS = ["shape", "spacing", "origin"];
const MOST_SAMPLES = 2 ** 27;

/**
 * Heights or apertures on a regular grid. Sample `i` along x and `j` along y is `values[i + nx * j]`,
 * and stands for the cell of `dx` by `dy` around it. Every value is finite.
 */
export class SurfaceField {
  /** The number of samples along x. */
  readonly nx: number;
  /** The number of samples along y. */
  readonly ny: number;
  /** The distance between samples along x. */
  readonly dx: number;
  /** The distance between samples along y. */
  readonly dy: number;
  /** The x and y of the first sample. */
  readonly origin: readonly [number, number];
  /** The samples, x running fastest. A `Float64Array` that was given is kept, not copied. */
  readonly values: Float64Array;

  /** From the samples, x running fastest. */
  constructor(values: ArrayLike<number>, grid: SurfaceGrid) {
    rejectUnknownKeys(grid, GRID_KEYS, "the grid of a surface");
    const { shape, spacing } = grid;
    [this.nx, this.ny] = pair("shape", shape, "whole and positive", isCount);
    const both = typeof spacing === "number" ? [spacing, spacing] : spacing;
    [this.dx, this.dy] = pair("spacing", both, "positive", (h) => h > 0);
    this.origin = pair("origin", grid.origin ?? [this.dx / 2, this.dy / 2], "finite", () => true);
    if (values?.length !== this.nx * this.ny) {
      throw new InputError(
        `A surface of ${this.nx} × ${this.ny} samples needs ${this.nx * this.ny} values in one flat list, but has ${values?.length ?? "none"}.`,
      );
    }
    for (let k = 0; k < values.length; k++) {
      if (Number.isFinite(values[k])) continue;
      throw new InputError(
        `Sample (${k % this.nx}, ${Math.floor(k / this.nx)}) of a surface is ${String(values[k])}. Give a finite number for each.`,
      );
    }
    this.values = values instanceof Float64Array ? values : Float64Array.from(values);
  }

  /** Samples a function of x and y. */
  static from(height: (x: number, y: number) => number, grid: SurfaceGrid): SurfaceField {
    const blank = blankField(grid);
    const { dx, dy, origin } = blank;
    return blank.map((_, i, j) => height(origin[0] + i * dx, origin[1] + j * dy));
  }

  /** Its grid, for making another field on the same one. */
  get grid(): SurfaceGrid {
    return { shape: [this.nx, this.ny], spacing: [this.dx, this.dy], origin: this.origin };
  }

  /** A field on the same grid, from each value and its place along x and y. */
  map(change: (value: number, i: number, j: number) => number): SurfaceField {
    const { nx } = this;
    const values = this.values.map((value, k) => change(value, k % nx, Math.floor(k / nx)));
    return new SurfaceField(values, this.grid);
  }
}

/** Zeros on a grid, which is checked before they are allocated. */
export function blankField(grid: SurfaceGrid): SurfaceField {
  rejectUnknownKeys(grid, GRID_KEYS, "the grid of a surface");
  const [nx, ny] = pair("shape", grid.shape, "whole and positive", isCount);
  if (nx * ny > MOST_SAMPLES) {
    throw new InputError(
      `A surface of ${nx} × ${ny} samples is too large: the limit is ${withCommas(MOST_SAMPLES)}. Give a smaller shape.`,
    );
  }
  return new SurfaceField(new Float64Array(nx * ny), grid);
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value > 0;
}

function pair(
  name: string,
  given: readonly number[] | undefined,
  quality: string,
  holds: (value: number) => boolean,
): [number, number] {
  const isValid = (value: number) => Number.isFinite(value) && holds(value);
  if (given?.length === 2 && isValid(given[0]) && isValid(given[1])) {
    return [given[0], given[1]];
  }
  throw new InputError(
    `The ${name} of a surface must be two numbers, for x and y, each ${quality}, but is ${String(given)}.`,
  );
}
