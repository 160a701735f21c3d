import { ColourScale } from "../../src/viz/colour-maps.js";
import { DRIVING_PRESSURE, HEIGHT, type Solution, type Spot, WIDTH } from "./problem.js";

/** What to draw over the pressure. */
export interface Layers {
  readonly arrows: boolean;
  readonly mesh: boolean;
}

type Pen = CanvasRenderingContext2D;

const SCALE = new ColourScale("viridis", 0, DRIVING_PRESSURE);
const ISOBARS = 10;
/** In m, as all lengths here. */
const [CHEVRON_SPACING, LONGEST_ARROW] = [5, 4];

/** The CSS colour of a pressure. */
export function colourOf(pressure: number): string {
  const level = SCALE.level(pressure);
  return `rgb(${SCALE.palette.subarray(3 * level, 3 * level + 3).join()})`;
}

/** Draws a solution over the whole canvas, or clears it. */
export function paint(canvas: HTMLCanvasElement, solution: Solution | undefined, layers: Layers) {
  const zoom = (canvas.clientWidth * devicePixelRatio) / WIDTH;
  [canvas.width, canvas.height] = [Math.round(zoom * WIDTH), Math.round(zoom * HEIGHT)];
  const pen = canvas.getContext("2d");
  if (!pen || !solution) return;
  pen.setTransform(zoom, 0, 0, -zoom, 0, canvas.height);
  pen.lineCap = pen.lineJoin = "round";
  const { nodes, triangles, pressures } = solution;
  const cells = Array.from(pressures, (_, cell) =>
    Array.from(triangles.subarray(3 * cell, 3 * cell + 3), (node): Spot => [
      nodes[3 * node],
      nodes[3 * node + 1],
    ]),
  );
  cells.forEach((corners, cell) => {
    pen.fillStyle = colourOf(pressures[cell]);
    // Without the stroke, the page would show between neighbours.
    stroke(pen, [[...corners, corners[0]]], pen.fillStyle, 1 / zoom);
    pen.fill();
  });
  if (layers.mesh)
    stroke(
      pen,
      cells.map((each) => [...each, each[0]]),
      "#0005",
      0.06,
    );
  stroke(pen, isobarsOf(solution, cells), "#0004", 0.1);
  const arrows = layers.arrows ? arrowsOf(solution) : [];
  stroke(pen, arrows, "#0004", 0.34);
  stroke(pen, arrows, "#fffe", 0.14);
  paintChannels(pen, solution);
}

function stroke(pen: Pen, lines: readonly (readonly Spot[])[], colour: string, width: number) {
  pen.beginPath();
  for (const line of lines) line.forEach(([x, y], k) => (k ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  [pen.strokeStyle, pen.lineWidth] = [colour, width];
  pen.stroke();
}

/** Lines of equal pressure, between nodes that take the mean of the cells around them. */
function isobarsOf({ nodes, triangles, pressures }: Solution, cells: Spot[][]): Spot[][] {
  const [sums, counts] = [0, 1].map(() => new Float64Array(nodes.length / 3));
  triangles.forEach((node, k) => {
    sums[node] += pressures[Math.floor(k / 3)];
    counts[node]++;
  });
  return cells.flatMap((corners, cell) => {
    const levels = Array.from(
      triangles.subarray(3 * cell, 3 * cell + 3),
      (node) => (ISOBARS * sums[node]) / counts[node] / DRIVING_PRESSURE,
    );
    const lines: Spot[][] = [];
    for (let level = Math.ceil(Math.min(...levels)); level < Math.max(...levels); level++) {
      const crossings = corners.flatMap(([x, y], k): Spot[] => {
        const next = (k + 1) % 3;
        if (levels[k] > level === levels[next] > level) return [];
        const share = (level - levels[k]) / (levels[next] - levels[k]);
        return [[x + share * (corners[next][0] - x), y + share * (corners[next][1] - y)]];
      });
      lines.push(crossings);
    }
    return lines;
  });
}

/** An arrow's length goes with the root of the speed, so that slow flow still shows. */
function arrowsOf({ arrows }: Solution): Spot[][] {
  const fastest = Math.max(...arrows.map(({ velocity }) => Math.hypot(...velocity)));
  return arrows.flatMap(({ at: [x, y], velocity: [u, v] }) => {
    const half = (LONGEST_ARROW / 2) * Math.sqrt(Math.hypot(u, v) / fastest);
    const angle = Math.atan2(v, u);
    const along = (length: number): Spot => [
      x + length * Math.cos(angle),
      y + length * Math.sin(angle),
    ];
    return half > 0.2
      ? [[along(-half), along(half)], chevron(along(half), angle, 0.3 + half / 4)]
      : [];
  });
}

function chevron([x, y]: Spot, angle: number, size: number): Spot[] {
  const barb = (turn: number): Spot => [
    x - size * Math.cos(angle + turn),
    y - size * Math.sin(angle + turn),
  ];
  return [barb(0.5), [x, y], barb(-0.5)];
}

/** Fractures are wider the more they carry, with marks that point downstream. */
function paintChannels(pen: Pen, { channels }: Solution) {
  const widthOf = (share: number) => 0.25 + 1.1 * Math.sqrt(Math.min(share, 1));
  for (const { ends, share } of channels) stroke(pen, [ends], "#1c2330", widthOf(share) + 0.3);
  for (const { ends, share } of channels) stroke(pen, [ends], "white", widthOf(share));
  let travelled = 0;
  for (const { ends, share } of channels) {
    const [[x0, y0], [x1, y1]] = ends;
    travelled += Math.hypot(x1 - x0, y1 - y0);
    if (travelled < CHEVRON_SPACING || share < 0.1) continue;
    travelled = 0;
    const mark = chevron(
      [(x0 + x1) / 2, (y0 + y1) / 2],
      Math.atan2(y1 - y0, x1 - x0),
      0.75 * widthOf(share),
    );
    stroke(pen, [mark], "#1c2330", 0.15);
  }
}
