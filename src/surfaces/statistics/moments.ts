import { extentOf, isFlat } from "../extent.js";
import type { SurfaceField } from "../surface-field.js";
import { checkField } from "./checks.js";

/** The moments of all samples as a population, which is the default of NumPy and SciPy. */
export interface SurfaceMoments {
  /** In m. */
  readonly mean: number;
  /** In m². */
  readonly variance: number;
  /** `null` for a constant field. */
  readonly skewness: number | null;
  /** The excess kurtosis, which is 0 for a normal distribution. `null` for a constant field. */
  readonly kurtosis: number | null;
  /** The least value. */
  readonly min: number;
  /** The greatest value. */
  readonly max: number;
}

/** Summing in blocks keeps rounding errors from growing with the size of the field. */
const BLOCK = 2048;

/** The mean, variance, skewness and kurtosis of a field. */
export function surfaceMoments(field: SurfaceField): SurfaceMoments {
  checkField(field, "moments");
  const { values } = field;
  const [min, max] = extentOf(values);
  if (isFlat(min, max)) {
    return { mean: min + (max - min) / 2, variance: 0, skewness: null, kurtosis: null, min, max };
  }
  const scale = max - min;
  const nearMean = min + scale * meanPowers(values, min, scale)[0];
  // Beside a large offset even the rounding of the mean counts, so the moments are shifted by it.
  const [shift, p2, p3, p4] = meanPowers(values, nearMean, scale);
  const m2 = p2 - shift ** 2;
  const m3 = p3 - 3 * shift * p2 + 2 * shift ** 3;
  const m4 = p4 - 4 * shift * p3 + 6 * shift ** 2 * p2 - 3 * shift ** 4;
  return {
    mean: nearMean + scale * shift,
    variance: m2 * scale ** 2,
    skewness: m3 / m2 ** 1.5,
    kurtosis: m4 / m2 ** 2 - 3,
    min,
    max,
  };
}

/** The means of the first four powers of (value - about) / scale. */
function meanPowers(values: Float64Array, about: number, scale: number): number[] {
  const totals = [0, 0, 0, 0];
  for (let start = 0; start < values.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, values.length);
    let [p1, p2, p3, p4] = [0, 0, 0, 0];
    for (let k = start; k < end; k++) {
      const deviation = (values[k] - about) / scale;
      const square = deviation * deviation;
      p1 += deviation;
      p2 += square;
      p3 += square * deviation;
      p4 += square * square;
    }
    [p1, p2, p3, p4].forEach((sum, power) => (totals[power] += sum));
  }
  return totals.map((total) => total / values.length);
}
