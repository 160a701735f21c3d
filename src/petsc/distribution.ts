import type { Message } from "../io/node/index.js";
import {
  type CsrMatrix,
  invertOrder,
  lengthsToStarts,
  localApproximator,
  type SystemStructure,
  type UnknownBlock,
} from "../linalg/index.js";
import { type Part, partsOf, signsOf } from "./parts.js";
import { partitionRows } from "./partition.js";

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
  /** For each rank, room for its values. Fresh memory would cost more than the copying. */
  readonly #outgoing: Float64Array[];
  #approximate?: ReturnType<typeof localApproximator>;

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
    const lengthOf = (row: number) => pattern.rowStart[row + 1] - pattern.rowStart[row];
    this.#outgoing = this.rows.map(
      (rows) => new Float64Array(startsOf(rows, lengthOf)[rows.length]),
    );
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
    const entriesOf = (rank: number) => ({
      values: copyRows(matrix, this.rows[rank], this.#outgoing[rank]),
    });
    if (!isForSplit) return entriesOf;
    this.#approximate ??= localApproximator(matrix, this.structure);
    const { storage, tractionInverse } = this.#approximate(matrix);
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

function copyRows({ rowStart, values }: CsrMatrix, rows: Int32Array, to: Float64Array) {
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let k = rowStart[rows[i]], end = rowStart[rows[i] + 1]; k < end; k++) to[at++] = values[k];
  }
  return to;
}
