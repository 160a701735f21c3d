import type { Axis } from "./axis.js";
import { CountAxis, LinearAxis } from "./linear-axis.js";
import { LogAxis } from "./log-axis.js";
import { element, page, text, textWidth, widest } from "./svg.js";

export type Pair = readonly [x: number, y: number];

/** A line and its entry in the legend. */
export interface Line {
  readonly label: string;
  readonly points: readonly Pair[];
  readonly style: { readonly stroke: string } & Readonly<Record<string, string | number>>;
  /** Whether each point gets a dot. */
  readonly isMarked: boolean;
}

/** Lines in a frame. A point that is not finite leaves a gap; the axes must be able to show the rest. */
export interface LinePlot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly xScale: keyof typeof AXES;
  readonly yScale: keyof typeof AXES;
  readonly lines: readonly Line[];
}

const AXES = { log: LogAxis, linear: LinearAxis, count: CountAxis };
const FRAME = { left: 80, right: 540, top: 45, bottom: 425 };
const LEGEND = { left: FRAME.right + 20, lineHeight: 22 };
/** Okabe and Ito's colours, which stay distinct to the colour-blind. */
export const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
];
export const DASHES = ["7 4", "2 3", "10 3 2 3"];

/** The plot as an SVG document. */
export function linePlot({ title, xLabel, yLabel, xScale, yScale, lines }: LinePlot): string {
  const all = lines.flatMap(({ points }) => points.filter(isFinitePair));
  const x = new AXES[xScale](
    all.map(([value]) => value),
    FRAME.left,
    FRAME.right,
  );
  const y = new AXES[yScale](
    all.map(([, value]) => value),
    FRAME.bottom,
    FRAME.top,
  );

  const drawn = lines.flatMap(({ label, points, style, isMarked }, i) => {
    const runs = unbrokenRuns(points).map((run) =>
      run.map(([a, b]): Pair => [x.position(a), y.position(b)]),
    );
    const dot = ([cx, cy]: Pair) => element("circle", { cx, cy, r: 3.5, fill: style.stroke });
    const row = FRAME.top + (i + 0.5) * LEGEND.lineHeight;
    const entry = [
      polyline(
        [
          [LEGEND.left, row],
          [LEGEND.left + 28, row],
        ],
        style,
      ),
      ...(isMarked ? [dot([LEGEND.left + 14, row])] : []),
      text(label, { x: LEGEND.left + 36, y: row + 4 }),
    ];
    return [
      ...runs.map((run) => polyline(run, style)),
      ...runs.flatMap((run) => (isMarked || run.length === 1 ? run.map(dot) : [])),
      ...(label === "" ? [] : entry),
    ];
  });
  // Long numbers push the frame to the right, and long labels grow from its corner.
  const indent = Math.ceil(Math.max(0, widest(y.ticks()) + 38 - FRAME.left));
  const width = Math.max(
    LEGEND.left + 20 + (widest(lines) && widest(lines) + 30),
    FRAME.left + 10 + Math.max(textWidth(title, 16), textWidth(xLabel)),
  );
  const height = Math.max(
    FRAME.bottom + 55,
    FRAME.top + Math.max((lines.length + 1) * LEGEND.lineHeight, textWidth(yLabel) + 10),
  );
  const content = [
    text(title, { x: FRAME.left, y: FRAME.top - 16, "font-size": 16 }),
    ...axes(x, y, xLabel, yLabel, indent),
    ...drawn,
  ].join("\n");
  const placed = indent ? element("g", { transform: `translate(${indent} 0)` }, content) : content;
  return `${page(Math.ceil(indent + width), Math.ceil(height), placed)}\n`;
}

function isFinitePair([x, y]: Pair): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

function unbrokenRuns(points: readonly Pair[]): Pair[][] {
  const runs: Pair[][] = [[]];
  for (const point of points) {
    if (isFinitePair(point)) runs[runs.length - 1].push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function polyline(points: readonly Pair[], style: Record<string, string | number>): string {
  const listed = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  return element("polyline", { points: listed, fill: "none", ...style });
}

function axes(x: Axis, y: Axis, xLabel: string, yLabel: string, indent: number): string[] {
  const { left, right, top, bottom } = FRAME;
  const [faint, centred] = [{ stroke: "#e2e2e2" }, { "text-anchor": "middle" }];
  const stride = Math.ceil((x.ticks().length * (widest(x.ticks()) + 8)) / (right - left + 60));
  const across = left + Math.max(right - left, textWidth(xLabel)) / 2;
  const down = top + Math.max(bottom - top, textWidth(yLabel)) / 2;
  return [
    ...x.ticks().flatMap(({ value, label }, k) => {
      const at = x.position(value);
      return [
        element("line", { x1: at, x2: at, y1: top, y2: bottom, ...faint }),
        ...(k % stride === 0 ? [text(label, { x: at, y: bottom + 18, ...centred })] : []),
      ];
    }),
    ...y.ticks().flatMap(({ value, label }) => {
      const at = y.position(value);
      return [
        element("line", { x1: left, x2: right, y1: at, y2: at, ...faint }),
        text(label, { x: left - 7, y: at + 4, "text-anchor": "end" }),
      ];
    }),
    element("path", {
      d: `M${left} ${top}H${right}V${bottom}H${left}Z`,
      fill: "none",
      stroke: "black",
    }),
    text(xLabel, { x: across, y: bottom + 42, ...centred }),
    text(yLabel, { transform: `translate(${22 - indent} ${down}) rotate(-90)`, ...centred }),
  ];
}
