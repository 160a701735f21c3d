import { labelledResults, type SurfaceMoments, type SurfaceResults } from "../surfaces/index.js";
import { COLOURS } from "./line-plot.js";
import { LinearAxis } from "./linear-axis.js";
import { plotSettings, short, type StatisticPlotOptions, withUnit } from "./statistics-plots.js";
import { element, page, text, textWidth } from "./svg.js";

const [MARGIN, ROW, BARS, NUMBERS] = [20, 24, 380, 110];

/** An SVG document of the four moments of one or more fields, as bars. */
export function plotSurfaceMoments(
  results: SurfaceResults<SurfaceMoments>,
  options: StatisticPlotOptions = {},
): string {
  const { title, unit, factor } = plotSettings(options, "Moments");
  const fields = labelledResults(results, "moments");
  const panels: [string, (moments: SurfaceMoments) => number | null][] = [
    [withUnit("Mean", unit), ({ mean }) => mean * factor],
    [withUnit("Variance", unit, `(${unit}²)`), ({ variance }) => variance * factor ** 2],
    ["Skewness", ({ skewness }) => skewness],
    ["Excess kurtosis", ({ kurtosis }) => kurtosis],
  ];
  const left = 2 * MARGIN + Math.max(...fields.map(([label]) => textWidth(label)));
  const topOf = (panel: number) => 60 + panel * ROW * (fields.length + 1.5);

  const drawn = panels.flatMap(([heading, valueOf], panel) => {
    const values = fields.map(([, moments]) => valueOf(moments));
    const axis = new LinearAxis([0, ...values.map((value) => value ?? 0)], left, left + BARS);
    const [zero, top] = [axis.position(0), topOf(panel) + 8];
    const bars = values.flatMap((value, i) => {
      const [end, y] = [axis.position(value ?? 0), top + i * ROW];
      const bar = {
        x: Math.min(zero, end),
        y: y + 3,
        width: Math.abs(end - zero),
        height: ROW - 6,
      };
      return [
        text(fields[i][0], { x: MARGIN, y: y + 16 }),
        element("rect", { ...bar, fill: COLOURS[i % COLOURS.length] }),
        text(value === null ? "none: constant" : short(value, 5), {
          x: left + BARS + 10,
          y: y + 16,
        }),
      ];
    });
    const bottom = top + ROW * fields.length;
    return [
      text(heading, { x: MARGIN, y: topOf(panel), "font-weight": "bold" }),
      ...bars,
      element("line", { x1: zero, x2: zero, y1: top, y2: bottom, stroke: "black" }),
    ];
  });
  const width = Math.max(left + BARS + NUMBERS + MARGIN, 2 * MARGIN + textWidth(title, 16));
  const heading = text(title, { x: MARGIN, y: 29, "font-size": 16 });
  return `${page(Math.ceil(width), topOf(panels.length), heading, ...drawn)}\n`;
}
