// The coordinates around the picture, as SVG in the pixels of the view.
import type { Manifest } from "../../src/report/manifest.js";
import { ticksBetween } from "../../src/viz/edge-ticks.js";
import { element, text } from "../../src/viz/svg.js";
import { type Camera, dot, type Vector } from "./camera.js";
import { meanOf } from "./cells.js";
import { boxEdges } from "./scene.js";

const STROKE = { stroke: "#5d6b7a", fill: "none" };
const LETTER_WIDTH = 7;
/** An edge that is seen end on has no room for numbers. */
const SHORTEST_EDGE = 40;
const LINE_HEIGHT = 14;

/** A number on the screen, by its middle. */
interface Label {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

function overlap(a: Label, b: Label): boolean {
  return Math.abs(a.x - b.x) < (a.width + b.width) / 2 + 4 && Math.abs(a.y - b.y) < LINE_HEIGHT;
}

export function drawAxes(manifest: Manifest, camera: Camera): string {
  return (camera.isFlat ? flatAxes : solidAxes)(manifest, camera).join("");
}

/** A name beside a point, if that is in view. */
export function drawName(name: string, point: Vector, camera: Camera): string {
  const [x, y] = camera.project(point);
  if (x < 0 || y < 0 || x > camera.width || y > camera.height) return "";
  return text(name, { class: "name", x, y: y - 10, "text-anchor": "middle" });
}

/** A frame around as much of the rock as is in view. */
function flatAxes({ origin, radius }: Manifest, camera: Camera): string[] {
  const seen = [camera.placeOf(0, camera.height), camera.placeOf(camera.width, 0)];
  const low = [0, 1].map((k) => Math.max(seen[0][k], -camera.half[k]));
  const high = [0, 1].map((k) => Math.min(seen[1][k], camera.half[k]));
  if (low[0] >= high[0] || low[1] >= high[1]) return [];
  const [[left, bottom], [right, top]] = [low, high].map((at) => camera.project([...at, 0]));
  const range = (k: number) => [low[k], high[k]].map((at) => origin[k] + radius * at);
  return [
    element("path", { d: `M${left} ${top}H${right}V${bottom}H${left}Z`, ...STROKE }),
    ...ruler(0, range(0), [left, bottom], [right, bottom], [0, 1]),
    ...ruler(1, range(1), [left, bottom], [left, top], [-1, 0]),
  ];
}

/** For x and y the lowest edge of the box's outline on the screen, and for z the leftmost. */
function solidAxes({ min, max }: Manifest, camera: Camera): string[] {
  const [right, up] = camera.basis;
  const edges = boxEdges(camera.half);
  const labels: Label[] = [];
  return [0, 1, 2].flatMap((axis) => {
    const along = [right[axis], -up[axis]];
    const size = Math.hypot(...along);
    if (2 * camera.half[axis] * size * camera.pixelsPerUnit < SHORTEST_EDGE) return [];
    const across = [-along[1] / size, along[0] / size];
    const isOutward = Math.abs(across[1]) < 1e-6 ? across[0] < 0 : across[1] > 0;
    const outward = isOutward ? across : across.map((k) => -k);
    const direction = right.map((r, k) => r * outward[0] - up[k] * outward[1]);
    const [edge] = edges
      .slice(4 * axis, 4 * axis + 4)
      .sort((a, b) => dot(meanOf(b), direction) - dot(meanOf(a), direction));
    const [from, to] = edge.map((point) => camera.project(point));
    return ruler(axis, [min[axis], max[axis]], from, to, outward, labels);
  });
}

/**
 * Ticks, numbers and the axis's name along a line, on its `outward` side. The numbers join `labels`,
 * and one that would cover any there, as at the corner of two axes, is left out.
 */
function ruler(
  axis: number,
  [low, high]: Vector,
  from: Vector,
  to: Vector,
  outward: Vector,
  labels: Label[] = [],
) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const letters = Math.max(1, ...ticksBetween(low, high, 8).map(({ label }) => label.length));
  const [sideways, downwards] = outward.map(Math.abs);
  const room = Math.min((LETTER_WIDTH * letters + 24) / downwards, 30 / sideways);
  const depth = sideways * LETTER_WIDTH * letters + downwards * 12;
  const at = (share: number, away: number) =>
    [0, 1].map((k) => from[k] + share * (to[k] - from[k]) + away * outward[k]);
  const marks = ticksBetween(low, high, length / room + 1).flatMap(({ label, share }) => {
    const [[x1, y1], [x2, y2]] = [at(share, 0), at(share, 5)];
    const [x, y] = at(share, 9 + (sideways * LETTER_WIDTH * label.length + downwards * 12) / 2);
    const own = { x, y, width: LETTER_WIDTH * label.length };
    if (labels.some((other) => overlap(own, other))) return [];
    labels.push(own);
    return [
      element("line", { x1, y1, x2, y2, ...STROKE }),
      text(label, { x, y: y + 4, "text-anchor": "middle" }),
    ];
  });
  const [x, y] = at(0.5, depth + 26);
  const turn = downwards < 1e-6 ? -90 : 0;
  const transform = `translate(${x} ${y}) rotate(${turn})`;
  const name = { class: "name", transform, y: 4, "text-anchor": "middle" };
  return [...marks, text(`${"xyz"[axis]} (m)`, name)];
}
