import { rejectUnknownKeys } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { checkedPair, checkField, whole } from "./checks.js";
import { LaggedCorrelation } from "./lagged-correlation.js";
import { type Lines, linesOf } from "./lines.js";

/** How far to follow the autocorrelation. */
export interface SurfaceAutocorrelationOptions {
  /** The number of lags, lag 0 included: for both axes, or for x and y. By default a quarter of the samples. */
  readonly lags?: number | readonly [number, number];
}

/** The autocorrelation along one axis. Its lists end early where no grid line is left that varies. */
export interface AxisAutocorrelation {
  /** In m, from 0 in steps of the spacing. */
  readonly lag: readonly number[];
  /** The mean over grid lines of Pearson's correlation between a line and its shifted self. */
  readonly correlation: readonly number[];
  /** The lines in each mean. A line is left out if either of its two pieces is constant. */
  readonly lineCount: readonly number[];
  /** The first lag with a negative correlation, in m. `null` if there is none. */
  readonly correlationLength: number | null;
  /** Where the correlation first falls to 1/e, in m, interpolated. `null` if it does not. */
  readonly eFoldingLength: number | null;
}

/** The autocorrelation along both axes. */
export interface SurfaceAutocorrelation {
  /** Along x. */
  readonly x: AxisAutocorrelation;
  /** Along y. */
  readonly y: AxisAutocorrelation;
  /** The correlation length along x over that along y. `null` if either is. */
  readonly anisotropy: number | null;
  /** The same ratio of the 1/e lengths, which is far less noisy. */
  readonly eFoldingAnisotropy: number | null;
}

/** The autocorrelation of a field along x and y, without wrapping around or removing a trend. */
export function surfaceAutocorrelation(
  field: SurfaceField,
  options: SurfaceAutocorrelationOptions = {},
): SurfaceAutocorrelation {
  checkField(field, "an autocorrelation");
  rejectUnknownKeys(options, ["lags"], "the options of an autocorrelation");
  const axes = linesOf(field);
  const { lags = axes.map(({ length }) => Math.max(1, Math.floor(length / 4))) } = options;
  const counts = checkedPair(lags, (axis) => whole(1, axes[axis].length), "The number of lags");
  const [x, y] = axes.map((lines, axis) => along(lines, counts[axis]));
  return {
    x,
    y,
    anisotropy: ratio(x.correlationLength, y.correlationLength),
    eFoldingAnisotropy: ratio(x.eFoldingLength, y.eFoldingLength),
  };
}

function along(lines: Lines, lags: number): AxisAutocorrelation {
  const sums = new LaggedCorrelation(lines.length, lags);
  lines.forEach((line) => sums.add(line));
  // A constant piece stays so as it shrinks, so only the last lags can lack lines.
  const lineCount = Array.from(sums.count).filter((count) => count > 0);
  const correlation = lineCount.map((count, k) => sums.sum[k] / count);
  const lag = lineCount.map((_, k) => k * lines.spacing);
  const negative = correlation.findIndex((value) => value < 0);
  const folded = correlation.findIndex((value) => value <= 1 / Math.E);
  const [before, after] = [correlation[folded - 1], correlation[folded]];
  return {
    lag,
    correlation,
    lineCount,
    correlationLength: negative < 0 ? null : lag[negative],
    eFoldingLength:
      folded < 0 ? null : lag[folded] - (lines.spacing * (1 / Math.E - after)) / (before - after),
  };
}

function ratio(x: number | null, y: number | null): number | null {
  return x === null || y === null ? null : x / y;
}
