import { checked, InputError, POSITIVE, rejectUnknownKeys, rounded } from "../../support/index.js";
import { extentOf, roundOff } from "../extent.js";
import type { SurfaceField } from "../surface-field.js";
import { checkField } from "./checks.js";
import { centre, type Lines, linesOf } from "./lines.js";

/** The scales over which a surface is taken to be self-affine. A scale answers to waves about three times as long. */
export interface SurfaceHurstOptions {
  /** In m. By default 4 spacings, and fewer on lines of under 128 samples. */
  readonly minScale?: number;
  /** In m. By default 16 spacings or 1/32 of the line if that is more, but at most 1/16 of it. */
  readonly maxScale?: number;
}

/** How roughness grows with scale along one axis. */
export interface AxisHurst {
  /** The slope of log `fluctuation` against log `scale`. `null` for a plane, or too few scales. */
  readonly exponent: number | null;
  /** The lengths of the windows, in m. */
  readonly scale: readonly number[];
  /** The root mean square of a - 2b + c, for the means of three windows in a row, in m. */
  readonly fluctuation: readonly number[];
}

/** Estimates of the Hurst exponent. One outside 0 to 1 says that the field is not self-affine there. */
export interface SurfaceHurst {
  /** The mean of those of the two exponents that exist. */
  readonly exponent: number | null;
  /** Along x. */
  readonly x: AxisHurst;
  /** Along y. */
  readonly y: AxisHurst;
}

/** The Hurst exponent of a field, from second differences of window means. A tilt does not change it. */
export function surfaceHurst(field: SurfaceField, options: SurfaceHurstOptions = {}): SurfaceHurst {
  checkField(field, "a Hurst exponent");
  rejectUnknownKeys(options, ["minScale", "maxScale"], "the options of a Hurst exponent");
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) checked(value, POSITIVE, `"${key}"`);
  const axes = linesOf(field);
  const windows = axes.map((lines) => windowsOf(lines, options));
  if (given.length > 0 && windows.every(({ length }) => length < 2)) {
    const [x, y] = axes.map(
      ({ spacing, length }) => `${rounded(spacing)} to ${rounded((spacing * length) / 3)} m`,
    );
    throw new InputError(
      `A Hurst exponent needs two scales from minScale to maxScale. Give both, further apart, within ${x} for x or ${y} for y.`,
    );
  }
  const [min, max] = extentOf(field.values);
  const [x, y] = axes.map((lines, axis) =>
    along(lines, windows[axis], roundOff(min, max) + lines.length * roundOff(0, max - min)),
  );
  const found = [x.exponent, y.exponent].filter((exponent) => exponent !== null);
  return { exponent: found.length > 0 ? mean(found) : null, x, y };
}

/** Numbers of samples, about half an octave apart. */
function windowsOf({ length, spacing }: Lines, { minScale, maxScale }: SurfaceHurstOptions) {
  const usual = Math.max(2, Math.min(length / 16, Math.max(16, length / 32)));
  const most = Math.floor(Math.min(maxScale ? maxScale / spacing + 1e-9 : usual, length / 3));
  const least = Math.max(
    1,
    minScale ? Math.ceil(minScale / spacing - 1e-9) : Math.min(4, most >> 1),
  );
  if (most <= least) return [];
  const steps = Math.ceil(2 * Math.log2(most / least));
  const sizes = Array.from({ length: steps + 1 }, (_, k) => least * (most / least) ** (k / steps));
  return [...new Set(sizes.map(Math.round))];
}

function along(lines: Lines, windows: readonly number[], noise: number): AxisHurst {
  const sums = new Float64Array(lines.length + 1);
  const [squares, counts] = [windows.map(() => 0), windows.map(() => 0)];
  lines.forEach((line) => {
    centre(line, sums.subarray(1));
    for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
    windows.forEach((size, w) => {
      // Windows that overlap by more than three quarters tell little that is new.
      const stride = Math.ceil(size / 4);
      let [total, count] = [0, 0];
      for (let i = 0; i + 3 * size < sums.length; i += stride, count++) {
        total += (sums[i + 3 * size] - sums[i] - 3 * (sums[i + 2 * size] - sums[i + size])) ** 2;
      }
      squares[w] += total;
      counts[w] += count;
    });
  });
  const scale = windows.map((size) => size * lines.spacing);
  const fluctuation = windows
    .map((size, w) => Math.sqrt(squares[w] / counts[w]) / size)
    .map((value) => (value > noise ? value : 0));
  const hasSlope = windows.length > 1 && !fluctuation.includes(0);
  const exponent = hasSlope ? slope(scale.map(Math.log), fluctuation.map(Math.log)) : null;
  return { exponent, scale, fluctuation };
}

function slope(x: readonly number[], y: readonly number[]): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  const covariance = mean(x.map((value, k) => (value - meanX) * (y[k] - meanY)));
  return covariance / mean(x.map((value) => (value - meanX) ** 2));
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}
