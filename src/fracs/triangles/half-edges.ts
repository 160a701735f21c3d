import { inCircle, orientation } from "../../geometry/index.js";

/** No half-edge, or no label. */
export const NONE = -1;

/** The first three vertices form a triangle around all others. */
export const OUTER_VERTICES = 3;

/** Bounds the relative error of the determinants below, with a wide margin. */
const UNCERTAIN = 1e-13;

/** The following half-edge of the same triangle. */
export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** The preceding half-edge of the same triangle. */
export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** The triangle that a half-edge belongs to. */
export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/**
 * Triangles in flat arrays, around points within about 1 of the origin. Triangle `t` has the
 * half-edges `3t`, `3t + 1` and `3t + 2`, counterclockwise. Adding a vertex may replace the arrays.
 */
export class HalfEdges {
  vertexCount = 0;
  triangleCount = 1;
  x: Float64Array;
  y: Float64Array;
  /** For each vertex, a half-edge that starts there. */
  outgoing: Int32Array;
  /** For each half-edge, the vertex that it starts from. */
  origin: Int32Array;
  /** For each half-edge, the one that runs the other way in the neighbouring triangle. */
  twin: Int32Array;
  /** For each half-edge, the line that it is part of, or `NONE`. A labelled edge is never flipped. */
  label: Int32Array;
  /** For each triangle, 1 if it is outside the domain. */
  outside: Uint8Array;

  constructor(expectedVertices: number) {
    const capacity = Math.ceil(expectedVertices) + OUTER_VERTICES;
    this.x = new Float64Array(capacity);
    this.y = new Float64Array(capacity);
    this.outgoing = new Int32Array(capacity);
    this.origin = new Int32Array(6 * capacity);
    this.twin = new Int32Array(6 * capacity).fill(NONE, 0, 3);
    this.label = new Int32Array(6 * capacity).fill(NONE, 0, 3);
    this.outside = new Uint8Array(2 * capacity);
    this.setCorners(
      0,
      this.addVertex(-7.3, -4.1),
      this.addVertex(8.9, -4.7),
      this.addVertex(0.3, 9.7),
    );
  }

  /** Stores a point, which is not yet part of any triangle. */
  addVertex(x: number, y: number): number {
    if (this.vertexCount === this.x.length) this.grow();
    this.x[this.vertexCount] = x;
    this.y[this.vertexCount] = y;
    return this.vertexCount++;
  }

  /** The next half-edge counterclockwise that starts from the same vertex. */
  around(edge: number): number {
    return this.twin[previous(edge)];
  }

  /** The half-edge from `a` to `b`, or `NONE`. `a` must not be an outer vertex. */
  find(a: number, b: number): number {
    const first = this.outgoing[a];
    let edge = first;
    do {
      if (this.origin[next(edge)] === b) return edge;
      edge = this.around(edge);
    } while (edge !== first);
    return NONE;
  }

  /** The distance between two vertices. */
  distance(a: number, b: number): number {
    const dx = this.x[a] - this.x[b];
    const dy = this.y[a] - this.y[b];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The cosine of the angle at vertex `apex` between vertices `a` and `b`. */
  cosine(apex: number, a: number, b: number): number {
    const { x, y } = this;
    const dot = (x[a] - x[apex]) * (x[b] - x[apex]) + (y[a] - y[apex]) * (y[b] - y[apex]);
    return dot / (this.distance(apex, a) * this.distance(apex, b));
  }

  /** Twice the area between three vertices, positive if counterclockwise. The sign is exact. */
  area(a: number, b: number, c: number): number {
    const { x, y } = this;
    const left = (x[a] - x[c]) * (y[b] - y[c]);
    const right = (y[a] - y[c]) * (x[b] - x[c]);
    if (Math.abs(left - right) > UNCERTAIN * Math.abs(left + right)) return left - right;
    return orientation(x[a], y[a], x[b], y[b], x[c], y[c]);
  }

  /** Whether vertex `d` is strictly inside the circle through a triangle's corners. Exact. */
  inCircumcircle(triangle: number, d: number): boolean {
    const { x, y, origin } = this;
    const a = origin[3 * triangle];
    const b = origin[3 * triangle + 1];
    const c = origin[3 * triangle + 2];
    const ax = x[a] - x[d];
    const ay = y[a] - y[d];
    const bx = x[b] - x[d];
    const by = y[b] - y[d];
    const cx = x[c] - x[d];
    const cy = y[c] - y[d];
    const aa = ax * ax + ay * ay;
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const value = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    if (Math.abs(value) > UNCERTAIN * (aa * bb + bb * cc + cc * aa)) return value > 0;
    return inCircle(x[a], y[a], x[b], y[b], x[c], y[c], x[d], y[d]) > 0;
  }

  protected setCorners(triangle: number, a: number, b: number, c: number): void {
    const { origin, outgoing } = this;
    const edge = 3 * triangle;
    origin[edge] = a;
    origin[edge + 1] = b;
    origin[edge + 2] = c;
    outgoing[a] = edge;
    outgoing[b] = edge + 1;
    outgoing[c] = edge + 2;
  }

  protected link(edge: number, twin: number, label: number): void {
    this.twin[edge] = twin;
    this.label[edge] = label;
    if (twin === NONE) return;
    this.twin[twin] = edge;
    this.label[twin] = label;
  }

  private grow(): void {
    const doubled = <Items extends Float64Array | Int32Array | Uint8Array>(
      items: Items,
      Type: new (length: number) => Items,
    ) => {
      const larger = new Type(2 * items.length);
      larger.set(items);
      return larger;
    };
    this.x = doubled(this.x, Float64Array);
    this.y = doubled(this.y, Float64Array);
    this.outgoing = doubled(this.outgoing, Int32Array);
    this.origin = doubled(this.origin, Int32Array);
    this.twin = doubled(this.twin, Int32Array);
    this.label = doubled(this.label, Int32Array);
    this.outside = doubled(this.outside, Uint8Array);
  }
}
