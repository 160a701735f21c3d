import { cutCost, LARGEST_SHARE } from "./edge-cut.js";
import { type Level, SEPARATOR } from "./hierarchy.js";
import { MaxHeap } from "./max-heap.js";

/** Turns two halves of the finest level into halves with a small vertex separator between them. */
export class SeparatorFinder {
  /** The number of members in half 0, half 1 and the separator. */
  readonly counts = new Int32Array(3);
  private readonly queue: MaxHeap;
  /** Holds the separator, and during a pass also whatever has been in it. */
  private readonly listed: Int32Array;
  private listedCount = 0;
  private readonly moves: Int32Array;

  constructor(private readonly level: Level) {
    this.queue = new MaxHeap(level.size);
    this.listed = new Int32Array(level.size);
    this.moves = new Int32Array(level.size);
  }

  separate(): void {
    let target = this.takeBoundary() ^ 1;
    for (let pass = 0, failures = 0; pass < 8 && failures < 2; pass++, target ^= 1) {
      const before = this.cost();
      this.shift(target);
      failures = this.cost() < 0.99 * before ? 0 : failures + 1;
    }
  }

  private cost(): number {
    const { counts } = this;
    return cutCost(counts[SEPARATOR], counts[0], counts[1]);
  }

  /** Makes the rim of the larger half the separator, and returns that half. */
  private takeBoundary(): number {
    const { members, memberCount, side, nearCut } = this.level;
    const { counts, listed } = this;
    let ones = 0;
    for (let k = 0; k < memberCount; k++) ones += side[members[k]];
    const larger = 2 * ones > memberCount ? 1 : 0;
    let count = 0;
    for (let k = 0; k < memberCount; k++) {
      const v = members[k];
      if (nearCut[v] && side[v] === larger && this.neighboursIn(v, larger ^ 1) > 0) {
        side[v] = SEPARATOR;
        listed[count++] = v;
      }
    }
    counts[0] = memberCount - ones;
    counts[1] = ones;
    counts[larger] -= count;
    counts[SEPARATOR] = this.listedCount = count;
    return larger;
  }

  private neighboursIn(v: number, half: number): number {
    const { start, neighbours, side } = this.level;
    let count = 0;
    for (let k = start[v], end = start[v + 1]; k < end; k++)
      count += +(side[neighbours[k]] === half);
    return count;
  }

  /**
   * Gives separator vertices to half `target`, cheapest first, which pulls their neighbours in the
   * other half into the separator. Ends in the best state it passed.
   */
  private shift(target: number): void {
    const { side, memberCount } = this.level;
    const { counts, listed, moves, queue } = this;
    const source = target ^ 1;
    for (let k = 0; k < this.listedCount; k++) {
      queue.raise(listed[k], -this.neighboursIn(listed[k], source));
    }
    const patience = Math.min(this.listedCount, 400);
    const limit = LARGEST_SHARE * memberCount;
    let bestCost = this.cost();
    let keptMoves = 0;
    let keptListed = this.listedCount;
    let count = 0;
    while (queue.size > 0 && count - keptMoves < patience && counts[target] + count + 1 < limit) {
      const v = queue.pop();
      moves[count++] = v;
      side[v] = target;
      this.pullNeighbours(v, source);
      const taken = counts[target] + count;
      const cost = cutCost(queue.size, taken, memberCount - taken - queue.size);
      if (cost < bestCost) {
        bestCost = cost;
        keptMoves = count;
        keptListed = this.listedCount;
      }
    }
    queue.clear();
    for (let k = keptMoves; k < count; k++) side[moves[k]] = SEPARATOR;
    for (let k = keptListed; k < this.listedCount; k++) side[listed[k]] = source;
    let size = 0;
    for (let k = 0; k < keptListed; k++)
      if (side[listed[k]] === SEPARATOR) listed[size++] = listed[k];
    counts[SEPARATOR] = this.listedCount = size;
    counts[target] += keptMoves;
    counts[source] = memberCount - counts[target] - size;
  }

  private pullNeighbours(v: number, source: number): void {
    const { start, neighbours, side } = this.level;
    const { queue } = this;
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const u = neighbours[k];
      if (side[u] !== source) continue;
      side[u] = SEPARATOR;
      this.listed[this.listedCount++] = u;
      let gain = 0;
      for (let e = start[u], last = start[u + 1]; e < last; e++) {
        const w = neighbours[e];
        if (side[w] === source) gain--;
        else if (side[w] === SEPARATOR) queue.raise(w, queue.keyOf(w) + 1);
      }
      queue.raise(u, gain);
    }
  }
}
