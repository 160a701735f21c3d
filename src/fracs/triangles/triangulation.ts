import { HalfEdges, next, NONE, previous, triangleOf } from "./half-edges.js";

/**
 * A vertex this close to an edge, relative to its length, splits the edge. The outcome is then the
 * same whichever side round-off puts it on.
 */
const ON_EDGE = 1.37e-4;

/** A constrained Delaunay triangulation, kept so by edge flips as vertices are inserted. */
export class Triangulation extends HalfEdges {
  /** Half-edges that may not be Delaunay. */
  private readonly suspects: number[] = [];
  private lastTriangle = 0;

  /** Inserts a stored vertex. Only for use before any edge is labelled; fast if near the last. */
  insert(vertex: number): void {
    const { origin, twin } = this;
    let edge = 3 * this.lastTriangle;
    // Crossing any edge that has the vertex behind it cannot cycle in a Delaunay triangulation.
    for (let unchecked = 3; unchecked > 0;) {
      const following = next(edge);
      if (this.area(origin[edge], origin[following], vertex) < 0) {
        edge = next(twin[edge]);
        unchecked = 2;
      } else {
        edge = following;
        unchecked--;
      }
    }
    this.insertInto(triangleOf(edge), vertex);
    this.lastTriangle = triangleOf(this.outgoing[vertex]);
  }

  /** Inserts a stored vertex into the triangle that holds it, possibly on an unlabelled edge. */
  insertInto(triangle: number, vertex: number): void {
    const { origin, x, y } = this;
    let nearest = NONE;
    let least = ON_EDGE;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const a = origin[edge];
      const b = origin[next(edge)];
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      const area = dx * (y[vertex] - y[a]) - dy * (x[vertex] - x[a]);
      if (area > least * (dx * dx + dy * dy) || this.label[edge] !== NONE) continue;
      least = area / (dx * dx + dy * dy);
      nearest = Math.min(edge, this.twin[edge]);
    }
    if (nearest !== NONE && this.splitEdge(nearest, vertex)) return;
    this.splitTriangle(triangle, vertex);
  }

  /** Splits an edge at a stored vertex, unless that would turn a triangle over. */
  splitEdge(edge: number, vertex: number): boolean {
    const { origin, twin, label, outside } = this;
    const opposite = twin[edge];
    const a = origin[edge];
    const b = origin[opposite];
    const p = origin[previous(edge)];
    const q = origin[previous(opposite)];
    if (this.area(b, p, vertex) <= 0 || this.area(p, a, vertex) <= 0) return false;
    if (this.area(a, q, vertex) <= 0 || this.area(q, b, vertex) <= 0) return false;
    const line = label[edge];
    const bp = twin[next(edge)];
    const pa = twin[previous(edge)];
    const aq = twin[next(opposite)];
    const qb = twin[previous(opposite)];
    const first = triangleOf(edge);
    const second = this.triangleCount++;
    const third = triangleOf(opposite);
    const fourth = this.triangleCount++;
    outside[second] = outside[first];
    outside[fourth] = outside[third];
    this.setFan(first, b, p, vertex, bp);
    this.setFan(second, p, a, vertex, pa);
    this.setFan(third, a, q, vertex, aq);
    this.setFan(fourth, q, b, vertex, qb);
    this.link(3 * first + 1, 3 * second + 2, NONE);
    this.link(3 * second + 1, 3 * third + 2, line);
    this.link(3 * third + 1, 3 * fourth + 2, NONE);
    this.link(3 * fourth + 1, 3 * first + 2, line);
    this.suspects.push(3 * first, 3 * second, 3 * third, 3 * fourth);
    this.flipAroundNewVertex();
    return true;
  }

  /** Splits an edge a `fraction` of the way along; returns the new vertex, or `NONE` if it cannot. */
  splitEdgeAt(edge: number, fraction: number): number {
    const { x, y, origin } = this;
    const a = origin[edge];
    const b = origin[next(edge)];
    const vertex = this.addVertex(x[a] + fraction * (x[b] - x[a]), y[a] + fraction * (y[b] - y[a]));
    if (this.splitEdge(edge, vertex)) return vertex;
    this.vertexCount--;
    return NONE;
  }

  /**
   * Swaps an edge for the other diagonal of its two triangles, which must form a convex shape.
   * Each then has the corner that faced `edge` as its last.
   */
  flip(edge: number): void {
    const { origin, twin } = this;
    const opposite = twin[edge];
    const a = origin[edge];
    const b = origin[opposite];
    const p = origin[previous(edge)];
    const q = origin[previous(opposite)];
    const bp = twin[next(edge)];
    const pa = twin[previous(edge)];
    const aq = twin[next(opposite)];
    const qb = twin[previous(opposite)];
    const first = triangleOf(edge);
    const second = triangleOf(opposite);
    this.setFan(first, a, q, p, aq);
    this.setFan(second, q, b, p, qb);
    this.attach(3 * first + 2, pa);
    this.attach(3 * second + 1, bp);
    this.link(3 * first + 1, 3 * second + 2, NONE);
  }

  /** Makes an edge part of a line. */
  setLabel(edge: number, label: number): void {
    this.link(edge, this.twin[edge], label);
  }

  /** Flips until `edges`, which it empties, and all they affect are Delaunay or may not flip. */
  restoreDelaunay(edges: number[], mayFlip?: (edge: number) => boolean): void {
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (this.isDelaunay(edge) || mayFlip?.(edge) === false) continue;
      const first = 3 * triangleOf(edge);
      const second = 3 * triangleOf(this.twin[edge]);
      this.flip(edge);
      edges.push(first, first + 2, second, second + 1);
    }
  }

  private isDelaunay(edge: number): boolean {
    const opposite = this.twin[edge];
    if (opposite === NONE || this.label[edge] !== NONE) return true;
    return !this.inCircumcircle(triangleOf(edge), this.origin[previous(opposite)]);
  }

  private splitTriangle(first: number, vertex: number): void {
    const { origin, twin, outside } = this;
    const edge = 3 * first;
    const a = origin[edge];
    const b = origin[edge + 1];
    const c = origin[edge + 2];
    const second = this.triangleCount++;
    const third = this.triangleCount++;
    outside[second] = outside[third] = outside[first];
    this.setFan(second, b, c, vertex, twin[edge + 1]);
    this.setFan(third, c, a, vertex, twin[edge + 2]);
    this.setCorners(first, a, b, vertex);
    this.link(edge + 1, 3 * second + 2, NONE);
    this.link(3 * second + 1, 3 * third + 2, NONE);
    this.link(3 * third + 1, edge + 2, NONE);
    this.suspects.push(edge, 3 * second, 3 * third);
    this.flipAroundNewVertex();
  }

  /** Only edges facing a new vertex can be wrong, and each is the first of its triangle. */
  private flipAroundNewVertex(): void {
    const { suspects } = this;
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      if (this.isDelaunay(edge)) continue;
      suspects.push(edge, 3 * triangleOf(this.twin[edge]));
      this.flip(edge);
    }
  }

  private setFan(triangle: number, a: number, b: number, hub: number, beyond: number): void {
    this.setCorners(triangle, a, b, hub);
    this.attach(3 * triangle, beyond);
  }

  private attach(edge: number, beyond: number): void {
    this.link(edge, beyond, beyond === NONE ? NONE : this.label[beyond]);
  }
}
