import { EdgeCutter } from "./edge-cut.js";
import { type Graph, subgraph } from "./graph.js";
import { buildHierarchy, type Level, OUTSIDE } from "./hierarchy.js";
import { LEAF_SIZE, LeafOrderer } from "./minimum-degree.js";
import { SeparatorFinder } from "./separator.js";

/** The vertices in an order of elimination that causes little fill. */
export function nestedDissection(graph: Graph): Int32Array {
  const { size, start } = graph;
  // Vertices joined to much of the graph go last at once, since no separator avoids them.
  const denseDegree = Math.max(LEAF_SIZE, 10 * Math.sqrt(size));
  const order = new Int32Array(size);
  let sparseCount = 0;
  for (let v = 0, last = size; v < size; v++) {
    order[start[v + 1] - start[v] > denseDegree ? --last : sparseCount++] = v;
  }
  if (sparseCount === size) {
    new Dissector(graph).order(order);
  } else {
    const sparse = order.subarray(0, sparseCount);
    sparse.set(nestedDissection(subgraph(graph, sparse)).map((v) => sparse[v]));
  }
  return order;
}

class Dissector {
  private readonly levels: Level[];
  private readonly cutter: EdgeCutter;
  private readonly finder: SeparatorFinder;
  private readonly leaves: LeafOrderer;

  constructor(graph: Graph) {
    this.levels = buildHierarchy(graph);
    this.cutter = new EdgeCutter(graph.size);
    this.finder = new SeparatorFinder(this.levels[0]);
    this.leaves = new LeafOrderer(graph);
    this.levels[0].weight.fill(1);
  }

  /** Rearranges `part` into one half, the other half and the separator, and so on in each half. */
  order(part: Int32Array): void {
    if (part.length <= LEAF_SIZE) {
      this.leaves.order(part);
      return;
    }
    this.bisect(part);
    this.finder.separate();
    const [first, second] = this.finder.counts;
    this.groupBySide(part, Int32Array.of(0, first, first + second));
    this.order(part.subarray(0, first));
    this.order(part.subarray(first, first + second));
  }

  /** Moves the finest level's members back to `part`, those of each side from `next[side]` on. */
  private groupBySide(part: Int32Array, next: Int32Array): void {
    const { members, side } = this.levels[0];
    for (let k = 0; k < part.length; k++) {
      const v = members[k];
      part[next[side[v]]++] = v;
      side[v] = OUTSIDE;
    }
  }

  /** Leaves `part` as the members of the finest level, each in half 0 or 1. */
  private bisect(part: Int32Array): void {
    const { levels, cutter } = this;
    levels[0].members.set(part);
    levels[0].memberCount = part.length;
    // The few large parts decide the cost of the factorization, so they get a wider search.
    const large = part.length > levels[0].size / 64;
    const coarseEnough = large ? 200 : 32;
    let depth = 0;
    do {
      depth++;
      levels[depth].gatherMembers(levels[depth - 1]);
    } while (depth + 1 < levels.length && levels[depth].memberCount > coarseEnough);
    cutter.split(levels[depth], large ? 12 : 3);
    while (depth-- > 0) {
      levels[depth].inheritSides(levels[depth + 1]);
      levels[depth + 1].releaseMembers();
      if (depth > 0) cutter.refine(levels[depth]);
    }
  }
}
