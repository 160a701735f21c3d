import type { SurfaceField } from "../surface-field.js";

/** The heights above the plane that fits them best, by least squares. Their mean is 0. */
export function removeMeanPlane(field: SurfaceField): SurfaceField {
  const { nx, ny, values } = field;
  const [midI, midJ] = [(nx - 1) / 2, (ny - 1) / 2];
  const mean = meanOf(values);
  // About the middle of a whole grid, 1, i and j are orthogonal.
  let [alongI, alongJ] = [0, 0];
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      alongI += (i - midI) * (values[i + nx * j] - mean);
      alongJ += (j - midJ) * (values[i + nx * j] - mean);
    }
  }
  const slope = (sum: number, n: number) => (n > 1 ? (12 * sum) / values.length / (n * n - 1) : 0);
  const [perI, perJ] = [slope(alongI, nx), slope(alongJ, ny)];
  return field.map((value, i, j) => value - mean - perI * (i - midI) - perJ * (j - midJ));
}

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] - values[0];
  return values[0] + sum / values.length;
}
