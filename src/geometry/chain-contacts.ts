import { append } from "../support/index.js";
import { distance, type Point } from "./point.js";
import { distanceToSegment, SegmentIndex, type Segment } from "./segments.js";

/** How far, in tolerances, joining can plausibly carry two things apart. */
const DRIFT = 4;
/** A join waits if one of its vertices has just been joined to a third. */
const ATTEMPTS = 3;

/** A straight piece of a chain of vertices. */
export interface Link {
  readonly chain: number;
  readonly from: number;
  readonly to: number;
}

/** The links of all chains, in order. */
export function linksOf(chains: readonly (readonly number[])[]): Link[] {
  return chains.flatMap((vertices, chain) =>
    vertices.slice(1).map((to, i) => ({ chain, from: vertices[i], to })),
  );
}

/** A vertex of the chain `own` that started within the tolerance of the chain `other`. */
interface Contact {
  readonly vertex: number;
  readonly own: number;
  readonly other: number;
  attempts: number;
}

/**
 * Remembers which chains touched to within a tolerance before any vertex moved. A tip and its host
 * may each be drawn to something else, and a gap that was narrow enough to close then no longer is.
 */
export class ChainContacts {
  private readonly contacts: Contact[] = [];

  /** Chain 0 is an outline, whose corners never move. */
  constructor(
    chains: readonly (readonly number[])[],
    vertices: readonly Point[],
    private readonly tolerance: number,
  ) {
    const links = linksOf(chains);
    const segments = links.map(({ from, to }): Segment => [vertices[from], vertices[to]]);
    const index = new SegmentIndex(segments);
    for (let own = 1; own < chains.length; own++) {
      for (const vertex of chains[own]) {
        const point = vertices[vertex];
        const touched = index
          .near(point, point, tolerance)
          .filter(
            (i) => links[i].chain !== own && distanceToSegment(segments[i], point) <= tolerance,
          );
        for (const other of new Set(touched.map((i) => links[i].chain)))
          this.contacts.push({ vertex, own, other, attempts: 0 });
      }
    }
  }

  /** Where two such chains do not meet nearby: the vertex, and which of the links it should join. */
  takeLost(
    links: readonly Link[],
    vertices: readonly Point[],
    survivor: (vertex: number) => number,
  ): { vertex: number; link: number }[] {
    if (this.contacts.length === 0) return [];
    const segments = links.map(({ from, to }): Segment => [vertices[from], vertices[to]]);
    const index = new SegmentIndex(segments);
    const chainsAt = new Map<number, number[]>();
    for (const { chain, from, to } of links)
      for (const end of [from, to]) append(chainsAt, end, chain);
    const reach = DRIFT * this.tolerance;
    const pairs = new Set<string>();
    return this.contacts.flatMap((contact) => {
      const { own, other } = contact;
      const vertex = survivor(contact.vertex);
      const here = chainsAt.get(vertex);
      if (!here?.includes(own) || here.includes(other) || contact.attempts >= ATTEMPTS) return [];
      const point = vertices[vertex];
      const near = index.near(point, point, reach).filter((i) => links[i].chain === other);
      const isShared = (end: number) =>
        chainsAt.get(end)?.includes(own) && distance(vertices[end], point) <= reach;
      if (near.some((i) => isShared(links[i].from) || isShared(links[i].to))) return [];
      const gaps = near.map((i) => distanceToSegment(segments[i], point));
      const gap = Math.min(...gaps);
      // One join at a time between two chains, since it may well serve for the others.
      const pair = String([own, other].sort((a, b) => a - b));
      if (gap > reach || pairs.has(pair)) return [];
      pairs.add(pair);
      contact.attempts++;
      return [{ vertex, link: near[gaps.indexOf(gap)] }];
    });
  }
}
