/** The least and the greatest value. */
export function extentOf(values: Float64Array): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < min) min = values[k];
    if (values[k] > max) max = values[k];
  }
  return [min, max];
}

/** The most by which a few roundings set apart equal values that lie between these two. */
export function roundOff(min: number, max: number): number {
  return 4 * Number.EPSILON * Math.max(Math.abs(min), Math.abs(max));
}

/** Whether values between these two differ by rounding at most, which has no statistics. */
export function isFlat(min: number, max: number): boolean {
  return max - min <= roundOff(min, max);
}
