import { type Level, OUTSIDE } from "./hierarchy.js";
import { MaxHeap } from "./max-heap.js";

/** The share of a part beyond which a half takes no more vertices. */
export const LARGEST_SHARE = 0.75;

/** What bisection minimizes: the size of the cut, penalized for unequal halves. */
export function cutCost(cut: number, half: number, otherHalf: number): number {
  return (cut + 0.5) / (half * otherHalf);
}

/** Splits the members of a coarse level into two halves joined by few edges. */
export class EdgeCutter {
  private readonly queues: readonly [MaxHeap, MaxHeap];
  private readonly moves: Int32Array;
  private readonly moved: Uint8Array;
  private readonly bestSides: Uint8Array;
  private readonly halves = new Int32Array(2);
  private cut = 0;

  constructor(capacity: number) {
    this.queues = [new MaxHeap(capacity), new MaxHeap(capacity)];
    this.moves = new Int32Array(capacity);
    this.moved = new Uint8Array(capacity);
    this.bestSides = new Uint8Array(capacity);
  }

  /** Keeps the best of several cuts grown from different seeds. */
  split(level: Level, attempts: number): void {
    const { members, memberCount, side, nearCut } = level;
    let bestCost = Infinity;
    for (let attempt = 0; attempt < attempts; attempt++) {
      this.grow(level, Math.floor((attempt * (memberCount - 1)) / Math.max(1, attempts - 1)));
      const cost = this.refine(level);
      if (cost >= bestCost) continue;
      bestCost = cost;
      for (let k = 0; k < memberCount; k++) this.bestSides[k] = side[members[k]];
    }
    for (let k = 0; k < memberCount; k++) {
      side[members[k]] = this.bestSides[k];
      nearCut[members[k]] = 1;
    }
  }

  /** Improves the cut by Fiduccia–Mattheyses passes and returns its cost. */
  refine(level: Level): number {
    let cost = Infinity;
    for (let pass = 0; pass < 4; pass++) {
      this.queueBoundary(level);
      const before = this.cost();
      cost = this.climb(level);
      if (cost > 0.98 * before) break;
    }
    return cost;
  }

  private cost(): number {
    return cutCost(this.cut, this.halves[0], this.halves[1]);
  }

  /** Grows half 0 breadth first from member number `seed`. Neither half ends up empty. */
  private grow(level: Level, seed: number): void {
    const { members, memberCount, side, nearCut, weight, start, neighbours } = level;
    const queue = this.moves;
    let missing = 0;
    for (let k = 0; k < memberCount; k++) {
      side[members[k]] = nearCut[members[k]] = 1;
      missing += weight[members[k]];
    }
    let head = 0;
    let tail = 0;
    while (missing > 0 && head < memberCount - 1) {
      if (head === tail) {
        while (side[members[seed]] === 0) seed = (seed + 1) % memberCount;
        queue[tail++] = members[seed];
        side[members[seed]] = 0;
      }
      const v = queue[head++];
      missing -= 2 * weight[v];
      for (let k = start[v], end = start[v + 1]; k < end; k++) {
        if (side[neighbours[k]] !== 1) continue;
        side[neighbours[k]] = 0;
        queue[tail++] = neighbours[k];
      }
    }
    while (head < tail) side[queue[head++]] = 1;
  }

  private queueBoundary(level: Level): void {
    const { members, memberCount, side, nearCut, weight } = level;
    const { halves } = this;
    halves[0] = halves[1] = 0;
    let cutEnds = 0;
    for (let k = 0; k < memberCount; k++) {
      const v = members[k];
      halves[side[v]] += weight[v];
      if (nearCut[v]) cutEnds += this.queue(level, v);
    }
    this.cut = cutEnds >> 1;
  }

  /** Queues a vertex on the cut by what moving it gains; returns the weight of its cut edges. */
  private queue(level: Level, v: number): number {
    const { start, neighbours, edgeWeights, side } = level;
    const own = side[v];
    let across = 0;
    let within = 0;
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const other = side[neighbours[k]];
      if (other === own) within += edgeWeights[k];
      else if (other !== OUTSIDE) across += edgeWeights[k];
    }
    level.nearCut[v] = across > 0 ? 1 : 0;
    if (across > 0) this.queues[own].raise(v, across - within);
    return across;
  }

  /** Moves vertices greedily, also at a loss, then returns to the best state it passed. */
  private climb(level: Level): number {
    const { queues, moves, moved, halves } = this;
    const { weight, side } = level;
    const limit = LARGEST_SHARE * (halves[0] + halves[1]);
    const patience = 3 + Math.min(100, (queues[0].size + queues[1].size) >> 1);
    let bestCost = this.cost();
    let kept = 0;
    let count = 0;
    while (count - kept < patience) {
      const open0 = queues[0].size > 0 && halves[1] + weight[queues[0].top] <= limit;
      const open1 = queues[1].size > 0 && halves[0] + weight[queues[1].top] <= limit;
      if (!open0 && !open1) break;
      let from = open0 ? 0 : 1;
      if (open0 && open1) {
        from = (queues[0].topKey - queues[1].topKey || halves[0] - halves[1]) > 0 ? 0 : 1;
      }
      moves[count++] = this.moveBest(level, from);
      const cost = this.cost();
      if (cost < bestCost) {
        bestCost = cost;
        kept = count;
      }
    }
    for (let k = 0; k < count; k++) moved[moves[k]] = 0;
    for (let k = kept; k < count; k++) side[moves[k]] ^= 1;
    queues[0].clear();
    queues[1].clear();
    return bestCost;
  }

  private moveBest(level: Level, from: number): number {
    const { start, neighbours, edgeWeights, side } = level;
    const { queues, moved, halves } = this;
    this.cut -= queues[from].topKey;
    const v = queues[from].pop();
    side[v] = 1 - from;
    moved[v] = 1;
    halves[from] -= level.weight[v];
    halves[1 - from] += level.weight[v];
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const u = neighbours[k];
      if (side[u] === OUTSIDE || moved[u]) continue;
      const queue = queues[side[u]];
      if (!queue.has(u)) this.queue(level, u);
      else if (side[u] === from) queue.raise(u, queue.keyOf(u) + 2 * edgeWeights[k]);
      else queue.lower(u, queue.keyOf(u) - 2 * edgeWeights[k]);
    }
    return v;
  }
}
