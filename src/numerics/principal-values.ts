/** The eigenvalues of a symmetric 2 × 2 or 3 × 3 tensor, in descending order. */
export function principalValues(rows: readonly (readonly number[])[]): number[] {
  const mean = rows.reduce((sum, row, i) => sum + row[i], 0) / rows.length;
  if (rows.length === 2) {
    const radius = Math.hypot(rows[0][0] - mean, rows[0][1]);
    return [mean + radius, mean - radius];
  }
  // The roots of the deviator's characteristic cubic, in trigonometric form.
  const deviator = rows.map((row, i) => row.map((value, j) => (i === j ? value - mean : value)));
  const scale = Math.hypot(...deviator.flat()) / Math.sqrt(6);
  if (scale === 0) return [mean, mean, mean];
  const [[a, b, c], [, d, e], [, , f]] = deviator.map((row) => row.map((value) => value / scale));
  const determinant = a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c);
  const angle = Math.acos(Math.min(Math.max(determinant / 2, -1), 1)) / 3;
  return [0, -1, 1].map((third) => mean + 2 * scale * Math.cos(angle + (2 * Math.PI * third) / 3));
}
