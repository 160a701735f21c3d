import { Anchors } from "../../numerics/index.js";
import type { Conductors } from "./conductors.js";

/** Pressures as sums of offsets along chains of {@link Anchors}, in flat arrays for large fields. */
export class AnchoredPressures {
  /** Whether any path joins the inlet to the outlet. */
  readonly percolates: boolean;
  /** The nodes whose offsets add up to the drop that was last expanded, and their signs. */
  readonly terms: number[] = [];
  readonly signs: number[] = [];
  /** For each node, its anchor, or -1. */
  readonly #anchors: Int32Array;
  /** The number of anchors above each node. */
  readonly #depths: Uint8Array;
  readonly #clusters: Anchors;

  constructor(private readonly network: Conductors) {
    const { nodeCount, ends, conductances } = network;
    const reservoirOrSelf = new Int32Array(nodeCount + 2).map((_, node) => node);
    this.#clusters = new Anchors({ reservoirOrSelf, ends, conductances, bandRatio: 1e6 });
    this.percolates = this.#clusters.bridge >= 0;
    const anchors = this.#clusters.anchor.map((anchor, node) => (anchor === node ? -1 : anchor));
    this.#anchors = anchors;
    this.#depths = new Uint8Array(nodeCount + 2).map((_, node) => {
      let depth = 0;
      for (let at = anchors[node]; at >= 0; at = anchors[at]) depth++;
      return depth;
    });
  }

  /** Whether a path leads from the node to a reservoir. */
  isHeld(node: number): boolean {
    return this.#clusters.isHeld(node);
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
