import FlatQueue from "flatqueue";
import { IndexLists } from "../../grids/index.js";
import { DisjointSets } from "../../support/index.js";
import type { PoreSpace } from "./pore-space.js";

/** How the non-wetting fluid advances. */
export interface Invasion {
  /** The sites that it fills, in turn. */
  readonly sequence: Int32Array;
  /** How many of them it takes to reach the outlet; 0 if it never does. */
  readonly breakthrough: number;
}

/**
 * Always fills the site at the front that is easiest to enter. Of equals it takes the one farthest
 * from the outlet, so that an even region is swept by a flat front and traps nothing.
 */
export function invade(space: PoreSpace, trapping: boolean): Invasion {
  const { nodeCount, curvatures } = space;
  const neighbours = neighboursIn(space);
  const distances = distancesFrom(nodeCount + 1, neighbours);
  const byEase = Array.from(curvatures.keys()).sort(
    (a, b) => curvatures[a] - curvatures[b] || distances[b] - distances[a] || a - b,
  );
  const ranks = new Int32Array(nodeCount);
  byEase.forEach((site, rank) => (ranks[site] = rank));

  const { start, items } = neighbours;
  const front = new FlatQueue<number>();
  const isReached = new Uint8Array(nodeCount + 2).fill(1, nodeCount);
  const filled: number[] = [];
  for (let site: number | undefined = nodeCount; site !== undefined; site = front.pop()) {
    if (site < nodeCount) filled.push(site);
    for (let k = start[site]; k < start[site + 1]; k++) {
      if (!isReached[items[k]]) front.push(items[k], ranks[items[k]]);
      isReached[items[k]] = 1;
    }
  }
  const sequence = Int32Array.from(trapping ? withoutTrapped(filled, neighbours) : filled);
  return { sequence, breakthrough: sequence.findIndex((site) => distances[site] === 1) + 1 };
}

/**
 * Leaves out the sites whose wetting fluid had no way to the outlet when their turn came. Filling an
 * enclosed cluster opens no way to any other site, so the rest keep their order. Run backwards,
 * wetting clusters only ever merge.
 */
function withoutTrapped(filled: readonly number[], { start, items, count }: IndexLists): number[] {
  const [inlet, outlet] = [count - 2, count - 1];
  const isWet = new Uint8Array(count).fill(1);
  for (const site of [inlet].concat(filled)) isWet[site] = 0;
  const clusters = new DisjointSets(count);
  const drains = (site: number) => {
    isWet[site] = 1;
    for (let k = start[site]; k < start[site + 1]; k++) {
      if (isWet[items[k]]) clusters.join(items[k], site);
    }
    return clusters.rootOf(site) === clusters.rootOf(outlet);
  };
  return filled.toReversed().filter(drains).reverse();
}

function neighboursIn({ nodeCount, ends, conductances }: PoreSpace): IndexLists {
  const open = ends.filter((_, k) => conductances[k >> 1] > 0);
  const { start, items } = IndexLists.ofWidth(1, open).invert(nodeCount + 2);
  const otherEnds = items.map((k) => open[k ^ 1]);
  return new IndexLists(start, otherEnds);
}

/** The least number of links to each site; -1 if there is no way. */
function distancesFrom(origin: number, { start, items, count }: IndexLists): Int32Array {
  const distances = new Int32Array(count).fill(-1);
  distances[origin] = 0;
  const queue = [origin];
  for (const site of queue) {
    for (let k = start[site]; k < start[site + 1]; k++) {
      if (distances[items[k]] >= 0) continue;
      distances[items[k]] = distances[site] + 1;
      queue.push(items[k]);
    }
  }
  return distances;
}
