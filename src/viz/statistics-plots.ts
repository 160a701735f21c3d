import { checkChoice, rejectUnknownKeys } from "../support/index.js";
import {
  labelledResults,
  semivarianceAt,
  type SurfaceAutocorrelation,
  type SurfaceCdf,
  type SurfaceHurst,
  type SurfacePdf,
  type SurfaceResults,
  type SurfaceVariogram,
} from "../surfaces/index.js";
import { COLOURS, DASHES, type Line, linePlot, type Pair } from "./line-plot.js";

/** How to draw a statistic of surfaces. */
export interface StatisticPlotOptions {
  /** By default the name of the statistic. */
  readonly title?: string;
  /** The unit in which lengths are shown. "m" by default. "none" shows the numbers as they are, without one. */
  readonly unit?: "m" | "cm" | "mm" | "µm" | "none";
}

/** How to draw a distribution. */
export interface DistributionPlotOptions extends StatisticPlotOptions {
  /** The scale of the values, "linear" by default. A log scale leaves out what is not positive. */
  readonly scale?: "linear" | "log";
}

const PER_METRE = { m: 1, cm: 100, mm: 1e3, µm: 1e6, none: 1 };
const LINEAR = { xScale: "linear", yScale: "linear" } as const;
const GUIDE = { stroke: "#777777", "stroke-width": 1 };
/** More than this many points of a CDF cannot be told apart. */
const MOST_POINTS = 2000;

/** The options with their defaults, and how many of the unit make a metre. */
export function plotSettings(options: DistributionPlotOptions, name: string, ...more: string[]) {
  rejectUnknownKeys(options, ["title", "unit", ...more], "the options of the plot");
  const { title = name, unit = "m", scale = "linear" } = options;
  checkChoice("unit", unit, Object.keys(PER_METRE));
  checkChoice("scale", scale, ["linear", "log"]);
  return { title, unit, scale, factor: PER_METRE[unit] };
}

/** A label with its unit, or with what `form` makes of that, if there is one. */
export function withUnit(label: string, unit: string, form = `(${unit})`): string {
  return unit === "none" ? label : `${label} ${form}`;
}

/** An SVG document of the probability density of one or more fields. */
export function plotSurfacePdf(
  results: SurfaceResults<SurfacePdf>,
  options: DistributionPlotOptions = {},
): string {
  const { title, unit, scale, factor } = plotSettings(options, "Probability density", "scale");
  const lines = labelledResults(results, "pdf").map(([label, { value, density }], i) => {
    const points = scaled(value, factor, density, 1 / factor);
    const name = named(label || "PDF", points.length === 0 && "no bins");
    return { ...line(name, shownOn(scale, points), i), isMarked: points.length <= 30 };
  });
  const labels = {
    xLabel: withUnit("Height or aperture", unit),
    yLabel: withUnit("Density", unit, `(1/${unit})`),
  };
  return linePlot({ title, ...labels, ...LINEAR, xScale: scale, lines });
}

/** An SVG document of the cumulative distribution of one or more fields. */
export function plotSurfaceCdf(
  results: SurfaceResults<SurfaceCdf>,
  options: DistributionPlotOptions = {},
): string {
  const { title, unit, scale, factor } = plotSettings(options, "Cumulative distribution", "scale");
  const lines = labelledResults(results, "cdf").map(([label, { value, probability }], i) => {
    const stride = Math.ceil(value.length / MOST_POINTS);
    const isKept = (_: number, k: number) => k % stride === 0 || k === value.length - 1;
    const points = scaled(value.filter(isKept), factor, probability.filter(isKept), 1);
    return line(label || "CDF", shownOn(scale, points), i);
  });
  const labels = { xLabel: withUnit("Height or aperture", unit), yLabel: "Share of the samples" };
  return linePlot({ title, ...labels, ...LINEAR, xScale: scale, lines });
}

/** An SVG document of the autocorrelation along x and y, with the correlation lengths in its legend. */
export function plotSurfaceAutocorrelation(
  results: SurfaceResults<SurfaceAutocorrelation>,
  options: StatisticPlotOptions = {},
): string {
  const { title, unit, factor } = plotSettings(options, "Autocorrelation");
  const lines = labelledResults(results, "autocorrelation").flatMap(([label, both], i) =>
    (["x", "y"] as const).map((axis, dash) => {
      const { lag, correlation, correlationLength: length } = both[axis];
      const lacking = lag.length === 0 ? "constant" : "no zero";
      const note =
        length === null ? lacking : withUnit(`zero at ${short(length * factor)}`, unit, unit);
      const name = named(`${label} along ${axis}`, note);
      return line(name, scaled(lag, factor, correlation, 1), i, dash);
    }),
  );
  const end = Math.max(0, ...lines.map(({ points }) => points.at(-1)?.[0] ?? 0));
  const guides = [0, 1 / Math.E].map((level) => ({
    label: level === 0 ? "0" : "1/e",
    points: [0, end].map((lag): Pair => [lag, level]),
    style: { ...GUIDE, "stroke-dasharray": level === 0 ? "none" : DASHES[1] },
    isMarked: false,
  }));
  const labels = { xLabel: withUnit("Lag", unit), yLabel: "Correlation" };
  return linePlot({ title, ...labels, ...LINEAR, lines: [...lines, ...guides] });
}

/** An SVG document of variograms: one with all its fitted models, or several with the best of each. */
export function plotSurfaceVariogram(
  results: SurfaceResults<SurfaceVariogram>,
  options: StatisticPlotOptions = {},
): string {
  const { title, unit, factor } = plotSettings(options, "Variogram");
  const variograms = labelledResults(results, "variogram");
  const isLone = variograms.length === 1;
  const lines = variograms.flatMap(([label, { lag, semivariance, upperEdge, fits }], i) => {
    const lags = Array.from({ length: 121 }, (_, k) => (k / 120) * (upperEdge.at(-1) ?? 0));
    const curves = fits.slice(0, isLone ? undefined : 1).map((fit, f) => {
      const values = lags.map((each) => semivarianceAt(fit, each));
      const bound = fit.range < lag[0] ? "under " : fit.levelsOff ? "" : "over ";
      const range = withUnit(
        `range ${bound}${short(Math.max(fit.range, lag[0]) * factor)}`,
        unit,
        unit,
      );
      const name = named(fit.model === "matern" ? "Matérn" : fit.model, range);
      return line(name, scaled(lags, factor, values, factor ** 2), i + f);
    });
    const points = scaled(lag, factor, semivariance, factor ** 2);
    const style = { stroke: isLone ? "#000000" : COLOURS[i % COLOURS.length], "stroke-width": 0 };
    return [{ label: label || "measured", points, style, isMarked: true }, ...curves];
  });
  const labels = {
    xLabel: withUnit("Lag", unit),
    yLabel: withUnit("Semivariance", unit, `(${unit}²)`),
  };
  return linePlot({ title, ...labels, ...LINEAR, lines });
}

/** An SVG document of roughness against scale. A self-affine field gives a straight line of slope H. */
export function plotSurfaceHurst(
  results: SurfaceResults<SurfaceHurst>,
  options: StatisticPlotOptions = {},
): string {
  const { title, unit, factor } = plotSettings(options, "Hurst exponent");
  const lines = labelledResults(results, "hurst").flatMap(([label, both], i) =>
    (["x", "y"] as const).map((axis, dash) => {
      const { scale, fluctuation, exponent } = both[axis];
      const points = scaled(scale, factor, fluctuation, factor).filter(([, value]) => value > 0);
      const note = exponent === null ? "no slope" : `H = ${exponent.toFixed(2)}`;
      return { ...line(named(`${label} along ${axis}`, note), points, i, dash), isMarked: true };
    }),
  );
  const labels = { xLabel: withUnit("Scale", unit), yLabel: withUnit("Fluctuation", unit) };
  return linePlot({ title, ...labels, xScale: "log", yScale: "log", lines });
}

function line(label: string, points: readonly Pair[], colour: number, dash = 0): Line {
  const stroke = COLOURS[colour % COLOURS.length];
  const style = { stroke, "stroke-width": 2, "stroke-dasharray": dash ? DASHES[0] : "none" };
  return { label, points, style, isMarked: false };
}

function scaled(x: readonly number[], xFactor: number, y: readonly number[], yFactor: number) {
  return x.map((value, k): Pair => [value * xFactor, y[k] * yFactor]);
}

function shownOn(scale: "linear" | "log", points: Pair[]): Pair[] {
  return scale === "log" ? points.filter(([value]) => value > 0) : points;
}

function named(label: string, note: string | false): string {
  return note ? `${label.trim()}: ${note}` : label;
}

/** A measured number to three digits. */
export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
