import type { Graph } from "./graph.js";

/** Values of `Level.side`, besides the two halves 0 and 1. */
export const SEPARATOR = 2;
export const OUTSIDE = 3;

/**
 * One graph in a hierarchy of ever coarser ones. The hierarchy is built once for all bisections:
 * each marks its own part as members and ignores the rest, which avoids coarsening again.
 */
export class Level {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  /** The vertex of the next coarser level that holds each vertex. */
  readonly parent: Int32Array;
  /** The vertices of the part being bisected. */
  readonly members: Int32Array;
  memberCount = 0;
  /** For members, how many of the part's original vertices they stand for. */
  readonly weight: Int32Array;
  readonly side: Uint8Array;
  /** Set for every member that has a neighbour in the other half, and perhaps for others. */
  readonly nearCut: Uint8Array;

  /** `edgeWeights` counts the original edges behind each edge; empty on the finest level. */
  constructor(
    graph: Graph,
    readonly edgeWeights: Int32Array,
  ) {
    this.size = graph.size;
    this.start = graph.start;
    this.neighbours = graph.neighbours;
    this.parent = new Int32Array(graph.size).fill(-1);
    this.members = new Int32Array(graph.size);
    this.weight = new Int32Array(graph.size);
    this.side = new Uint8Array(graph.size).fill(OUTSIDE);
    this.nearCut = new Uint8Array(graph.size);
  }

  /** Makes members of the vertices that hold members of the next finer level. */
  gatherMembers(finer: Level): void {
    const { members, weight, side } = this;
    for (let k = 0; k < finer.memberCount; k++) {
      const child = finer.members[k];
      const v = finer.parent[child];
      if (side[v] === OUTSIDE) {
        side[v] = weight[v] = 0;
        members[this.memberCount++] = v;
      }
      weight[v] += finer.weight[child];
    }
  }

  /** Takes over the halves found on the next coarser level. */
  inheritSides(coarser: Level): void {
    const { members, parent, side, nearCut } = this;
    for (let k = 0; k < this.memberCount; k++) {
      const v = members[k];
      side[v] = coarser.side[parent[v]];
      nearCut[v] = coarser.nearCut[parent[v]];
    }
  }

  releaseMembers(): void {
    for (let k = 0; k < this.memberCount; k++) this.side[this.members[k]] = OUTSIDE;
    this.memberCount = 0;
  }
}

/** Two or more levels, from the graph itself to one that is tiny or will not shrink. */
export function buildHierarchy(graph: Graph): Level[] {
  let level = new Level(graph, new Int32Array(0));
  const levels = [level];
  let sizes: Int32Array = new Int32Array(graph.size).fill(1);
  for (let shrinking = true; shrinking;) {
    const clusters = cluster(level, sizes, levels.length === 1 ? 6 : 3);
    shrinking = clusters.sizes.length > 16 && clusters.sizes.length < 0.9 * level.size;
    level = contract(level, clusters.children, clusters.sizes.length);
    levels.push(level);
    sizes = clusters.sizes;
  }
  return levels;
}

/**
 * Fills `level.parent` with clusters of up to `limit` vertices, each grown by the free neighbour
 * most tightly tied to it for its size. `children` lists the vertices cluster by cluster.
 */
function cluster(level: Level, vertexSizes: Int32Array, limit: number) {
  const { size, start, neighbours, edgeWeights, parent } = level;
  const weighted = edgeWeights.length > 0;
  const children = new Int32Array(size);
  const sizes = new Int32Array(size);
  const tie = new Int32Array(size);
  const tiedTo = new Int32Array(size).fill(-1);
  let count = 0;
  for (let seed = 0, placed = 0; seed < size; seed++) {
    if (parent[seed] >= 0) continue;
    for (let v = seed, room = limit; v >= 0;) {
      parent[v] = count;
      children[placed++] = v;
      sizes[count] += vertexSizes[v];
      if (--room === 0) break;
      let best = -1;
      let bestScore = 0;
      for (let k = start[v], end = start[v + 1]; k < end; k++) {
        const u = neighbours[k];
        if (parent[u] >= 0) continue;
        tie[u] = (tiedTo[u] === count ? tie[u] : 0) + (weighted ? edgeWeights[k] : 1);
        tiedTo[u] = count;
        const score = tie[u] / vertexSizes[u];
        if (score > bestScore) {
          best = u;
          bestScore = score;
        }
      }
      v = best;
    }
    count++;
  }
  return { children, sizes: sizes.subarray(0, count) };
}

function contract(fine: Level, children: Int32Array, size: number): Level {
  const { start: fineStart, neighbours: fineNeighbours, edgeWeights: fineWeights, parent } = fine;
  const weighted = fineWeights.length > 0;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(fineStart[fine.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const slot = new Int32Array(size).fill(-1);
  let count = 0;
  for (let c = 0; c < children.length; c++) {
    const child = children[c];
    const v = parent[child];
    const first = start[v];
    for (let k = fineStart[child], end = fineStart[child + 1]; k < end; k++) {
      const u = parent[fineNeighbours[k]];
      if (u === v) continue;
      if (slot[u] < first) {
        slot[u] = count;
        neighbours[count++] = u;
      }
      edgeWeights[slot[u]] += weighted ? fineWeights[k] : 1;
    }
    start[v + 1] = count;
  }
  return new Level({ size, start, neighbours }, edgeWeights);
}
