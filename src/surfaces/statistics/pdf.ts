import {
  ANY,
  checkChoice,
  checked,
  FROM_ZERO,
  InputError,
  rejectUnknownKeys,
  withCommas,
} from "../../support/index.js";
import { extentOf, isFlat } from "../extent.js";
import { SurfaceField } from "../surface-field.js";
import { checkField, whole } from "./checks.js";

/** How to bin the values of a field. */
export interface SurfacePdfOptions {
  /** The number of bins. 50 by default. */
  readonly bins?: number;
  /**
   * "linear" by default. Log edges are geometric. If the lower bound is not positive, they are a
   * geometric ladder from 1 to 100 that is shifted and stretched to the bounds.
   */
  readonly scale?: "linear" | "log";
  /** The lower bound. By default the least value. */
  readonly min?: number;
  /** The upper bound. By default the greatest value. */
  readonly max?: number;
  /** Rising edges, in place of `bins`, `scale`, `min` and `max`. */
  readonly edges?: ArrayLike<number>;
  /** A weight from 0 for each sample, x running fastest. By default all are 1. */
  readonly weights?: ArrayLike<number> | SurfaceField;
  /** Which point of a bin stands for it in `value`. "centre" by default. */
  readonly abscissa?: "left" | "centre" | "right";
}

/** A histogram as a density. A constant field has no bins, unless they are given. */
export interface SurfacePdf {
  /** One more than the bins. A bin holds its left edge, and the last also its right one. */
  readonly edges: readonly number[];
  /** The abscissa of each bin. */
  readonly value: readonly number[];
  /** In 1/m. It integrates to 1 over the bins, unless all are empty. */
  readonly density: readonly number[];
  /** The samples in each bin, or the sum of their weights. */
  readonly count: readonly number[];
  /** The share of the samples, by weight, that is in no bin. */
  readonly outside: number;
}

const BIN_KEYS = ["bins", "scale", "min", "max"] as const;
const ABSCISSAE = {
  left: (left: number) => left,
  centre: (left: number, right: number) => (left + right) / 2,
  right: (_: number, right: number) => right,
};
const LADDER_TOP = 100;

/** The probability density of the values of a field. */
export function surfacePdf(field: SurfaceField, options: SurfacePdfOptions = {}): SurfacePdf {
  checkField(field, "a PDF");
  rejectUnknownKeys(options, [...BIN_KEYS, "edges", "weights", "abscissa"], "the options of a PDF");
  const { abscissa = "centre" } = options;
  checkChoice("abscissa", abscissa, Object.keys(ABSCISSAE));
  const weights = options.weights === undefined ? undefined : weightsOf(options.weights, field);
  const edges =
    options.edges === undefined ? spacedEdges(field, options) : givenEdges(options.edges, options);
  if (edges.length < 2) return { edges: [], value: [], density: [], count: [], outside: 1 };

  const { count, missed } = histogram(field.values, Float64Array.from(edges), weights);
  const total = count.reduce((sum, each) => sum + each);
  return {
    edges,
    value: count.map((_, k) => ABSCISSAE[abscissa](edges[k], edges[k + 1])),
    density: count.map((each, k) => (each > 0 ? each / total / (edges[k + 1] - edges[k]) : 0)),
    count,
    outside: missed / (total + missed),
  };
}

function histogram(values: Float64Array, edges: Float64Array, weights?: Float64Array) {
  const bins = edges.length - 1;
  const count = new Float64Array(bins);
  let [missed, bin] = [0, 0];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    const weight = weights ? weights[k] : 1;
    if (value < edges[0] || value > edges[bins]) {
      missed += weight;
      continue;
    }
    // Neighbours mostly share a bin.
    if (value < edges[bin] || value >= edges[bin + 1]) {
      bin = 0;
      for (let above = bins; above - bin > 1;) {
        const middle = (bin + above) >> 1;
        if (value >= edges[middle]) bin = middle;
        else above = middle;
      }
    }
    count[bin] += weight;
  }
  return { count: Array.from(count), missed };
}

function spacedEdges(field: SurfaceField, options: SurfacePdfOptions): number[] {
  const [least, greatest] = extentOf(field.values);
  const { bins = 50, scale = "linear", min = least, max = greatest } = options;
  checked(bins, whole(1, 1e6), "The number of bins");
  checkChoice("scale", scale, ["linear", "log"]);
  checked(min, ANY, "The lower bound of a PDF");
  checked(max, ANY, "The upper bound of a PDF");
  if (options.min !== undefined && options.max !== undefined && min >= max) {
    throw new InputError(`The bounds of a PDF are ${min} and ${max}. Give a min below the max.`);
  }
  if (isFlat(min, max)) return [];
  const edge = (k: number) => {
    if (scale === "linear") return min + k * ((max - min) / bins);
    if (min > 0) return min * (max / min) ** (k / bins);
    return min + ((max - min) * (LADDER_TOP ** (k / bins) - 1)) / (LADDER_TOP - 1);
  };
  const lower = Array.from({ length: bins }, (_, k) => edge(k)).filter((value) => value < max);
  // Bins narrower than the last digit of the values have no width.
  return [...new Set(lower), max];
}

function givenEdges(given: ArrayLike<number>, options: SurfacePdfOptions): number[] {
  const clash = BIN_KEYS.find((key) => options[key] !== undefined);
  if (clash) throw new InputError(`The edges of a PDF fix its bins, so leave out "${clash}".`);
  if (!(given?.length >= 2)) throw new InputError("Give the edges as a list of at least two.");
  const edges = Array.from(given, (edge, k) => checked(edge, ANY, `Edge ${k} of a PDF`));
  const fall = edges.findIndex((edge, k) => k > 0 && edge <= edges[k - 1]);
  if (fall < 0) return edges;
  throw new InputError(
    `The edges of a PDF must rise, but ${edges[fall]} follows ${edges[fall - 1]}.`,
  );
}

function weightsOf(given: ArrayLike<number> | SurfaceField, { nx, ny }: SurfaceField) {
  const isField = given instanceof SurfaceField;
  const weights = isField ? given.values : given;
  if (weights?.length !== nx * ny || (isField && given.nx !== nx)) {
    throw new InputError(
      `Give a weight for each of the ${nx} × ${ny} samples: a field of that shape, or a list of ${withCommas(nx * ny)}.`,
    );
  }
  let isAnyPositive = false;
  for (let k = 0; k < weights.length; k++) {
    if (checked(weights[k], FROM_ZERO, "Each weight") > 0) isAnyPositive = true;
  }
  if (!isAnyPositive) throw new InputError("All weights are 0. Give at least one above it.");
  return weights instanceof Float64Array ? weights : Float64Array.from(weights);
}
