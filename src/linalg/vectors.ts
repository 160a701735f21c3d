/** The largest magnitude among some or all entries; NaN if any is. */
export function largestMagnitude(values: Float64Array, start = 0, end = values.length): number {
  let largest = 0;
  for (let k = start; k < end; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** Writes `factor · x` to `out`, and returns that. */
export function scaleInto(x: Float64Array, factor: number, out: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) out[i] = factor * x[i];
  return out;
}

/** The first entry that is NaN or infinite, or -1. */
export function firstNonFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}
