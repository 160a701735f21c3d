import type { Message } from "../io/node/index.js";
import {
  approximateLocally,
  type CsrMatrix,
  diagonalOf,
  invertOrder,
  lengthsToStarts,
  type SystemStructure,
  type UnknownBlock,
} from "../linalg/index.js";
import { partitionRows } from "./partition.js";

/** Blocks that PETSc treats together. The name starts their options. */
interface Part {
  readonly name: string;
  readonly blocks: readonly UnknownBlock[];
}

/** A structure whose blocks cover all rows, and none of which is empty. */
export type Blocked = SystemStructure & { readonly blocks: readonly UnknownBlock[] };

/**
 * Where the rows of a matrix go, and what each rank is told of them. PETSc numbers the rows rank by
 * rank, and within a rank part by part: first those to eliminate, then one part for each split.
 */
export class Distribution {
  /** For each rank, its rows of the matrix. */
  readonly rows: readonly Int32Array[];
  /** Multigrid needs positive diagonals, so the ranks negate some rows. */
  readonly #signs: Float64Array;
  readonly #parts: readonly Part[];
  /** For each rank, how many rows it has of each part. */
  readonly #counts: number[][];
  readonly #numberOf: Int32Array;
  /** For each row, the size of the diagonal block by which it is eliminated, or 0. */
  readonly #pivotSizes: Uint8Array;

  constructor(
    private readonly pattern: CsrMatrix,
    private readonly structure: Blocked,
    rankCount: number,
  ) {
    const parts = (this.#parts = partsOf(structure.blocks));
    const owners = partitionRows(pattern, structure, rankCount);
    const counts = (this.#counts = Array.from({ length: rankCount }, () => parts.map(() => 0)));
    const starts = new Int32Array(rankCount + 1);
    for (const owner of owners) starts[owner + 1]++;
    lengthsToStarts(starts);
    const [order, next] = [new Int32Array(owners.length), starts.slice()];
    this.#pivotSizes = new Uint8Array(owners.length);
    parts.forEach(({ blocks }, part) => {
      for (const { kind, start, end } of blocks) {
        if (part === 0) this.#pivotSizes.fill(kind === "traction" ? this.#dim : 1, start, end);
        for (let row = start; row < end; row++) {
          order[next[owners[row]]++] = row;
          counts[owners[row]][part]++;
        }
      }
    });
    this.rows = counts.map((_, rank) => order.subarray(starts[rank], starts[rank + 1]));
    this.#numberOf = invertOrder(order);
    this.#signs = signsOf(pattern, structure.blocks);
  }

  /** What stays the same from one matrix to the next. */
  patternOf(rank: number): Message {
    const [rows, counts] = [this.rows[rank], this.#counts[rank]];
    const { rowStart: from, columns: original } = this.pattern;
    const rowStart = startsOf(rows, (row) => from[row + 1] - from[row]);
    const columns = new Int32Array(rowStart[rows.length]);
    rows.forEach((row, i) => {
      for (let k = from[row], at = rowStart[i]; k < from[row + 1]; k++)
        columns[at++] = this.#numberOf[original[k]];
    });
    const before = this.#counts.slice(0, rank).reduce((sum, [count]) => sum + count, 0);
    const inverseColumns: number[] = [];
    this.#forEachPivotEntry(rank, (_, first, component) =>
      inverseColumns.push(before + first + component),
    );
    return {
      rowStart,
      columns,
      signs: pick(this.#signs, rows),
      eliminatedCount: counts[0],
      inverseStart: startsOf(rows.subarray(0, counts[0]), (row) => this.#pivotSizes[row]),
      inverseColumns: Int32Array.from(inverseColumns),
      parts: this.#parts.slice(1).map(({ name }, part) => ({
        name,
        count: counts[part + 1],
        blockSize: name === "displacement" ? this.#dim : 1,
      })),
      positions: this.#positionsOf(rows),
    };
  }

  /** The values for each rank, with what its field split needs beside them. */
  valuesOf(matrix: CsrMatrix, isForSplit: boolean): (rank: number) => Message {
    const { rowStart, values } = matrix;
    const entriesOf = (rank: number) => {
      const rows = this.rows[rank];
      const own = new Float64Array(
        rows.reduce((sum, row) => sum + rowStart[row + 1] - rowStart[row], 0),
      );
      // Neighbouring rows mostly go to the same rank, and are copied at once.
      for (let i = 0, at = 0, end; i < rows.length; i = end) {
        for (end = i + 1; rows[end] === rows[end - 1] + 1;) end++;
        const run = values.subarray(rowStart[rows[i]], rowStart[rows[end - 1] + 1]);
        own.set(run, at);
        at += run.length;
      }
      return { values: own };
    };
    if (!isForSplit) return entriesOf;
    const { storage, tractionInverse } = approximateLocally(matrix, this.structure);
    const added = storage.map((term, row) => Math.max(this.#signs[row] * term, 0));
    return (rank) => {
      const inverse: number[] = [];
      this.#forEachPivotEntry(rank, (row, _, component) =>
        inverse.push(
          this.#pivotSizes[row] > 1 ? tractionInverse(row, component) : 1 / matrix.get(row, row),
        ),
      );
      const rest = this.rows[rank].subarray(this.#counts[rank][0]);
      return {
        ...entriesOf(rank),
        inverse: Float64Array.from(inverse),
        storage: pick(added, rest),
      };
    };
  }

  get #dim(): number {
    return this.structure.dim ?? 1;
  }

  /** `first` is where the row's diagonal block starts among the rank's rows. */
  #forEachPivotEntry(rank: number, visit: (row: number, first: number, component: number) => void) {
    const rows = this.rows[rank];
    for (let first = 0, size; first < this.#counts[rank][0]; first += size) {
      size = this.#pivotSizes[rows[first]];
      for (let k = 0; k < size * size; k++)
        visit(rows[first + Math.floor(k / size)], first, k % size);
    }
  }

  #positionsOf(rows: Int32Array): Float64Array {
    const all = new Float64Array(this.pattern.rowCount).fill(NaN);
    for (const { start, positions } of this.structure.blocks)
      if (positions) all.set(positions, start);
    return pick(all, rows).filter((position) => !Number.isNaN(position));
  }
}

function partsOf(blocks: readonly UnknownBlock[]): Part[] {
  const of = (...kinds: UnknownBlock["kind"][]) =>
    blocks.filter(({ kind }) => kinds.includes(kind));
  const splits = [
    { name: "displacement", blocks: of("displacement") },
    ...of("field").map((block, i) => ({ name: `field${i}`, blocks: [block] })),
    { name: "small", blocks: of("small") },
  ].filter((part) => part.blocks.length > 0);
  const eliminated = { name: "eliminated", blocks: of("local", "traction") };
  if (splits.length > 0) return [eliminated, ...splits];
  return [
    { ...eliminated, blocks: [] },
    { ...eliminated, name: "small" },
  ];
}

/** The row of a field may have no diagonal until its fluxes are eliminated, so it follows its block. */
function signsOf(matrix: CsrMatrix, blocks: readonly UnknownBlock[]): Float64Array {
  const diagonal = diagonalOf(matrix).map(Math.sign);
  const signs = new Float64Array(matrix.rowCount).fill(1);
  for (const { kind, start, end } of blocks) {
    const own = diagonal.subarray(start, end);
    if (kind === "displacement")
      signs.set(
        own.map((sign) => sign || 1),
        start,
      );
    if (kind === "field" && own.reduce((sum, sign) => sum + sign) < 0) signs.fill(-1, start, end);
  }
  return signs;
}

function startsOf(rows: Int32Array, lengthOf: (row: number) => number): Int32Array {
  const starts = new Int32Array(rows.length + 1);
  starts.set(rows.map(lengthOf), 1);
  lengthsToStarts(starts);
  return starts;
}

/** The values in some rows. */
export function pick(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}
