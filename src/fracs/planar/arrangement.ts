import {
  crossingPoint,
  distance,
  distanceToSegment,
  formatPoint,
  nearestFraction,
  pointAlong,
  SegmentIndex,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import { InputError } from "../../support/index.js";
import { metres } from "../wording.js";
import { append } from "./planar-graph.js";

/** A point of a chain that was moved by more than round-off. */
export interface Move {
  readonly chain: number;
  readonly from: Point;
  readonly to: Point;
}

/** How firmly a vertex is held. Of two that are joined, the looser one moves. */
const FREE = 0;
const ON_LINE = 1;
const ON_BOUNDARY = 2;
const CORNER = 3;

/** Joining features can bring others within reach, but real maps settle in a few rounds. */
const MAX_ROUNDS = 100;

interface Link {
  readonly chain: number;
  readonly from: number;
  readonly to: number;
}

/**
 * Polylines cut at their crossings and joined where they come within a tolerance, until any two
 * straight links either coincide, share an end or keep clear of each other.
 */
export class Arrangement {
  readonly vertices: Point[] = [];
  /** The vertices along each polyline. Chain 0 is the domain's outline. */
  chains: number[][];
  readonly moves: Move[] = [];
  private readonly hold: number[] = [];
  /** The chain that each vertex came from. */
  private readonly source: number[] = [];
  /** Vertices to be replaced by another when the current step ends. */
  private readonly replacements = new Map<number, number>();
  private lastChange: Point;

  /** Polylines from `firstYielding` on give way to earlier ones rather than move them. */
  constructor(
    outline: readonly Point[],
    polylines: readonly (readonly Point[])[],
    private readonly firstYielding: number,
    private readonly tolerance: number,
    private readonly roundOff: number,
  ) {
    this.lastChange = outline[0];
    this.chains = [outline, ...polylines].map((points, chain) =>
      points.map((point) => this.addVertex(point, chain, chain === 0 ? CORNER : FREE)),
    );
    this.chains[0].push(0);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.joinCloseVertices();
      if (!this.joinVerticesToLinks() && !this.cutAtCrossings()) return;
    }
    throw new InputError(
      `The lines near ${formatPoint(this.lastChange)} are too tangled to join with a tolerance of ${metres(tolerance)}. Choose another tolerance.`,
    );
  }

  private addVertex(point: Point, chain: number, hold: number): number {
    this.hold.push(hold);
    this.source.push(chain);
    return this.vertices.push(point) - 1;
  }

  private usedVertices(): number[] {
    const used = new Uint8Array(this.vertices.length);
    for (const chain of this.chains) for (const vertex of chain) used[vertex] = 1;
    return [...used.keys()].filter((vertex) => used[vertex]);
  }

  private links(): Link[] {
    return this.chains.flatMap((vertices, chain) =>
      vertices.slice(1).map((to, i) => ({ chain, from: vertices[i], to })),
    );
  }

  private segment({ from, to }: Link): Segment {
    return [this.vertices[from], this.vertices[to]];
  }

  private record(chain: number, from: Point, to: Point): void {
    this.lastChange = to;
    if (distance(from, to) > this.roundOff) this.moves.push({ chain, from, to });
  }

  /** Negative if vertex `a` stays put when joined to `b`. */
  private precedence(a: number, b: number): number {
    const yields = (v: number) =>
      Number(this.hold[v] < ON_BOUNDARY && this.source[v] > this.firstYielding);
    return yields(a) - yields(b) || this.hold[b] - this.hold[a] || a - b;
  }

  private join(a: number, b: number): boolean {
    const [kept, lost] = this.precedence(a, b) < 0 ? [a, b] : [b, a];
    if (this.hold[lost] === CORNER) return false;
    if (this.replacements.has(kept) || this.replacements.has(lost)) return false;
    this.replacements.set(lost, kept);
    return true;
  }

  private joinCloseVertices(): void {
    const used = this.usedVertices().sort((a, b) => this.precedence(a, b));
    const points = used.map((vertex) => this.vertices[vertex]);
    const index = new SegmentIndex(points.map((point) => [point, point]));
    points.forEach((point, i) => {
      if (this.replacements.has(used[i])) return;
      for (const j of index.near(point, point, this.tolerance)) {
        if (j > i && distance(point, points[j]) <= this.tolerance) this.join(used[i], used[j]);
      }
    });
    this.applyReplacements();
  }

  private applyReplacements(): void {
    if (this.replacements.size === 0) return;
    this.chains = this.chains.map((vertices, chain) =>
      vertices
        .map((vertex) => {
          let kept = vertex;
          for (let next; (next = this.replacements.get(kept)) !== undefined;) kept = next;
          if (kept !== vertex) this.record(chain, this.vertices[vertex], this.vertices[kept]);
          return kept;
        })
        .filter((vertex, i, all) => i === 0 || vertex !== all[i - 1]),
    );
    this.replacements.clear();
  }

  private joinVerticesToLinks(): boolean {
    const links = this.links();
    const index = new SegmentIndex(links.map((link) => this.segment(link)));
    const cuts = new Map<number, number[]>();
    const moved = new Map<number, Point>();
    for (const vertex of this.usedVertices()) {
      const start = this.vertices[vertex];
      for (const i of index.near(start, start, this.tolerance)) {
        if (this.joinVertexToLink(vertex, links[i])) append(cuts, i, vertex);
      }
      if (this.vertices[vertex] !== start) moved.set(vertex, start);
    }
    this.chains.forEach((vertices, chain) => {
      for (const vertex of vertices) {
        const start = moved.get(vertex);
        if (start) this.record(chain, start, this.vertices[vertex]);
      }
    });
    const changed = cuts.size > 0 || this.replacements.size > 0;
    this.applyCuts(links, cuts);
    this.applyReplacements();
    return changed;
  }

  /** Whether the link is to pass through the vertex, which is moved onto it if it is loose. */
  private joinVertexToLink(vertex: number, link: Link): boolean {
    if (vertex === link.from || vertex === link.to) return false;
    const [point, segment] = [this.vertices[vertex], this.segment(link)];
    const gap = distanceToSegment(segment, point);
    const onOutline = link.chain === 0;
    if (gap > this.tolerance || (onOutline && this.hold[vertex] === CORNER)) return false;
    const [toStart, toEnd] = segment.map((end) => distance(end, point));
    // A detour whose legs are no shorter than the link could be taken back and forth for ever.
    if (Math.hypot(toStart, toEnd) >= distance(...segment)) {
      this.join(vertex, toStart < toEnd ? link.from : link.to);
      return false;
    }
    const foot = pointAlong(segment, nearestFraction(segment, point));
    const linkYields = link.chain > this.firstYielding && this.source[vertex] <= this.firstYielding;
    const hold = onOutline ? ON_BOUNDARY : ON_LINE;
    if (this.hold[vertex] >= hold || linkYields) {
      this.record(link.chain, foot, point);
      return true;
    }
    const alongAxis = segment[0].some((value, axis) => value === segment[1][axis]);
    if (gap > this.roundOff) this.vertices[vertex] = foot;
    else if (onOutline && alongAxis && gap > 0) this.vertices[vertex] = foot;
    this.hold[vertex] = hold;
    return true;
  }

  private cutAtCrossings(): boolean {
    const links = this.links();
    const segments = links.map((link) => this.segment(link));
    const index = new SegmentIndex(segments);
    const cuts = new Map<number, number[]>();
    segments.forEach((segment, i) => {
      for (const j of index.near(...segment, 0)) {
        const crossing = j > i && crossingPoint(segment, segments[j]);
        if (!crossing) continue;
        const { chain } = links[i];
        const vertex = this.addVertex(crossing, chain, chain === 0 ? ON_BOUNDARY : ON_LINE);
        append(cuts, i, vertex);
        append(cuts, j, vertex);
        this.lastChange = crossing;
      }
    });
    this.applyCuts(links, cuts);
    return cuts.size > 0;
  }

  private applyCuts(links: readonly Link[], cuts: ReadonlyMap<number, number[]>): void {
    if (cuts.size === 0) return;
    this.chains = this.chains.map((vertices) => [vertices[0]]);
    links.forEach((link, i) => {
      const along = (vertex: number) => nearestFraction(this.segment(link), this.vertices[vertex]);
      const chain = this.chains[link.chain];
      for (const vertex of cuts.get(i)?.sort((a, b) => along(a) - along(b)) ?? []) {
        chain.push(vertex);
      }
      chain.push(link.to);
    });
  }
}
