import type { SplitMatrix } from "./split-matrix.js";

/** A connection is strong from this share of the strongest in its row. */
const STRONG = 0.18;

/** A row whose connections sum to less than this share of its diagonal is left to the smoother. */
const DOMINATED = 0.1;

/** Which unknowns go on to the next level. */
export interface Coarsening {
  /** For each off-diagonal entry, 1 if its row depends strongly on its column. */
  readonly isStrong: Uint8Array;
  /** Each unknown's number on the next level; negative if it has none. */
  readonly coarseIndex: Int32Array;
  readonly coarseCount: number;
}

const UNDECIDED = 0;
const COARSE = 1;
/** Depends strongly on a coarse unknown. */
const FINE = 2;
/** Depends strongly on a fine unknown, or on nothing. */
const REMOTE = 3;

/**
 * The first pass of Ruge and Stüben's coarsening. Every unknown with a strong connection ends up
 * within two such steps of a coarse one.
 */
export function coarsen(matrix: SplitMatrix): Coarsening {
  const { size } = matrix;
  const { rowStart, columns } = matrix.offDiagonal;
  const isStrong = strongConnections(matrix);
  const { start, dependents } = dependentsOf(matrix, isStrong);
  const state = new Uint8Array(size);
  const queue = new BucketQueue(start);

  const reweighSources = (i: number, change: number) => {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      if (isStrong[k] && state[columns[k]] === UNDECIDED) queue.change(columns[k], change);
    }
  };
  const canBeRemote = (i: number) => {
    let isFree = true;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (isStrong[k] && state[columns[k]] === FINE) return true;
      if (isStrong[k]) isFree = false;
    }
    return isFree;
  };

  for (let i = queue.pop(); i >= 0; i = queue.pop()) {
    if (queue.weights[i] === 0 && canBeRemote(i)) {
      state[i] = REMOTE;
      continue;
    }
    state[i] = COARSE;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const j = dependents[k];
      if (state[j] !== UNDECIDED) continue;
      state[j] = FINE;
      queue.remove(j);
      reweighSources(j, 1);
    }
    reweighSources(i, -1);
  }

  const coarseIndex = new Int32Array(size);
  let coarseCount = 0;
  for (let i = 0; i < size; i++) coarseIndex[i] = state[i] === COARSE ? coarseCount++ : -1;
  return { isStrong, coarseIndex, coarseCount };
}

function strongConnections({ size, diagonal, offDiagonal }: SplitMatrix): Uint8Array {
  const { rowStart, values } = offDiagonal;
  const isStrong = new Uint8Array(values.length);
  for (let i = 0; i < size; i++) {
    const scale = -1 / diagonal[i];
    const end = rowStart[i + 1];
    let strongest = 0;
    let sum = 0;
    for (let k = rowStart[i]; k < end; k++) {
      const strength = scale * values[k];
      if (strength > strongest) strongest = strength;
      sum += strength;
    }
    if (sum < DOMINATED) continue;
    for (let k = rowStart[i]; k < end; k++) {
      if (scale * values[k] >= STRONG * strongest) isStrong[k] = 1;
    }
  }
  return isStrong;
}

/** For each unknown, those that depend strongly on it. */
function dependentsOf({ size, offDiagonal }: SplitMatrix, isStrong: Uint8Array) {
  const { rowStart, columns } = offDiagonal;
  const start = new Int32Array(size + 1);
  for (let k = 0; k < columns.length; k++) start[columns[k] + 1] += isStrong[k];
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice(0, size);
  const dependents = new Int32Array(start[size]);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      if (isStrong[k]) dependents[next[columns[k]]++] = i;
    }
  }
  return { start, dependents };
}

/**
 * Gives out the heaviest unknown, and among equals the one that has waited longest, which keeps
 * the coarse grid regular. Each weight has a circular list, whose head follows the unknowns.
 */
class BucketQueue {
  readonly weights: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #heaviest = 0;

  /** Weights begin as the lengths of the lists that `start` delimits, and may double. */
  constructor(start: Int32Array) {
    const size = start.length - 1;
    this.weights = new Int32Array(size);
    let most = 0;
    for (let i = 0; i < size; i++) {
      most = Math.max(most, (this.weights[i] = start[i + 1] - start[i]));
    }
    this.#next = new Int32Array(size + 2 * most + 1);
    for (let head = size; head < this.#next.length; head++) this.#next[head] = head;
    this.#previous = this.#next.slice();
    for (let i = 0; i < size; i++) this.#append(i);
  }

  /** Removes and returns the next unknown, or -1. */
  pop(): number {
    for (; this.#heaviest >= 0; this.#heaviest--) {
      const first = this.#next[this.weights.length + this.#heaviest];
      if (first >= this.weights.length) continue;
      this.remove(first);
      return first;
    }
    return -1;
  }

  remove(i: number): void {
    this.#next[this.#previous[i]] = this.#next[i];
    this.#previous[this.#next[i]] = this.#previous[i];
  }

  change(i: number, by: number): void {
    this.remove(i);
    this.weights[i] += by;
    this.#append(i);
  }

  #append(i: number): void {
    const head = this.weights.length + this.weights[i];
    const last = this.#previous[head];
    this.#next[last] = this.#previous[head] = i;
    this.#previous[i] = last;
    this.#next[i] = head;
    if (this.weights[i] > this.#heaviest) this.#heaviest = this.weights[i];
  }
}
