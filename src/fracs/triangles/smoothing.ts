import { next, NONE, OUTER_VERTICES, previous } from "./half-edges.js";
import type { Seeding } from "./seeding.js";
import { lineEdges } from "./touch-up.js";
import type { Triangulation } from "./triangulation.js";

const SWEEPS = 4;
/** A step shorter than this, relative to the edges around the vertex, is not worth taking. */
const SETTLED = 0.0237;
/** A vertex may move if its worst triangle improves, or has at least this quality afterwards. */
const GOOD_QUALITY = 0.8713;

/**
 * Moves vertices that are on no line towards the middle of their neighbours, flipping edges as it
 * goes. The lattice is visited only as far as the disturbance from the lines spreads.
 */
export class Smoothing {
  private readonly mesh: Triangulation;
  private readonly fixed: Uint8Array;
  private readonly unsettled: Uint8Array;
  /** The neighbours of the current vertex, counterclockwise, with the first repeated last. */
  private readonly ring: number[] = [];
  private ringSize = 0;
  private readonly suspects: number[] = [];

  constructor({ mesh, latticeStart, latticeEnd }: Seeding) {
    this.mesh = mesh;
    this.fixed = new Uint8Array(mesh.vertexCount).fill(1, 0, OUTER_VERTICES);
    this.unsettled = new Uint8Array(mesh.vertexCount);
    for (const edge of lineEdges(mesh)) this.fixed[mesh.origin[edge]] = 1;
    for (let vertex = OUTER_VERTICES; vertex < latticeStart; vertex++) this.disturb(vertex);
    for (let vertex = latticeEnd; vertex < mesh.vertexCount; vertex++) this.disturb(vertex);
  }

  run(): void {
    const { mesh, fixed, unsettled } = this;
    const mayFlip = (edge: number) => !this.wouldFillCorner(edge);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
        if (fixed[vertex] || !unsettled[vertex]) continue;
        unsettled[vertex] = 0;
        if (this.relax(vertex)) mesh.restoreDelaunay(this.suspects, mayFlip);
      }
    }
  }

  private disturb(vertex: number): void {
    this.collectRing(vertex);
    this.unsettled[vertex] = 1;
    for (let i = 0; i < this.ringSize; i++) this.unsettled[this.ring[i]] = 1;
  }

  private collectRing(vertex: number): void {
    const { mesh, ring } = this;
    const first = mesh.outgoing[vertex];
    let size = 0;
    let edge = first;
    do {
      ring[size++] = mesh.origin[next(edge)];
      edge = mesh.around(edge);
    } while (edge !== first);
    ring[size] = ring[0];
    this.ringSize = size;
  }

  private relax(vertex: number): boolean {
    this.collectRing(vertex);
    const { mesh, ring, ringSize } = this;
    const { x, y } = mesh;
    const oldX = x[vertex];
    const oldY = y[vertex];
    let stepX = 0;
    let stepY = 0;
    let meanSquare = 0;
    for (let i = 0; i < ringSize; i++) {
      const dx = x[ring[i]] - oldX;
      const dy = y[ring[i]] - oldY;
      stepX += dx / ringSize;
      stepY += dy / ringSize;
      meanSquare += (dx * dx + dy * dy) / ringSize;
    }
    if (stepX * stepX + stepY * stepY < SETTLED * SETTLED * meanSquare) return false;
    const required = Math.min(1.0013 * this.worstQuality(vertex) + 1e-9, GOOD_QUALITY);
    for (let share = 1; share > 0.2; share /= 2) {
      x[vertex] = oldX + share * stepX;
      y[vertex] = oldY + share * stepY;
      if (this.worstQuality(vertex) < required) continue;
      for (let i = 0, edge = mesh.outgoing[vertex]; i < ringSize; i++, edge = mesh.around(edge)) {
        this.unsettled[ring[i]] = 1;
        this.suspects.push(edge, next(edge));
      }
      return true;
    }
    x[vertex] = oldX;
    y[vertex] = oldY;
    return false;
  }

  /** Area over squared edge lengths: 1 for an equilateral triangle, negative for one turned over. */
  private worstQuality(vertex: number): number {
    const { ring, ringSize } = this;
    const { x, y } = this.mesh;
    let worst = Infinity;
    for (let i = 0; i < ringSize; i++) {
      const ax = x[ring[i]] - x[vertex];
      const ay = y[ring[i]] - y[vertex];
      const bx = x[ring[i + 1]] - x[vertex];
      const by = y[ring[i + 1]] - y[vertex];
      const squares = ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by;
      worst = Math.min(worst, (ax * by - ay * bx) / squares);
    }
    return Math.sqrt(3) * worst;
  }

  private wouldFillCorner(edge: number): boolean {
    const { label, twin } = this.mesh;
    const isBetweenLines = (side: number) =>
      label[previous(side)] !== NONE && label[next(twin[side])] !== NONE;
    return isBetweenLines(edge) || isBetweenLines(twin[edge]);
  }
}
