import { checked, rejectUnknownKeys } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { checkField, whole } from "./checks.js";

/** How finely to give a cumulative distribution. */
export interface SurfaceCdfOptions {
  /** Keeps at most this many points, evenly spread by rank from the first to the last. */
  readonly points?: number;
}

/** The empirical cumulative distribution. */
export interface SurfaceCdf {
  /** The samples in rising order. */
  readonly value: readonly number[];
  /** i / N for the i-th of N samples, counting from 1. */
  readonly probability: readonly number[];
}

/** The cumulative distribution of the values of a field, by default with a point for each. */
export function surfaceCdf(field: SurfaceField, options: SurfaceCdfOptions = {}): SurfaceCdf {
  checkField(field, "a CDF");
  rejectUnknownKeys(options, ["points"], "the options of a CDF");
  const { points = 1e9 } = options;
  checked(points, whole(2, 1e9), "The number of points of a CDF");
  const sorted = field.values.toSorted();
  const kept = Math.min(points, sorted.length);
  const stride = (sorted.length - 1) / Math.max(kept - 1, 1);
  const value: number[] = [];
  const probability: number[] = [];
  for (let k = 0; k < kept; k++) {
    const rank = Math.round(k * stride);
    value.push(sorted[rank]);
    probability.push((rank + 1) / sorted.length);
  }
  return { value, probability };
}
