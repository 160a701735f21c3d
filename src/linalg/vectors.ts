/** The largest magnitude among some or all entries; NaN if any is. */
export function largestMagnitude(values: Float64Array, start = 0, end = values.length): number {
  let largest = 0;
  for (let k = start; k < end; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}
