import { jitter } from "./frame.js";
import { next, NONE, previous, triangleOf } from "./half-edges.js";
import type { Seeding } from "./seeding.js";
import { GRADING, type Sizes } from "./sizes.js";
import type { Triangulation } from "./triangulation.js";

/** The largest circumradius, in cell sizes. Edges then come out one cell size long on average. */
const MAX_RADIUS = 0.7431;
/** The largest ratio of circumradius to shortest edge, which is a least angle of 27 degrees. */
const MAX_RADIUS_PER_EDGE = 1.1013;
/** A vertex crowds an edge that it sees under an angle with this cosine, just over 90 degrees. */
const CROWDING = -0.0137;
/** The shortest edge of a line that may be split, in minimum sizes. */
const SHORTEST_SPLIT = 2.0137;

/**
 * Delaunay refinement (Ruppert 1995): a triangle that is too large or too thin gets a vertex at
 * its circumcentre, unless that crowds a line, which is then split instead. It ends however small
 * the input's angles, because no new vertex comes nearer than the minimum size to those it sees,
 * and no line is split into parts much shorter than that.
 */
export class Refinement {
  private readonly mesh: Triangulation;
  /** The edge length wanted at each vertex. */
  private readonly sizeAt: number[];
  private pending: number[] = [];
  private readonly cavity: number[] = [];

  constructor(
    private readonly seeding: Seeding,
    private readonly sizes: Sizes,
    private readonly isFracture: (label: number) => boolean,
  ) {
    this.mesh = seeding.mesh;
    const { label, origin, vertexCount, triangleCount } = this.mesh;
    this.sizeAt = Array<number>(vertexCount).fill(sizes.rock);
    if (sizes.fracture === sizes.rock) return;
    for (let edge = 0; edge < 3 * triangleCount; edge++) {
      if (label[edge] !== NONE && isFracture(label[edge]))
        this.sizeAt[origin[edge]] = sizes.fracture;
    }
  }

  /** Refines until done, or returns false once there are more than `maxTriangles`. */
  run(maxTriangles: number): boolean {
    const { mesh } = this;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      if (this.isPoor(triangle)) this.pending.push(triangle);
    }
    while (this.pending.length > 0) {
      const batch = this.pending;
      this.pending = [];
      for (const triangle of batch) {
        if (!this.isPoor(triangle)) continue;
        if (mesh.triangleCount > maxTriangles) return false;
        this.improve(triangle);
      }
    }
    return true;
  }

  private isPoor(triangle: number): boolean {
    const { mesh, sizeAt } = this;
    if (mesh.outside[triangle]) return false;
    const edge = 3 * triangle;
    const a = mesh.origin[edge];
    const b = mesh.origin[edge + 1];
    const c = mesh.origin[edge + 2];
    const bx = mesh.x[b] - mesh.x[a];
    const by = mesh.y[b] - mesh.y[a];
    const cx = mesh.x[c] - mesh.x[a];
    const cy = mesh.y[c] - mesh.y[a];
    const ab = Math.sqrt(bx * bx + by * by);
    const bc = Math.sqrt((cx - bx) * (cx - bx) + (cy - by) * (cy - by));
    const ca = Math.sqrt(cx * cx + cy * cy);
    const radius = (ab * bc * ca) / (2 * Math.abs(bx * cy - by * cx));
    const size = Math.min(sizeAt[a], sizeAt[b], sizeAt[c]) + GRADING * radius;
    if (radius > MAX_RADIUS * Math.min(size, this.sizes.rock)) return true;
    const shortest = Math.min(ab, bc, ca);
    if (radius <= MAX_RADIUS_PER_EDGE * shortest || radius <= this.sizes.min) return false;
    // An angle between two lines is given, and no new vertex can widen it.
    const base = edge + (shortest === ab ? 0 : shortest === bc ? 1 : 2);
    return mesh.label[next(base)] === NONE || mesh.label[previous(base)] === NONE;
  }

  private improve(triangle: number): void {
    const { mesh } = this;
    const centre = this.addCircumcentre(triangle);
    const { home, crowded } = this.explore(triangle, centre);
    if (crowded.length === 0 && home !== NONE) {
      mesh.insertInto(home, centre);
      return this.adopt(centre, this.sizes.rock);
    }
    mesh.vertexCount--;
    if (crowded.some((edge) => this.splitLine(edge))) this.pending.push(triangle);
  }

  private addCircumcentre(triangle: number): number {
    const { x, y, origin } = this.mesh;
    const a = origin[3 * triangle];
    const b = origin[3 * triangle + 1];
    const c = origin[3 * triangle + 2];
    const bx = x[b] - x[a];
    const by = y[b] - y[a];
    const cx = x[c] - x[a];
    const cy = y[c] - y[a];
    const scale = 0.5 / this.mesh.area(a, b, c);
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const dx = scale * (cy * bb - by * cc);
    const dy = scale * (bx * cc - cx * bb);
    const outwards = 1 + jitter(this.mesh.vertexCount);
    const sideways = jitter(-this.mesh.vertexCount);
    return this.mesh.addVertex(
      x[a] + outwards * dx - sideways * dy,
      y[a] + outwards * dy + sideways * dx,
    );
  }

  /** Among the triangles a vertex would replace: the one holding it, and the lines it would crowd. */
  private explore(start: number, vertex: number): { home: number; crowded: number[] } {
    const { mesh, cavity } = this;
    const { origin, twin, label } = mesh;
    const crowded: number[] = [];
    let home = NONE;
    cavity.length = 0;
    cavity.push(start);
    for (const triangle of cavity) {
      let holdsVertex = true;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const a = origin[edge];
        const b = origin[next(edge)];
        const side = mesh.area(a, b, vertex);
        if (side < 0) holdsVertex = false;
        const neighbour = triangleOf(twin[edge]);
        if (label[edge] !== NONE) {
          if (side <= 0 || mesh.cosine(vertex, a, b) < CROWDING) crowded.push(edge);
        } else if (!cavity.includes(neighbour) && mesh.inCircumcircle(neighbour, vertex)) {
          cavity.push(neighbour);
        }
      }
      if (holdsVertex) home = triangle;
    }
    return { home, crowded };
  }

  private splitLine(edge: number): boolean {
    const { mesh, sizes } = this;
    const [a, b] = [mesh.origin[edge], mesh.origin[next(edge)]];
    const length = mesh.distance(a, b);
    if (length < SHORTEST_SPLIT * sizes.min) return false;
    // Lines that leave one point are split at the same distances from it, so that their vertices
    // face each other and do not crowd each other in turn.
    const shell = sizes.fracture * 2 ** Math.round(Math.log2(length / 2 / sizes.fracture));
    const [fromA, fromB] = [this.seeding.given.has(a), this.seeding.given.has(b)];
    const fraction = fromA === fromB ? 0.5 : fromA ? shell / length : 1 - shell / length;
    const size = this.isFracture(mesh.label[edge]) ? sizes.fracture : sizes.rock;
    const vertex = mesh.splitEdgeAt(edge, fraction + jitter(mesh.vertexCount));
    if (vertex !== NONE) this.adopt(vertex, size);
    return vertex !== NONE;
  }

  /** Grades the sizes around a new vertex, and queues its triangles. */
  private adopt(vertex: number, ownSize: number): void {
    const { mesh, sizeAt } = this;
    const first = mesh.outgoing[vertex];
    let size = ownSize;
    let edge = first;
    do {
      const neighbour = mesh.origin[next(edge)];
      size = Math.min(size, sizeAt[neighbour] + GRADING * mesh.distance(vertex, neighbour));
      this.pending.push(triangleOf(edge));
      edge = mesh.around(edge);
    } while (edge !== first);
    sizeAt[vertex] = size;
    do {
      const neighbour = mesh.origin[next(edge)];
      const graded = size + GRADING * mesh.distance(vertex, neighbour);
      sizeAt[neighbour] = Math.min(sizeAt[neighbour], graded);
      edge = mesh.around(edge);
    } while (edge !== first);
  }
}
