import { append, InputError } from "../support/index.js";
import { ChainContacts, linksOf, type Link } from "./chain-contacts.js";
import { chainMoves, type Move } from "./chain-moves.js";
import { distance, formatPoint, type Point } from "./point.js";
import {
  crossingPoint,
  distanceToSegment,
  nearestFraction,
  pointAlong,
  SegmentIndex,
  type Segment,
} from "./segments.js";

/** How firmly a vertex is held. Of two that are joined, the looser one moves. */
const FREE = 0;
const ON_LINE = 1;
const ON_BOUNDARY = 2;
const CORNER = 3;

/** Joining features can bring others within reach, but real maps settle in a few rounds. */
const MAX_ROUNDS = 100;

/**
 * Polylines cut at their crossings and joined where they come within a tolerance, until any two
 * straight links either coincide, share an end or keep clear of each other.
 */
export class Arrangement {
  readonly vertices: Point[] = [];
  /** The vertices along each polyline. Chain 0 is the domain's outline. */
  chains: number[][];
  /** The points as given, and the vertex that each started as. */
  private readonly given: { point: Point; vertex: number }[][];
  private readonly hold: number[] = [];
  /** The chain that each vertex came from. */
  private readonly source: number[] = [];
  /** For each vertex that was joined to another, the one that stayed. */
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
    this.given = [outline, ...polylines].map((points, chain) =>
      points.map((point) => ({
        point,
        vertex: this.addVertex(point, chain, chain === 0 ? CORNER : FREE),
      })),
    );
    this.given[0].push(this.given[0][0]);
    this.chains = this.given.map((points) => points.map(({ vertex }) => vertex));
    const contacts = new ChainContacts(
      this.chains.slice(0, firstYielding + 1),
      this.vertices,
      tolerance,
    );
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.joinCloseVertices();
      if (!this.joinVerticesToLinks() && !this.cutAtCrossings() && !this.restore(contacts)) return;
    }
    throw new InputError(
      `The lines near ${formatPoint(this.lastChange)} are too tangled to join with a tolerance of ${Number(tolerance.toPrecision(3))} m. Choose another tolerance.`,
    );
  }

  /** Where a chain's own points went, and where it was bent between them to meet something. */
  moves(chain: number): Move[] {
    const given = this.given[chain].map(({ point, vertex }) => ({
      point,
      vertex: this.survivor(vertex),
    }));
    return chainMoves(given, this.chains[chain], this.vertices, this.roundOff);
  }

  private survivor(vertex: number): number {
    const replacement = this.replacements.get(vertex);
    return replacement === undefined ? vertex : this.survivor(replacement);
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

  private segment({ from, to }: Link): Segment {
    return [this.vertices[from], this.vertices[to]];
  }

  /** Negative if vertex `a` stays put when joined to `b`. */
  private precedence(a: number, b: number): number {
    const yields = (v: number) =>
      Number(this.hold[v] < ON_BOUNDARY && this.source[v] > this.firstYielding);
    return yields(a) - yields(b) || this.hold[b] - this.hold[a] || a - b;
  }

  private join(a: number, b: number): void {
    const [kept, lost] = this.precedence(a, b) < 0 ? [a, b] : [b, a];
    if (this.hold[lost] === CORNER) return;
    if (!this.replacements.has(kept) && !this.replacements.has(lost))
      this.replacements.set(lost, kept);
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
    this.chains = this.chains.map((vertices) =>
      vertices
        .map((vertex) => this.survivor(vertex))
        .filter((vertex, i, all) => i === 0 || vertex !== all[i - 1]),
    );
  }

  private joinVerticesToLinks(): boolean {
    const links = linksOf(this.chains);
    const index = new SegmentIndex(links.map((link) => this.segment(link)));
    const cuts = new Map<number, number[]>();
    const joinedBefore = this.replacements.size;
    for (const vertex of this.usedVertices()) {
      const start = this.vertices[vertex];
      for (const i of index.near(start, start, this.tolerance)) {
        if (this.joinVertexToLink(vertex, links[i])) append(cuts, i, vertex);
      }
    }
    if (cuts.size === 0 && this.replacements.size === joinedBefore) return false;
    this.applyCuts(links, cuts);
    this.applyReplacements();
    return true;
  }

  /** Joins again what was within the tolerance at first, but was drawn apart by other joins. */
  private restore(contacts: ChainContacts): boolean {
    const links = linksOf(this.chains);
    const lost = contacts.takeLost(links, this.vertices, (vertex) => this.survivor(vertex));
    const cuts = new Map<number, number[]>();
    for (const { vertex, link } of lost) {
      if (cuts.get(link)?.includes(vertex)) continue;
      if (this.joinVertexToLink(vertex, links[link], Infinity)) append(cuts, link, vertex);
    }
    this.applyCuts(links, cuts);
    this.applyReplacements();
    return lost.length > 0;
  }

  /** Whether the link is to pass through the vertex, which is moved onto it if it is loose. */
  private joinVertexToLink(vertex: number, link: Link, reach = this.tolerance): boolean {
    if (vertex === link.from || vertex === link.to || this.replacements.has(vertex)) return false;
    const [point, segment] = [this.vertices[vertex], this.segment(link)];
    const gap = distanceToSegment(segment, point);
    const onOutline = link.chain === 0;
    if (gap > reach || (onOutline && this.hold[vertex] === CORNER)) return false;
    const [toStart, toEnd] = segment.map((end) => distance(end, point));
    // A detour whose legs are no shorter than the link could be taken back and forth for ever.
    if (Math.hypot(toStart, toEnd) >= distance(...segment)) {
      this.join(vertex, toStart < toEnd ? link.from : link.to);
      return false;
    }
    const linkYields = link.chain > this.firstYielding && this.source[vertex] <= this.firstYielding;
    const hold = onOutline ? ON_BOUNDARY : ON_LINE;
    if (this.hold[vertex] >= hold || linkYields) return true;
    const alongAxis = segment[0].some((value, axis) => value === segment[1][axis]);
    // Points on the side of a box get its exact coordinate; elsewhere round-off is left alone.
    if (gap > (onOutline && alongAxis ? 0 : this.roundOff)) {
      this.vertices[vertex] = pointAlong(segment, nearestFraction(segment, point));
    }
    this.hold[vertex] = hold;
    return true;
  }

  private cutAtCrossings(): boolean {
    const links = linksOf(this.chains);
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
        this.lastChange = this.vertices[vertex];
      }
      chain.push(link.to);
    });
  }
}
