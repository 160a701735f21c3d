import { cross, dot, minus, moved, pointAt, unit, type Point } from "../geometry/index.js";
import type { Grid } from "./grid.js";

/** A straight piece of a well, with three coordinates also in 2D. */
export interface Leg {
  readonly start: Point;
  /** Of unit length. */
  readonly direction: Point;
  readonly length: number;
}

/** Where a leg runs through a cell, in metres from its start; `from` is `to` where it pierces one. */
export interface Passage {
  readonly cell: number;
  readonly from: number;
  readonly to: number;
}

/** A face on which a well lies. */
export interface Wall {
  /** Of unit length, out of the cell. */
  readonly normal: Point;
  /** From the cell's centre. */
  readonly distance: number;
}

/** Up to this slope against a fracture, a well that touches it runs along it. */
const GRAZING_SLOPE = 0.01;

/** The unit normal of the plane, or in 2D the line, in which a fracture cell lies. */
export function fractureNormal(grid: Grid, cell: number): Point {
  const [first, second] = Array.from(grid.cellFaces.at(cell), (face) =>
    [0, 1, 2].map((axis) => grid.outwardNormal(cell, face, axis)),
  );
  return unit(cross(first, grid.dim === 1 ? [0, 0, 1] : second));
}

/** Finds the cells of the rock, or of the fractures, that legs pass. Cells are taken to be convex. */
export class WellTracer {
  /** From each cell's centre to its farthest node, squared. */
  readonly #reach: Float64Array;

  constructor(
    readonly grid: Grid,
    readonly tolerance: number,
  ) {
    const { cellNodes, cellCentres, nodes } = grid;
    this.#reach = new Float64Array(grid.cellCount).map((_, cell) => {
      let farthest = 0;
      for (let k = cellNodes.start[cell]; k < cellNodes.start[cell + 1]; k++) {
        let squared = 0;
        for (let a = 0; a < 3; a++)
          squared += (nodes[3 * cellNodes.items[k] + a] - cellCentres[3 * cell + a]) ** 2;
        farthest = Math.max(farthest, squared);
      }
      return farthest;
    });
  }

  /** By ascending cell. Where a leg follows a face or an edge, every cell beside it has a passage. */
  passages(leg: Leg, radius: number): Passage[] {
    const isRock = this.grid.dim === this.grid.ambientDim;
    return this.#cellsNear(leg, radius).flatMap(
      (cell) => (isRock ? this.#clip(leg, cell) : this.#meetFracture(leg, cell, radius)) ?? [],
    );
  }

  /** The faces of a passage's cell that the well lies on: one on a face, and two on an edge. */
  wallsOf({ start, direction, length }: Leg, { cell, from, to }: Passage): Wall[] {
    const ends = (from === to ? [from] : [0, length]).map((at) => moved(start, direction, at));
    const centre = pointAt(this.grid.cellCentres, cell);
    return [...this.grid.cellFaces.at(cell)].flatMap((face) => {
      const [normal, heightOf] = this.#planeOf(cell, face);
      const isOn = ends.every((end) => Math.abs(heightOf(end)) <= this.tolerance);
      return isOn ? { normal, distance: -heightOf(centre) } : [];
    });
  }

  /** A face's unit normal out of a cell, and how far a point lies beyond the face. */
  #planeOf(cell: number, face: number): [Point, (point: Point) => number] {
    const { grid } = this;
    const normal = [0, 1, 2].map((a) => grid.outwardNormal(cell, face, a) / grid.faceAreas[face]);
    const centre = pointAt(grid.faceCentres, face);
    return [normal, (point) => dot(normal, minus(point, centre))];
  }

  #cellsNear({ start, direction, length }: Leg, radius: number): number[] {
    const { cellCentres: centres, cellCount } = this.grid;
    const [[x0, y0, z0], [u, v, w]] = [start, direction];
    const near: number[] = [];
    for (let cell = 0; cell < cellCount; cell++) {
      const x = centres[3 * cell] - x0;
      const y = centres[3 * cell + 1] - y0;
      const z = centres[3 * cell + 2] - z0;
      const s = Math.min(Math.max(x * u + y * v + z * w, 0), length);
      const squared = (x - s * u) ** 2 + (y - s * v) ** 2 + (z - s * w) ** 2;
      if (squared <= 2 * (this.#reach[cell] + radius ** 2)) near.push(cell);
    }
    return near;
  }

  /** What is left of a leg between the faces of a cell, each moved outwards by `margin`. */
  #clip(leg: Leg, cell: number, margin = 0): Passage | undefined {
    const { grid, tolerance } = this;
    let [from, to] = [0, leg.length];
    for (const face of grid.cellFaces.at(cell)) {
      const [normal, heightOf] = this.#planeOf(cell, face);
      const [beyond, slope] = [heightOf(leg.start), dot(normal, leg.direction)];
      if (Math.max(beyond, beyond + slope * leg.length) <= tolerance) continue;
      if (slope === 0) return undefined;
      if (slope > 0) to = Math.min(to, (margin - beyond) / slope);
      else from = Math.max(from, (margin - beyond) / slope);
    }
    return to - from > tolerance - margin ? { cell, from, to } : undefined;
  }

  #meetFracture(leg: Leg, cell: number, radius: number): Passage | undefined {
    const { grid, tolerance } = this;
    const normal = fractureNormal(grid, cell);
    const offset = minus(leg.start, pointAt(grid.cellCentres, cell));
    const [height, slope] = [dot(normal, offset), dot(normal, leg.direction)];
    if (Math.abs(slope) <= GRAZING_SLOPE) {
      const along = this.#clip(leg, cell);
      const touches = along && Math.abs(height + (slope * (along.from + along.to)) / 2) <= radius;
      if (touches) return along;
    }
    const over = this.#clip(leg, cell, tolerance);
    const at = -height / slope;
    const pierces = over && at >= over.from - tolerance && at <= over.to + tolerance;
    return pierces ? { cell, from: at, to: at } : undefined;
  }
}
