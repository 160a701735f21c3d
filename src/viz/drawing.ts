import type { Point } from "../geometry/index.js";
import type { Box } from "./colour-bar.js";
import { Raster } from "./raster.js";
import { chosen, type Shapes, shapesThrough } from "./shapes.js";
import { type Attributes, element } from "./svg.js";
import type { View } from "./views.js";

/** Shapes, with the place in a palette of the colour of each owner. */
export interface Painted {
  readonly shapes: Shapes;
  readonly colourOf: (owner: number) => number;
}

/** More shapes than these become a raster, which keeps the file to a megabyte or so. */
const MOST = { polygons: 20_000, edges: 40_000 };
const ROUND = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };

/** Draws shapes in space as SVG elements: first the polygons, then the lines that they do not hide. */
export class Drawing {
  readonly #elements: string[] = [];
  #raster?: Raster;
  #isFilled = false;

  constructor(readonly view: View) {}

  /** The shapes that reach into the picture. */
  inView(shapes: Shapes): Shapes {
    if (this.view.isSlanted) return shapes;
    const { x, y, width, height } = this.view.box;
    const placed = this.view.place(shapes.nodes);
    const spans = (nodes: Int32Array, axis: number, low: number, high: number) =>
      nodes.some((node) => placed[3 * node + axis] > low - 1e-6) &&
      nodes.some((node) => placed[3 * node + axis] < high + 1e-6);
    const isIn = (k: number, axis: number) =>
      Math.abs(placed[k + axis] - (axis ? y + height / 2 : x + width / 2)) <
      (axis ? height : width) / 2 + 1e-6;
    let areAllIn = true;
    for (let k = 0; k < placed.length && areAllIn; k += 3) areAllIn = isIn(k, 0) && isIn(k, 1);
    if (areAllIn) return shapes;
    return chosen(shapes, (own) => spans(own, 0, x, x + width) && spans(own, 1, y, y + height));
  }

  /** Fills polygons, later layers over earlier ones. */
  fill(layers: readonly Painted[], palette: Uint8Array): void {
    const count = layers.reduce((sum, { shapes }) => sum + shapes.corners.count, 0);
    if (count === 0) return;
    this.#isFilled = true;
    if (this.view.isSlanted || count > MOST.polygons) {
      const raster = new Raster(inWholePixels(this.view.box));
      for (const { shapes, colourOf } of layers)
        raster.fill(this.#placed(shapes), (i) => colourOf(shapes.owners?.[i] ?? i));
      this.#elements.push(raster.image(palette));
      if (this.view.isSlanted) this.#raster = raster;
      return;
    }
    for (const [colour, d] of layers.flatMap((layer) => this.#byColour(layer, palette, "Z"))) {
      // Smoothed edges would let the page show between neighbours. The stroke is for viewers that smooth anyway.
      const style = { ...ROUND, fill: colour, stroke: colour, "stroke-width": 0.4 };
      this.#elements.push(element("path", { d, ...style, "shape-rendering": "crispEdges" }));
    }
  }

  /** Draws lines in one style. */
  stroke(lines: Shapes, style: Attributes): void {
    this.#path(this.#seen(lines), style);
  }

  /** Draws the outlines of `count` fractures, thinner as they crowd, to show on light and dark alike. */
  outline(lines: Shapes, count: number): void {
    const seen = this.#seen(lines);
    const width = Math.max(0.3, Math.min(0.9, 6 / Math.sqrt(count)));
    if (this.#isFilled)
      this.#path(seen, { stroke: "white", "stroke-width": 2.5 * width, opacity: 0.45 });
    this.#path(seen, { stroke: "#1a1a1a", "stroke-width": width });
  }

  /** Draws the edges of cells, faintly. */
  mesh(edges: Shapes, opacity: number): void {
    const seen = this.#seen(edges);
    const width = Math.min(0.7, Math.max(0.25, 45 / Math.sqrt(seen.corners.count)));
    if (seen.corners.count <= MOST.edges)
      this.#path(seen, { stroke: "black", "stroke-width": width, opacity });
    else this.#elements.push(new Raster(inWholePixels(this.view.box)).ink(seen, width * opacity));
  }

  /** Draws the lines of fractures in a flat view, thinner as they crowd; with colours, on a dark rim. */
  traces(lines: Shapes, paint?: Pick<Painted, "colourOf"> & { palette: Uint8Array }): void {
    const { box } = this.view;
    const spacing = (box.width * box.height) / lengthOf(this.#placed(lines));
    const width = Math.min(3, Math.max(0.7, spacing / 10));
    const rim = paint ? width + Math.min(1.8, 0.8 * width) : 0.7 * width;
    // Where there is room, white within the rim sets a fracture off from rock of the same colour.
    const halo = paint && this.#isFilled && spacing > 50 ? 1.4 : 0;
    this.stroke(lines, { stroke: "#1a1a1a", "stroke-width": rim + halo });
    if (halo) this.stroke(lines, { stroke: "white", "stroke-width": rim + halo / 4 });
    if (!paint) return;
    for (const [stroke, d] of this.#byColour({ shapes: lines, ...paint }, paint.palette, ""))
      this.#elements.push(element("path", { d, ...ROUND, stroke, "stroke-width": width }));
  }

  /** All that was drawn, cut off at the frame of a flat view. */
  toString(): string {
    const { box, isSlanted } = this.view;
    const content = this.#elements.join("\n");
    const viewBox = [box.x, box.y, box.width, box.height].map((v) => v.toFixed(2)).join(" ");
    return isSlanted ? content : element("svg", { ...box, viewBox }, content);
  }

  #placed(shapes: Shapes): Shapes {
    return { ...shapes, nodes: this.view.place(shapes.nodes) };
  }

  #path(placed: Shapes, style: Attributes): void {
    const d = pathThrough(placed, Array(placed.corners.count).keys(), "");
    if (d) this.#elements.push(element("path", { d, ...ROUND, ...style }));
  }

  #byColour({ shapes, colourOf }: Painted, palette: Uint8Array, end: string): string[][] {
    const groups: number[][] = [];
    for (let i = 0; i < shapes.corners.count; i++)
      (groups[colourOf(shapes.owners?.[i] ?? i)] ??= []).push(i);
    const placed = this.#placed(shapes);
    return groups.flatMap((members, colour) => [
      [
        `rgb(${palette.subarray(3 * colour, 3 * colour + 3).join()})`,
        pathThrough(placed, members, end),
      ],
    ]);
  }

  /** The parts of lines that can be seen, on the page. */
  #seen(lines: Shapes): Shapes {
    const [placed, raster] = [this.#placed(this.inView(lines)), this.#raster];
    if (!raster) return placed;
    const { nodes, corners } = placed;
    const parts: Point[][] = [];
    for (let line = 0; line < corners.count; line++) {
      for (let k = corners.start[line] + 1; k < corners.start[line + 1]; k++) {
        const [a, b] = [3 * corners.items[k - 1], 3 * corners.items[k]];
        const steps = Math.ceil(Math.hypot(nodes[b] - nodes[a], nodes[b + 1] - nodes[a + 1]));
        const at = (step: number, i: number) =>
          nodes[a + i] + (step / steps) * (nodes[b + i] - nodes[a + i]);
        for (let step = 0, from = 0; step <= steps; step++) {
          const middle = step + 0.5;
          if (step < steps && raster.shows(at(middle, 0), at(middle, 1), at(middle, 2))) continue;
          if (step > from) parts.push([from, step].map((end) => [at(end, 0), at(end, 1)]));
          from = step + 1;
        }
      }
    }
    return shapesThrough(parts);
  }
}

function pathThrough({ nodes, corners }: Shapes, members: Iterable<number>, end: string): string {
  const tenths = (value: number) => Math.round(10 * value) / 10;
  let [d, pen] = ["", ""];
  for (const i of members) {
    const points = Array.from(
      corners.at(i),
      (n) => `${tenths(nodes[3 * n])} ${tenths(nodes[3 * n + 1])}`,
    );
    // A line that goes on from the one before does not lift the pen.
    d += !end && points[0] === pen ? ` ${points.slice(1).join(" ")}` : `M${points.join(" ")}${end}`;
    pen = points[points.length - 1];
  }
  return d;
}

function lengthOf({ nodes, corners: { start, items, count } }: Shapes): number {
  let length = 0;
  for (let line = 0; line < count; line++) {
    for (let k = start[line] + 1; k < start[line + 1]; k++) {
      const [a, b] = [3 * items[k - 1], 3 * items[k]];
      length += Math.hypot(nodes[b] - nodes[a], nodes[b + 1] - nodes[a + 1]);
    }
  }
  return length;
}

function inWholePixels(box: Box): Box {
  return { ...box, width: Math.ceil(box.width), height: Math.ceil(box.height) };
}
