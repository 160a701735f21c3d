import { DisjointSets } from "../support/index.js";

/** Links between nodes. The last two nodes are reservoirs, whose pressures are held. */
export interface AnchoringProblem {
  /** For each node, itself, or the reservoir that it is part of. */
  readonly reservoirOrSelf: Int32Array;
  /** The two nodes of each link. */
  readonly ends: ArrayLike<number>;
  readonly conductances: Float64Array;
  /** Conductances within this factor of each other are treated alike. It costs as many digits. */
  readonly bandRatio: number;
}

/**
 * Says for each node which other node its pressure is measured from.
 *
 * In a wide pool between narrow necks, pressures differ by less than double precision can tell, though
 * those differences drive all the flow. So clusters are formed, first by the links that conduct best,
 * and each cluster is measured from one of its own nodes: its anchor. The offsets are the unknowns,
 * and each has its own scale. Following anchors leads to a reservoir, unless the cluster touches neither.
 */
export class Anchors {
  /** For each node, its anchor, or itself if it has none. */
  readonly anchor: Int32Array;
  /** The first link found that joins one reservoir's cluster to the other's, or -1. */
  readonly bridge: number = -1;
  readonly #clusters: DisjointSets;

  constructor({ reservoirOrSelf, ends, conductances, bandRatio }: AnchoringProblem) {
    const firstReservoir = reservoirOrSelf.length - 2;
    const clusters = (this.#clusters = new DisjointSets(reservoirOrSelf.length));
    this.anchor = reservoirOrSelf.slice();
    this.anchor.forEach((keeper, node) => clusters.join(keeper, node));
    // The larger cluster keeps its anchor, so that most chains of anchors stay short.
    const sizes = new Float64Array(reservoirOrSelf.length).fill(1).fill(Infinity, firstReservoir);
    for (const band of bandsOf(conductances, bandRatio)) {
      const joined: number[] = [];
      for (const link of band) {
        const a = clusters.rootOf(ends[2 * link]);
        const b = clusters.rootOf(ends[2 * link + 1]);
        if (a === b) continue;
        if (a >= firstReservoir && b >= firstReservoir) {
          if (this.bridge < 0) this.bridge = link;
          continue;
        }
        const larger = sizes[a] >= sizes[b] ? a : b;
        const smaller = a + b - larger;
        clusters.join(larger, smaller);
        sizes[larger] += sizes[smaller];
        joined.push(smaller);
      }
      for (const node of joined) this.anchor[node] = clusters.rootOf(node);
    }
  }

  /** Whether a path leads from the node to a reservoir. */
  isHeld(node: number): boolean {
    return this.#clusters.rootOf(node) >= this.anchor.length - 2;
  }

  /** A node and its anchors, up to the one that has none. */
  chainOf(node: number): number[] {
    const chain = [node];
    for (let at = node; this.anchor[at] !== at;) chain.push((at = this.anchor[at]));
    return chain;
  }
}

/** The open links in groups of similar conductance, the greatest first. */
function bandsOf(conductances: Float64Array, ratio: number): number[][] {
  const greatest = Math.log(conductances.reduce((most, value) => Math.max(most, value), 0));
  const bands: number[][] = [];
  conductances.forEach((value, link) => {
    if (value === 0) return;
    (bands[Math.floor((greatest - Math.log(value)) / Math.log(ratio))] ??= []).push(link);
  });
  return Object.values(bands);
}
