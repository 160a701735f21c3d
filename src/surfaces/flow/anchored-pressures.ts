import { DisjointSets } from "../../support/index.js";
import type { Conductors } from "./conductors.js";

/** Conductances within this factor of each other are treated alike. It costs as many digits. */
const BAND_RATIO = 1e6;

/**
 * Writes each node's pressure as an offset from that of another node, its anchor.
 *
 * In a wide pool between narrow necks, pressures differ by less than double precision can tell, though
 * those differences carry all the flow. So clusters are formed, first by the links that conduct best,
 * and each is measured from one of its own nodes. Following anchors leads to a reservoir, unless the
 * cluster touches neither.
 */
export class AnchoredPressures {
  /** Whether any path joins the inlet to the outlet. */
  readonly percolates: boolean = false;
  /** The nodes whose offsets add up to the drop that was last expanded, and their signs. */
  readonly terms: number[] = [];
  readonly signs: number[] = [];
  /** For each node, its anchor, or -1. */
  readonly #anchors: Int32Array;
  /** The number of anchors above each node. */
  readonly #depths: Uint8Array;
  readonly #clusters: DisjointSets;

  constructor(private readonly network: Conductors) {
    const { nodeCount, ends, conductances } = network;
    const anchors = (this.#anchors = new Int32Array(nodeCount + 2).fill(-1));
    const clusters = (this.#clusters = new DisjointSets(nodeCount + 2));
    // The larger cluster keeps its anchor, so that most chains of anchors stay short.
    const sizes = new Float64Array(nodeCount + 2).fill(1).fill(Infinity, nodeCount);
    for (const band of bandsOf(conductances)) {
      const joined: number[] = [];
      for (const link of band) {
        const a = clusters.rootOf(ends[2 * link]);
        const b = clusters.rootOf(ends[2 * link + 1]);
        if (a === b) continue;
        if (a >= nodeCount && b >= nodeCount) {
          this.percolates = true;
          continue;
        }
        const larger = sizes[a] >= sizes[b] ? a : b;
        const smaller = a + b - larger;
        clusters.join(larger, smaller);
        sizes[larger] += sizes[smaller];
        joined.push(smaller);
      }
      for (const node of joined) anchors[node] = clusters.rootOf(node);
    }
    this.#depths = new Uint8Array(nodeCount + 2).map((_, node) => {
      let depth = 0;
      for (let at = anchors[node]; at >= 0; at = anchors[at]) depth++;
      return depth;
    });
  }

  /** Whether a path leads from the node to a reservoir. */
  isHeld(node: number): boolean {
    return this.#clusters.rootOf(node) >= this.network.nodeCount;
  }

  /** NaN for a node that is not held. */
  pressureAt(node: number, offsets: Float64Array): number {
    if (!this.isHeld(node)) return NaN;
    let sum = 0;
    for (let at = node; at >= 0; at = this.#anchors[at]) sum += offsets[at];
    return sum;
  }

  /**
   * Sets the first `terms` and `signs` to the drop along a link, and says how many they are: none if
   * it cannot flow. Anchors that both ends share are left out, so they cancel exactly.
   */
  expand(link: number): number {
    const { ends, conductances } = this.network;
    let up = ends[2 * link];
    let down = ends[2 * link + 1];
    if (conductances[link] === 0 || !this.isHeld(up)) return 0;
    let count = 0;
    while (up !== down) {
      const isUp = down < 0 || (up >= 0 && this.#depths[up] >= this.#depths[down]);
      this.terms[count] = isUp ? up : down;
      this.signs[count++] = isUp ? 1 : -1;
      if (isUp) up = this.#anchors[up];
      else down = this.#anchors[down];
    }
    return count;
  }
}

/** The open links in groups of similar conductance, the greatest first. */
function bandsOf(conductances: Float64Array): number[][] {
  const greatest = Math.log(conductances.reduce((most, value) => Math.max(most, value), 0));
  const bands: number[][] = [];
  conductances.forEach((value, link) => {
    if (value === 0) return;
    (bands[Math.floor((greatest - Math.log(value)) / Math.log(BAND_RATIO))] ??= []).push(link);
  });
  return Object.values(bands);
}
