import Delaunator from "delaunator";
import { InputError } from "../../support/index.js";
import { extentOf } from "../extent.js";
import { type Cloud, type Lattice, type Pair } from "./scan.js";

/** An edge this many times as long as is usual crosses a gap in the data. */
const GAP_FACTOR = 4;
/** How far outside a triangle, relative to its longest edge, a sample still takes its value. */
const TOLERANCE = 1e-9;
/** A triangle of less area, relative to its longest edge squared, is a line. */
const FLAT = 1e-10;

/**
 * The Delaunay triangles of distinct points. Those that span a bay in the outline are left out, and
 * those over a hole inside are kept.
 */
export class TriangulatedScan {
  /** The side of the square that each point has to itself, at the usual density. */
  readonly pointSpacing: number;
  /** The least and greatest x, and y. */
  readonly bounds: readonly [Pair, Pair];
  /** Edges longer than this cross a gap. */
  readonly gapLength: number;
  /** x and y by turns, from the corner of the bounds, lest map coordinates cost digits. */
  readonly #xy: Float64Array;
  readonly #z: Float64Array;
  readonly #corners: Uint32Array;
  /** The longest edge of each triangle, or 0 for one that is left out. */
  readonly #sizes: Float64Array;

  /** `usualEdge` is by default the median of the triangles' longest edges. */
  constructor({ x, y, z }: Cloud, usualEdge?: number) {
    const bounds = [extentOf(x), extentOf(y)] as const;
    const extent = Math.max(...bounds.map(([low, high]) => high - low));
    this.bounds = bounds;
    this.#z = z;
    this.#xy = new Float64Array(2 * x.length).map((_, k) =>
      k % 2 === 0 ? x[k >> 1] - bounds[0][0] : y[k >> 1] - bounds[1][0],
    );
    // Delaunator's test for equal points is absolute. A power of two scales without round-off.
    const scale = 2 ** -Math.round(Math.log2(extent));
    const canSpan = x.length >= 3 && extent > 1e-100 && extent < 1e100;
    const mesh = canSpan ? new Delaunator(this.#xy.map((value) => value * scale)) : undefined;
    this.#corners = mesh?.triangles ?? new Uint32Array();
    const sizes = new Float64Array(this.#corners.length / 3).map((_, t) => {
      const size = Math.max(this.#length(3 * t), this.#length(3 * t + 1), this.#length(3 * t + 2));
      return Math.abs(this.#doubleArea(t)) > FLAT * size * size ? size : 0;
    });
    this.#sizes = sizes;
    const solid = sizes.filter((size) => size > 0).sort();
    if (!mesh || solid.length === 0) {
      throw new InputError(
        "The points span no area in x and y. A surface needs three or more that are not on one line.",
      );
    }
    this.gapLength = GAP_FACTOR * (usualEdge ?? solid[solid.length >> 1]);
    // There are two triangles to a point.
    let [sum, count] = [0, 0];
    sizes.forEach((size, t) => {
      if (size === 0 || size > this.gapLength) return;
      sum += Math.abs(this.#doubleArea(t));
      count++;
    });
    this.pointSpacing = Math.sqrt(sum / count);
    this.#peel(mesh.halfedges);
  }

  /**
   * Interpolates linearly at those samples of `values` that are NaN and lie in a triangle. Gives the
   * longest edge of the triangle that each came from, and 0 for the others.
   */
  fill(
    values: Float64Array,
    { shape: [nx, ny], spacing: [dx, dy], origin }: Lattice,
  ): Float32Array {
    const [xy, z, corners] = [this.#xy, this.#z, this.#corners];
    const [x0, y0] = [origin[0] - this.bounds[0][0], origin[1] - this.bounds[1][0]];
    const spans = new Float32Array(values.length);
    this.#sizes.forEach((size, t) => {
      if (size === 0) return;
      const [a, b, c] = [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]];
      const [ax, ay] = [xy[2 * a], xy[2 * a + 1]];
      const [bx, by] = [xy[2 * b] - ax, xy[2 * b + 1] - ay];
      const [cx, cy] = [xy[2 * c] - ax, xy[2 * c + 1] - ay];
      const area = bx * cy - by * cx;
      const margin = TOLERANCE * size + 1e-6 * Math.min(dx, dy, size);
      const least = (-margin * size) / Math.abs(area);
      const firstI = Math.max(0, Math.ceil((ax + Math.min(0, bx, cx) - margin - x0) / dx));
      const lastI = Math.min(nx - 1, (ax + Math.max(0, bx, cx) + margin - x0) / dx);
      const firstJ = Math.max(0, Math.ceil((ay + Math.min(0, by, cy) - margin - y0) / dy));
      const lastJ = Math.min(ny - 1, (ay + Math.max(0, by, cy) + margin - y0) / dy);
      for (let j = firstJ; j <= lastJ; j++) {
        for (let i = firstI; i <= lastI; i++) {
          if (!Number.isNaN(values[i + nx * j])) continue;
          const [px, py] = [x0 + i * dx - ax, y0 + j * dy - ay];
          const [toB, toC] = [(px * cy - py * cx) / area, (bx * py - by * px) / area];
          if (toB < least || toC < least || 1 - toB - toC < least) continue;
          const value = z[a] + toB * (z[b] - z[a]) + toC * (z[c] - z[a]);
          // Round-off beside an aperture of 0 must not make it negative.
          values[i + nx * j] = value < 0 && Math.min(z[a], z[b], z[c]) >= 0 ? 0 : value;
          spans[i + nx * j] = size;
        }
      }
    });
    return spans;
  }

  /** Eats inwards from the hull, through long edges. */
  #peel(twins: Int32Array): void {
    const isGone = new Uint8Array(this.#sizes.length);
    const open: number[] = [];
    twins.forEach((twin, edge) => twin < 0 && open.push(edge));
    for (let edge = open.pop(); edge !== undefined; edge = open.pop()) {
      const t = Math.floor(edge / 3);
      if (isGone[t] || this.#length(edge) <= this.gapLength) continue;
      [isGone[t], this.#sizes[t]] = [1, 0];
      for (let side = 3 * t; side < 3 * t + 3; side++) if (twins[side] >= 0) open.push(twins[side]);
    }
  }

  #length(edge: number): number {
    const from = 2 * this.#corners[edge];
    const to = 2 * this.#corners[edge % 3 === 2 ? edge - 2 : edge + 1];
    const xy = this.#xy;
    return Math.sqrt((xy[to] - xy[from]) ** 2 + (xy[to + 1] - xy[from + 1]) ** 2);
  }

  #doubleArea(t: number): number {
    const [xy, corners] = [this.#xy, this.#corners];
    const [a, b, c] = [2 * corners[3 * t], 2 * corners[3 * t + 1], 2 * corners[3 * t + 2]];
    return (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a]);
  }
}
