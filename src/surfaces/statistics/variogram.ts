import {
  checkChoice,
  checked,
  checkList,
  InputError,
  POSITIVE,
  Random,
  rejectUnknownKeys,
  rounded,
  shown,
} from "../../support/index.js";
import { extentOf, isFlat } from "../extent.js";
import type { SurfaceField } from "../surface-field.js";
import { checkField, whole } from "./checks.js";
import { fitVariogram } from "./variogram-fit.js";
import { MODELS, type VariogramFit, type VariogramModel } from "./variogram-models.js";

/** How to sample, bin and fit a variogram. */
export interface SurfaceVariogramOptions {
  /** How many different cells to draw: 500 by default, and all if the field has no more. */
  readonly samples?: number;
  /** The number of bins, of equal width from 0 to the greatest lag. 10 by default. */
  readonly lags?: number;
  /** In m, or the mean or median distance of the pairs. By default, and at most, their greatest. */
  readonly maxLag?: number | "mean" | "median";
  /** Decides which cells are drawn. 1 by default. */
  readonly seed?: number;
  /** The models to fit. All six by default. */
  readonly models?: readonly VariogramModel[];
  /** Whether to fit a nugget too. By default it is 0. */
  readonly nugget?: boolean;
  /** Whether each lag counts in the fits by its pairs, which tames the sparse last ones. By default not. */
  readonly weighted?: boolean;
}

/** An empirical variogram over all directions. Bins without pairs are left out. */
export interface SurfaceVariogram {
  /** The mean distance of the pairs in each bin, in m. */
  readonly lag: readonly number[];
  /** The distance at which each bin ends, in m. Only the last bin holds its upper edge. */
  readonly upperEdge: readonly number[];
  /** Half the mean squared difference of the pairs in each bin, in m². */
  readonly semivariance: readonly number[];
  /** The pairs in each bin. */
  readonly pairCount: readonly number[];
  /** The closest fit comes first. A model needs a lag for each parameter, and a field that varies. */
  readonly fits: readonly VariogramFit[];
}

/** The pairs of cells that lie the same numbers of columns and rows apart. */
interface Offset {
  readonly distance: number;
  count: number;
  squares: number;
}

const KEYS = ["samples", "lags", "maxLag", "seed", "models", "nugget", "weighted"];

/** The variogram of a field by Matheron's estimator, from all pairs of some cells, with fitted models. */
export function surfaceVariogram(
  field: SurfaceField,
  options: SurfaceVariogramOptions = {},
): SurfaceVariogram {
  checkField(field, "a variogram");
  rejectUnknownKeys(options, KEYS, "the options of a variogram");
  const names = Object.keys(MODELS) as VariogramModel[];
  const { samples = 500, lags = 10, seed = 1, models = names } = options;
  const { nugget = false, weighted = false } = options;
  checked(samples, whole(2, 50_000), "The number of samples of a variogram");
  checked(lags, whole(1, 1000), "The number of lags of a variogram");
  checkList(models, "The models of a variogram");
  for (const model of models) checkChoice("models", model, names);
  for (const [key, flag] of Object.entries({ nugget, weighted })) {
    if (typeof flag === "boolean") continue;
    throw new InputError(`"${key}" must be true or false, not ${shown(flag)}.`);
  }
  if (typeof options.maxLag === "string") checkChoice("maxLag", options.maxLag, ["mean", "median"]);
  else if (options.maxLag !== undefined) checked(options.maxLag, POSITIVE, "The greatest lag");

  const offsets = offsetsOf(field, drawCells(field.values.length, samples, new Random(seed)));
  if (offsets.length === 0) {
    return { lag: [], upperEdge: [], semivariance: [], pairCount: [], fits: [] };
  }
  const maxLag = greatestLag(offsets, options.maxLag);
  const empirical = binned(offsets, lags, maxLag);
  if (empirical.lag.length === 0) {
    throw new InputError(
      `No two of the sampled cells are within the greatest lag of ${rounded(maxLag)} m. Raise "maxLag" or "samples".`,
    );
  }
  const data = {
    ...empirical,
    weights: empirical.pairCount.map((pairs) => (weighted ? pairs : 1)),
  };
  const fits = [...new Set(models)].flatMap((m) => fitVariogram(m, data, maxLag, nugget) ?? []);
  return { ...empirical, fits: fits.sort((a, b) => a.misfit - b.misfit) };
}

/** Floyd's sampling without replacement. */
function drawCells(cells: number, samples: number, random: Random): Int32Array {
  const drawn = new Set<number>();
  for (let last = Math.max(cells - samples, 0); last < cells; last++) {
    const cell = Math.floor(random.uniform() * (last + 1));
    drawn.add(drawn.has(cell) ? last : cell);
  }
  return Int32Array.from(drawn).sort();
}

/** Gathering pairs by offset needs no more memory than the field, however many there are. */
function offsetsOf({ nx, dx, dy, values }: SurfaceField, cells: Int32Array): Offset[] {
  const columns = cells.map((cell) => cell % nx);
  const rows = cells.map((cell) => Math.floor(cell / nx));
  const heights = Float64Array.from(cells, (cell) => values[cell]);
  if (isFlat(...extentOf(heights))) heights.fill(0);
  const [counts, squares] = [new Uint32Array(values.length), new Float64Array(values.length)];
  for (let a = 0; a < cells.length; a++) {
    for (let b = a + 1; b < cells.length; b++) {
      const offset = Math.abs(columns[b] - columns[a]) + nx * (rows[b] - rows[a]);
      counts[offset]++;
      squares[offset] += (heights[b] - heights[a]) ** 2;
    }
  }
  const offsets: Offset[] = [];
  for (let k = 0; k < counts.length; k++) {
    if (counts[k] === 0) continue;
    const distance = Math.hypot((k % nx) * dx, Math.floor(k / nx) * dy);
    offsets.push({ distance, count: counts[k], squares: squares[k] });
  }
  return offsets;
}

function greatestLag(offsets: Offset[], given: SurfaceVariogramOptions["maxLag"]): number {
  const pairs = offsets.reduce((sum, { count }) => sum + count, 0);
  if (given === "mean") return offsets.reduce((sum, o) => sum + o.count * o.distance, 0) / pairs;
  if (given === "median") {
    const sorted = offsets.toSorted((a, b) => a.distance - b.distance);
    const [lower, upper] = [Math.ceil(pairs / 2), Math.floor(pairs / 2) + 1].map((rank) => {
      let [k, passed] = [0, sorted[0].count];
      while (passed < rank) passed += sorted[++k].count;
      return sorted[k].distance;
    });
    return (lower + upper) / 2;
  }
  const farthest = offsets.reduce((most, { distance }) => Math.max(most, distance), 0);
  return Math.min(given ?? farthest, farthest);
}

function binned(offsets: readonly Offset[], lags: number, maxLag: number) {
  const bins = Array.from({ length: lags }, (_, k) => {
    return { edge: maxLag * ((k + 1) / lags), count: 0, distances: 0, squares: 0 };
  });
  // Distances on a grid often fall on an edge, where rounding must not choose their bin.
  const slack = 1e-9;
  for (const { distance, count, squares } of offsets) {
    const place = (distance / maxLag) * lags;
    if (place > lags + slack) continue;
    const bin = bins[Math.min(Math.floor(place + slack), lags - 1)];
    bin.count += count;
    bin.distances += count * distance;
    bin.squares += squares;
  }
  const filled = bins.filter(({ count }) => count > 0);
  return {
    lag: filled.map(({ distances, count }) => distances / count),
    upperEdge: filled.map(({ edge }) => edge),
    semivariance: filled.map(({ squares, count }) => squares / (2 * count)),
    pairCount: filled.map(({ count }) => count),
  };
}
