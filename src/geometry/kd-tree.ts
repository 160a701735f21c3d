import { rangeAlong } from "../linalg/index.js";

const LEAF_SIZE = 24;
/** The integers of a branch: its axis, where its upper points begin, and its two children. */
const [AXIS, MIDDLE, LOWER, UPPER, BRANCH_SIZE] = [0, 1, 2, 3, 4];
const LEAF = -1;

/**
 * A k-d tree in three dimensions. It halves boxes rather than counts, so points with equal
 * coordinates stay on one side, and any number of coincident points make one leaf.
 */
export class KdTree {
  readonly #ids: Int32Array;
  readonly #points: Float64Array;
  // Room that stays unused costs no memory.
  readonly #branches: Int32Array;
  /** For each branch, the greatest coordinate of its lower points and the least of its upper. */
  readonly #gaps: Float64Array;
  readonly #root: number;
  readonly #target = new Float64Array(3);
  #branchCount = 0;
  #foundCount = 0;
  #radius = 0;
  /** The points that the last search found come first, in no order. */
  readonly found: Int32Array;

  /** Holds the `chosen` ones of `points`, which has x, y and z for each. */
  constructor(points: Float64Array, chosen: Int32Array) {
    this.#ids = chosen.slice();
    this.#points = new Float64Array(3 * chosen.length);
    for (let i = 0; i < chosen.length; i++)
      for (let axis = 0; axis < 3; axis++)
        this.#points[3 * i + axis] = points[3 * chosen[i] + axis];
    this.#branches = new Int32Array(BRANCH_SIZE * chosen.length);
    this.#gaps = new Float64Array(2 * chosen.length);
    this.found = new Int32Array(chosen.length);
    this.#root = this.#build(0, chosen.length, this.#boxOf(0, chosen.length));
  }

  /** Puts the points no further than `radius` from point `i` in `found`, and counts them. */
  search(points: Float64Array, i: number, radius: number): number {
    for (let axis = 0; axis < 3; axis++) this.#target[axis] = points[3 * i + axis];
    this.#radius = radius;
    this.#foundCount = 0;
    this.#visit(this.#root, 0, this.#ids.length);
    return this.#foundCount;
  }

  #visit(branch: number, from: number, to: number): void {
    const branches = this.#branches;
    const target = this.#target;
    const radius = this.#radius;
    while (branch !== LEAF) {
      const at = BRANCH_SIZE * branch;
      const coordinate = target[branches[at + AXIS]];
      const reachesLower = coordinate - this.#gaps[2 * branch] <= radius;
      if (this.#gaps[2 * branch + 1] - coordinate <= radius) {
        if (reachesLower) this.#visit(branches[at + LOWER], from, branches[at + MIDDLE]);
        from = branches[at + MIDDLE];
        branch = branches[at + UPPER];
      } else if (reachesLower) {
        to = branches[at + MIDDLE];
        branch = branches[at + LOWER];
      } else return;
    }
    const points = this.#points;
    for (let k = from; k < to; k++) {
      const x = points[3 * k] - target[0];
      const y = points[3 * k + 1] - target[1];
      const z = points[3 * k + 2] - target[2];
      if (x * x + y * y + z * z <= radius * radius) this.found[this.#foundCount++] = this.#ids[k];
    }
  }

  /** `box` holds the three least coordinates, then the three greatest. */
  #build(from: number, to: number, box: number[]): number {
    if (to - from <= LEAF_SIZE) return LEAF;
    let axis = 0;
    for (let a = 1; a < 3; a++) if (box[3 + a] - box[a] > box[3 + axis] - box[axis]) axis = a;
    if (box[axis] === box[3 + axis]) return LEAF;
    const half = box[axis] / 2 + box[3 + axis] / 2;
    const cut = half >= box[axis] && half < box[3 + axis] ? half : box[axis];
    const branch = this.#branchCount;
    const middle = this.#partition(from, to, axis, cut, branch);
    if (middle === from || middle === to) return this.#build(from, to, this.#boxOf(from, to));
    this.#branchCount++;
    const lowerBox = box.with(3 + axis, this.#gaps[2 * branch]);
    const upperBox = box.with(axis, this.#gaps[2 * branch + 1]);
    const at = BRANCH_SIZE * branch;
    this.#branches[at + AXIS] = axis;
    this.#branches[at + MIDDLE] = middle;
    this.#branches[at + LOWER] = this.#build(from, middle, lowerBox);
    this.#branches[at + UPPER] = this.#build(middle, to, upperBox);
    return branch;
  }

  /** Moves the points beyond `cut` to the end, notes the gap, and returns where they begin. */
  #partition(from: number, to: number, axis: number, cut: number, branch: number): number {
    const points = this.#points;
    let below = -Infinity;
    let above = Infinity;
    let low = from;
    let high = to - 1;
    for (;;) {
      for (; low <= high && points[3 * low + axis] <= cut; low++)
        if (points[3 * low + axis] > below) below = points[3 * low + axis];
      for (; low <= high && points[3 * high + axis] > cut; high--)
        if (points[3 * high + axis] < above) above = points[3 * high + axis];
      if (low > high) break;
      this.#swap(low, high);
    }
    this.#gaps[2 * branch] = below;
    this.#gaps[2 * branch + 1] = above;
    return low;
  }

  #swap(a: number, b: number): void {
    const points = this.#points;
    const id = this.#ids[a];
    this.#ids[a] = this.#ids[b];
    this.#ids[b] = id;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = points[3 * a + axis];
      points[3 * a + axis] = points[3 * b + axis];
      points[3 * b + axis] = coordinate;
    }
  }

  #boxOf(from: number, to: number): number[] {
    const points = this.#points.subarray(3 * from, 3 * to);
    const ranges = [0, 1, 2].map((axis) => rangeAlong(points, axis));
    return [...ranges.map(({ low }) => low), ...ranges.map(({ high }) => high)];
  }
}
