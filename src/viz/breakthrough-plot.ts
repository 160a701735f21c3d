import type { BreakthroughCurve } from "../graph/index.js";
import { checkChoice, InputError, rejectUnknownKeys } from "../support/index.js";
import { COLOURS, DASHES, linePlot, type Pair } from "./line-plot.js";

/** How to draw breakthrough curves. */
export interface BreakthroughPlotOptions {
  /** The heading. */
  readonly title?: string;
  /** "cumulative" by default. With log times, the density has a log scale too. */
  readonly show?: "cumulative" | "density";
  /** "s" by default. A year has 365.25 days. */
  readonly timeUnit?: "s" | "hour" | "day" | "year";
}

const SECONDS = { s: 1, hour: 3600, day: 86_400, year: 31_557_600 };

/** An SVG document of breakthrough curves, by their labels. Time has a log scale if all of them do. */
export function plotBreakthrough(
  curves: Readonly<Record<string, BreakthroughCurve>>,
  options: BreakthroughPlotOptions = {},
): string {
  rejectUnknownKeys(options, ["title", "show", "timeUnit"], "the options of a breakthrough plot");
  const { title = "Breakthrough", show = "cumulative", timeUnit = "s" } = options;
  checkChoice("show", show, ["cumulative", "density"]);
  checkChoice("timeUnit", timeUnit, Object.keys(SECONDS));
  const entries = Object.entries(curves);
  if (entries.length === 0 || entries.some(([, curve]) => !curve?.time)) {
    throw new InputError(
      "Give the curves by their labels, as in { outlet: breakthroughCurve(…) }.",
    );
  }
  const xScale = entries.every(([, { scale }]) => scale === "log") ? "log" : "linear";
  const yScale = show === "density" ? xScale : "linear";
  const seconds = SECONDS[timeUnit];
  const factor = show === "density" ? seconds : 1;
  const lines = entries.map(([label, curve], i) => {
    const points = Array.from(curve.time, (t, k): Pair => [t / seconds, factor * curve[show][k]]);
    const round = Math.floor(i / COLOURS.length);
    return {
      label,
      points: yScale === "log" ? withoutGaps(points) : points,
      style: {
        stroke: COLOURS[i % COLOURS.length],
        "stroke-width": 2,
        "stroke-dasharray": round === 0 ? "none" : DASHES[(round - 1) % DASHES.length],
      },
      isMarked: false,
    };
  });
  const yLabel = show === "density" ? `Share arriving (1/${timeUnit})` : "Share arrived";
  return linePlot({ title, xLabel: `Time (${timeUnit})`, yLabel, xScale, yScale, lines });
}

/**
 * A density at log-spaced times, with each empty interval joined to the next that has arrivals. Merely
 * leaving them out would make a sparse tail look too high.
 */
function withoutGaps(points: readonly Pair[]): Pair[] {
  const joined: Pair[] = [];
  let times: number[] = [];
  for (const [time, density] of points) {
    if (density > 0 || joined.length > 0) times.push(time);
    if (density === 0) continue;
    // An interval's width is in proportion to its time.
    const share = time / times.reduce((sum, each) => sum + each);
    joined.push([Math.sqrt(times[0] * time), share * density]);
    times = [];
  }
  return joined;
}
