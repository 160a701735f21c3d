import { formatPoint, type Point } from "../geometry/index.js";
import { checkChoice, InputError, rejectUnknownKeys } from "../support/index.js";
import { COLOURS, DASHES, type Line, linePlot, type Pair } from "./line-plot.js";
import { captionOf, checkedText, type PlottableResults, quantityOf, sizeOf } from "./quantity.js";

/** Values against others. A point that the axes cannot show, such as NaN, leaves a gap. */
export interface PlotCurve {
  /** Along the horizontal axis. */
  readonly x: ArrayLike<number>;
  /** One for each x. */
  readonly y: ArrayLike<number>;
  /** "line" by default. "points" draws dots alone, as for measurements. */
  readonly style?: "line" | "dashed" | "points";
}

/** How to draw curves. */
export interface CurvePlotOptions {
  /** Above the plot. There is none by default. */
  readonly title?: string;
  /** Such as "Time (days)". */
  readonly xLabel?: string;
  /** Such as "Rate (kg/s)". */
  readonly yLabel?: string;
  /** "linear" by default. */
  readonly xScale?: "linear" | "log";
  /** "linear" by default. */
  readonly yScale?: "linear" | "log";
}

/** How to draw a field along a line. */
export interface AlongLinePlotOptions {
  /** By default it names the ends of the line. */
  readonly title?: string;
  /** Of the values. With it, the axis shows them as they are, without a prefix such as M. */
  readonly label?: string;
  /** Of the values; "linear" by default. */
  readonly scale?: "linear" | "log";
  /** The dimension of the cells; the rock's by default. */
  readonly dim?: number;
  /** Counted from 0, and in a tensor by rows. A vector shows its length by default. */
  readonly component?: number;
  /** The number of points; 1001 by default. */
  readonly count?: number;
}

const SCALES = ["linear", "log"];

/** An SVG document of curves, by their labels in the legend. */
export function plotCurves(
  curves: Readonly<Record<string, PlotCurve>>,
  options: CurvePlotOptions = {},
): string {
  const keys = ["title", "xLabel", "yLabel", "xScale", "yScale"];
  rejectUnknownKeys(options, keys, "the options of the plot");
  const { title = "", xLabel = "", yLabel = "", xScale = "linear", yScale = "linear" } = options;
  for (const [key, label] of Object.entries({ title, xLabel, yLabel })) checkedText(label, key);
  checkChoice("xScale", xScale, SCALES);
  checkChoice("yScale", yScale, SCALES);
  const entries = Array.isArray(curves) ? [] : Object.entries(curves ?? {});
  if (entries.length === 0 || entries.some(([, curve]) => !isList(curve?.x) || !isList(curve.y))) {
    throw new InputError(
      "Give the curves by their labels, as in { well: { x: times, y: rates } }.",
    );
  }
  const lines = entries.map(([label, curve], i): Line => {
    const points = pointsOf(label, curve).map(([x, y]): Pair => {
      const isHidden = (xScale === "log" && x <= 0) || (yScale === "log" && y <= 0);
      return isHidden ? [NaN, NaN] : [x, y];
    });
    const round = Math.floor(i / COLOURS.length) + (curve.style === "dashed" ? 1 : 0);
    const style = {
      stroke: COLOURS[i % COLOURS.length],
      "stroke-width": curve.style === "points" ? 0 : 2,
      "stroke-linejoin": "round",
      "stroke-dasharray": round === 0 ? "none" : DASHES[(round - 1) % DASHES.length],
    };
    return { label, points, style, isMarked: curve.style === "points" };
  });
  if (!lines.some(({ points }) => points.some((point) => point.every(Number.isFinite)))) {
    throw new InputError(
      "No point can be shown. Values must be finite, and on a log scale positive too.",
    );
  }
  return linePlot({ title, xLabel, yLabel, xScale, yScale, lines });
}

/** An SVG document of a field against the distance along a line, as `Results.alongLine` samples it. */
export function plotAlongLine(
  results: PlottableResults,
  name: string,
  from: Point,
  to: Point,
  options: AlongLinePlotOptions = {},
): string {
  const keys = ["title", "label", "scale", "dim", "component", "count"];
  rejectUnknownKeys(options, keys, "the options of the plot");
  const { label, scale = "linear", dim, count = 1001 } = options;
  checkChoice("scale", scale, SCALES);
  const quantity = quantityOf(results, name, options.component);
  const samples = quantity.parts.map((component) =>
    results.alongLine(name, from, to, { dim, component, count }),
  );
  const values = samples[0].map((_, i) => sizeOf(samples.map((part) => part[i].value)));
  if (!values.some(Number.isFinite)) {
    throw new InputError(
      `No cell of dimension ${dim ?? results.mdg.dim} has "${name}" on that line. Check its ends and "dim".`,
    );
  }
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const { caption, factor } = captionOf(quantity, scale === "log" ? 1 : size, label);
  const { title = `From ${formatPoint(from)} to ${formatPoint(to)}` } = options;
  // Round-off in a constant field would otherwise fill the plot.
  const y = values.map((value) => Number((factor * value).toPrecision(10)));
  const curve = { x: samples[0].map(({ distance }) => distance), y };
  return plotCurves(
    { "": curve },
    { title, xLabel: "Distance (m)", yLabel: caption, yScale: scale },
  );
}

function isList(values: unknown): boolean {
  return Array.isArray(values) || ArrayBuffer.isView(values);
}

function pointsOf(label: string, curve: PlotCurve): Pair[] {
  rejectUnknownKeys(curve, ["x", "y", "style"], `the curve "${label}"`);
  const { x, y, style = "line" } = curve;
  checkChoice("style", style, ["line", "dashed", "points"]);
  if (x.length !== y.length)
    throw new InputError(
      `The curve "${label}" has ${x.length} x and ${y.length} y. Give a y for each x.`,
    );
  return Array.from(x, (_, k) => {
    if (typeof x[k] === "number" && typeof y[k] === "number") return [x[k], y[k]];
    throw new InputError(
      `Point ${k} of the curve "${label}" is not two numbers. Use NaN for a gap.`,
    );
  });
}
