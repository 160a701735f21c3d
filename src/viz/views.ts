import { dot, minus, type Point } from "../geometry/index.js";
import type { Box } from "./colour-bar.js";
import { coordinateTicks } from "./edge-ticks.js";
import { mapAxes } from "./map-axes.js";
import { type Shapes, shapesThrough } from "./shapes.js";
import { element, text, textWidth, widest } from "./svg.js";

/** The least and the greatest coordinates. */
export interface Extent {
  readonly min: Point;
  readonly max: Point;
}

/** A parallel projection onto the page, with one scale in all directions. */
export interface View {
  /** Where the picture lies, in whole pixels if it is slanted. */
  readonly box: Box;
  /** Whether shapes can hide each other. */
  readonly isSlanted: boolean;
  readonly axes: readonly string[];
  /** Lines of the axes that the picture may hide. */
  readonly frame?: Shapes;
  /** The room that the axes need to the right of the box. */
  readonly margin: number;
  /** Points in space as points on the page. */
  place(nodes: Float64Array): Float64Array;
}

const MOST = { width: 720, height: 560 };
const labelOf = (axis: number) => `${"xyz"[axis]} (m)`;

/** A map or a section, with two of the axes to the right and upwards. */
export function flatView({ min, max }: Extent, [across, up]: readonly number[], top: number): View {
  const [x, y] = [0, 1].map((a) => [min[a], max[a]]);
  const zoom = Math.min(MOST.width / (x[1] - x[0]), MOST.height / (y[1] - y[0]));
  const [width, height] = [x, y].map(([low, high]) => Math.max(1, zoom * (high - low)));
  const left = 38 + Math.ceil(widest(coordinateTicks(y, height, "stacked")));
  const box = { x: left, y: top, width, height };
  const along = (axis: number, length: number) => [0, 0, 0].with(axis, length);
  const origin = along(across, x[0]).with(up, y[1]);
  return {
    box,
    isSlanted: false,
    axes: [
      element("rect", { ...box, fill: "none", stroke: "black" }),
      ...mapAxes(box, x, y, [across, up].map(labelOf)),
    ],
    margin: widest(coordinateTicks(x, width, "side by side")) / 2,
    place: projection(origin, [along(across, zoom), along(up, -zoom), [0, 0, 0]], [left, top, 0]),
  };
}

/** A box seen towards a compass bearing, from an angle above the horizontal. */
export function slantedView(extent: Extent, azimuth: number, elevation: number, top: number): View {
  const { min, max } = extent;
  const [sin, cos] = [Math.sin(azimuth), Math.cos(azimuth)];
  const [rise, run] = [Math.sin(elevation), Math.cos(elevation)];
  const directions = [
    [cos, -sin, 0],
    [-sin * rise, -cos * rise, -run],
    [-sin * run, -cos * run, rise],
  ];
  const size = minus(max, min);
  const spans = directions.map((direction) => dot(direction.map(Math.abs), size));
  const zoom = Math.min(MOST.width / spans[0], MOST.height / spans[1]);
  const [width, height] = spans.map((span) => Math.ceil(zoom * span) + 2);
  const ticks = [0, 1, 2].flatMap((a) => coordinateTicks([min[a], max[a]], Infinity, "stacked"));
  const margin = Math.ceil(widest(ticks)) + 20;
  const box = { x: margin + 45, y: top, width, height };
  const place = projection(
    min.map((low, a) => low + size[a] / 2),
    directions.map((direction) => direction.map((value) => zoom * value)),
    [box.x + width / 2, box.y + height / 2, 0],
  );
  const corner = (bits: number) => min.map((low, a) => ((bits >> a) & 1 ? max[a] : low));
  const edges = [0, 1, 2].map((axis) =>
    [0, 1, 2, 3, 4, 5, 6, 7]
      .filter((bits) => !((bits >> axis) & 1))
      .map((bits) => [corner(bits), corner(bits | (1 << axis))]),
  );
  const axes = edges.flatMap((parallel, axis) => {
    const placed = parallel.map((ends) => place(Float64Array.from(ends.flat())));
    return slantedAxis(placed, [min[axis], max[axis]], axis);
  });
  return { box, isSlanted: true, axes, frame: shapesThrough(edges.flat()), margin, place };
}

/** Ticks on the lowest or leftmost of four parallel edges, each given by its two ends on the page. */
function slantedAxis(edges: Float64Array[], range: readonly number[], axis: number): string[] {
  const [dx, dy] = [edges[0][3] - edges[0][0], edges[0][4] - edges[0][1]];
  const length = Math.hypot(dx, dy);
  if (length < 12) return [];
  const sign = Math.abs(dx) < 1e-6 * length ? Math.sign(dy) : Math.sign(dx);
  const [nx, ny] = [(-sign * dy) / length, (sign * dx) / length];
  const [x0, y0] = edges.reduce((a, b) => (nx * (b[0] - a[0]) + ny * (b[1] - a[1]) > 0 ? b : a));
  const isSteep = Math.abs(dy) > 0.3 * length;
  const ticks = isSteep
    ? coordinateTicks(range, Math.abs(dy), "stacked")
    : coordinateTicks(range, Math.abs(dx), "side by side");
  /** How far a label of some width reaches from its centre, at right angles to the edge. */
  const reach = (width: number) => (Math.abs(nx) * width + Math.abs(ny) * 13) / 2;
  const beside = (label: string, share: number, gap: number) => {
    const away = gap + reach(textWidth(label));
    const [x, y] = [x0 + share * dx + away * nx, y0 + share * dy + away * ny + 4.5];
    return text(label, { x, y, "text-anchor": "middle" });
  };
  return [
    element("line", { x1: x0, y1: y0, x2: x0 + dx, y2: y0 + dy, stroke: "black" }),
    ...ticks.flatMap(({ label, share }) => {
      const [x1, y1] = [x0 + share * dx, y0 + share * dy];
      const mark = element("line", { x1, y1, x2: x1 + 4 * nx, y2: y1 + 4 * ny, stroke: "black" });
      // The lowest corner belongs to the labels of x.
      const isInCorner = axis === 1 && (dy > 0 ? 1 - share : share) * length < 20;
      return isInCorner ? [mark] : [mark, beside(label, share, 7)];
    }),
    beside(labelOf(axis), 0.5, 13 + 2 * reach(widest(ticks))),
  ];
}

/** Subtracting `origin` first keeps the digits of map coordinates. */
function projection(origin: Point, rows: readonly Point[], image: Point): View["place"] {
  return (nodes) => {
    const placed = new Float64Array(nodes.length);
    rows.forEach(([a, b, c], row) => {
      for (let k = 0; k < nodes.length; k += 3) {
        const level = a * (nodes[k] - origin[0]) + b * (nodes[k + 1] - origin[1]);
        placed[k + row] = image[row] + level + c * (nodes[k + 2] - origin[2]);
      }
    });
    return placed;
  };
}
