/** The faces of a tetrahedron, pyramid, wedge and hexahedron, by the number of its nodes. */
const FACES: Record<number, string> = {
  4: "012 013 023 123",
  5: "0123 014 124 234 304",
  6: "012 345 0143 1254 2035",
  8: "0123 4567 0154 1265 2376 3047",
};
const FACE_PLACES = Array.from({ length: 9 }, (_, size) =>
  (FACES[size] ?? "").split(" ").map((face) => Array.from(face, Number)),
);

/** Is given the nodes of a polygon, in order, and the cell that it belongs to. */
export type Visit = (nodes: readonly number[], cell: number) => void;

/** The cells of one part. */
export class Cells {
  readonly count: number;
  readonly #start: Int32Array;

  /** @param first - The number of its first cell among those of all parts. */
  constructor(
    readonly first: number,
    readonly nodes: Float32Array,
    sizes: Int32Array,
    private readonly corners: Int32Array,
    readonly owners: Int32Array,
  ) {
    this.count = sizes.length;
    this.#start = new Int32Array(this.count + 1);
    sizes.forEach((size, cell) => (this.#start[cell + 1] = this.#start[cell] + size));
  }

  point(node: number): number[] {
    return [this.nodes[3 * node], this.nodes[3 * node + 1], this.nodes[3 * node + 2]];
  }

  cornersOf(cell: number): number[] {
    const corners = [];
    for (let at = this.#start[cell]; at < this.#start[cell + 1]; at++)
      corners.push(this.corners[at]);
    return corners;
  }

  pointsOf(cell: number): number[][] {
    return this.cornersOf(cell).map((node) => this.point(node));
  }

  /** Whether the cell has nodes both above `level` on that axis, and not above it. */
  straddles(cell: number, axis: number, level: number): boolean {
    const [from, to] = [this.#start[cell], this.#start[cell + 1]];
    let above = 0;
    for (let at = from; at < to; at++) if (this.nodes[3 * this.corners[at] + axis] > level) above++;
    return above > 0 && above < to - from;
  }

  /** The faces of a solid cell, or the edges of a flat one. */
  sidesOf(cell: number, dim: number): number[][] {
    const corners = this.cornersOf(cell);
    if (dim === 2) return corners.map((node, i) => [node, corners[(i + 1) % corners.length]]);
    return FACE_PLACES[corners.length].map((face) => face.map((place) => corners[place]));
  }

  /** Visits the sides that no other cell has: the surface of solids, or the rim of flat cells. */
  visitOuterSides(dim: number, visit: Visit): void {
    // Going through the cells in order, few sides wait for their twin at any one time.
    const waiting = Array.from<unknown, { nodes: number[]; cell: number }[] | undefined>(
      { length: this.nodes.length / 3 },
      () => undefined,
    );
    for (let cell = 0; cell < this.count; cell++) {
      for (const nodes of this.sidesOf(cell, dim)) {
        const others = (waiting[Math.min(...nodes)] ??= []);
        const twin = others.findIndex((other) => other.nodes.every((node) => nodes.includes(node)));
        if (twin < 0) others.push({ nodes, cell });
        else others.splice(twin, 1);
      }
    }
    for (const sides of waiting) for (const { nodes, cell } of sides ?? []) visit(nodes, cell);
  }

  /** Where a plane across an axis cuts a convex cell: a polygon in order, or a flat cell's segment. */
  cut(cell: number, dim: number, axis: number, level: number): number[][] {
    const crossings = new Map<string, number[]>();
    for (const side of this.sidesOf(cell, dim)) {
      side.forEach((node, i) => {
        const next = side[(i + 1) % side.length];
        for (const [below, above] of [
          [node, next],
          [next, node],
        ]) {
          const [a, b] = [this.point(below), this.point(above)];
          if (a[axis] > level || b[axis] <= level) continue;
          const share = (level - a[axis]) / (b[axis] - a[axis]);
          crossings.set(
            `${below} ${above}`,
            a.map((from, k) => from + share * (b[k] - from)),
          );
        }
      });
    }
    const points = [...crossings.values()];
    const [middle, u, v] = [meanOf(points), (axis + 1) % 3, (axis + 2) % 3];
    const angle = (point: number[]) => Math.atan2(point[v] - middle[v], point[u] - middle[u]);
    return points.sort((a, b) => angle(a) - angle(b));
  }
}

export function meanOf(points: readonly (readonly number[])[]): number[] {
  return [0, 1, 2].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
}
