import type { CsrMatrix } from "../csr-matrix.js";
import { invert } from "../ordering/graph.js";
import { singularSystem } from "../singularity.js";
import { SparseBuilder } from "../sparse-builder.js";
import { type Range, RowWriter, type SparseRows } from "../sparse-rows.js";
import { blockOrderOf } from "./block-order.js";
import { Cycle } from "./cycle.js";

/** Smaller sums and values become zero, since arithmetic on subnormal numbers is very slow. */
const LEAST_SUM = 1e-305;
const LEAST_VALUE = 1e-315;

/** A matrix rearranged for block forward substitution. */
export class BlockTriangle {
  readonly #unknownAt: Int32Array;
  /** The entries left of the diagonal blocks, by position. */
  readonly #lower: SparseRows;
  /** By position; 1 within cycles. */
  readonly #diagonal: Float64Array;
  readonly #cycles: (Range & { readonly cycle: Cycle })[] = [];
  readonly #work: Float64Array;

  constructor(matrix: CsrMatrix, memoryLimit: number) {
    const { rowCount: size, rowStart, columns, values } = matrix;
    const { unknownAt, cycles } = blockOrderOf(matrix);
    const positionOf = invert(unknownAt);
    const lower = new RowWriter(size, size, matrix.entryCount);
    const diagonal = new Float64Array(size);
    for (let start = 0, end: number; start < size; start = end) {
      const next = cycles.at(this.#cycles.length);
      end = next?.start === start ? next.end : start + 1;
      const block = end - start > 1 ? new SparseBuilder(end - start, end - start) : undefined;
      for (let position = start; position < end; position++) {
        const i = unknownAt[position];
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (values[k] === 0) continue;
          const column = positionOf[columns[k]];
          if (column < start) lower.add(column, values[k]);
          else if (block) block.add(position - start, column - start, values[k]);
          else diagonal[position] = values[k];
        }
        lower.endRow();
        if (block) diagonal[position] = 1;
        if (diagonal[position] === 0) throw singularSystem(`row ${i} has no pivot`, i);
      }
      if (!block) continue;
      const cycle = new Cycle(block.build(), unknownAt[start], memoryLimit);
      this.#cycles.push({ start, end, cycle });
    }
    this.#unknownAt = unknownAt;
    this.#lower = lower.build();
    this.#diagonal = diagonal;
    this.#work = new Float64Array(size);
  }

  /** Replaces `vector`, the right-hand side, by the solution, and returns it. */
  solve(vector: Float64Array): Float64Array {
    const [unknownAt, work] = [this.#unknownAt, this.#work];
    let done = 0;
    for (const { start, end, cycle } of this.#cycles) {
      this.#substitute(vector, done, end);
      cycle.solve(work.subarray(start, end));
      done = end;
    }
    this.#substitute(vector, done, work.length);
    for (let position = 0; position < work.length; position++) {
      vector[unknownAt[position]] = work[position];
    }
    return vector;
  }

  #substitute(rhs: Float64Array, from: number, to: number): void {
    const { rowStart, columns, values } = this.#lower;
    const [unknownAt, diagonal, x] = [this.#unknownAt, this.#diagonal, this.#work];
    for (let position = from, k = rowStart[from]; position < to; position++) {
      let sum = rhs[unknownAt[position]];
      for (const end = rowStart[position + 1]; k < end; k++) sum -= values[k] * x[columns[k]];
      const value = sum / diagonal[position];
      x[position] = Math.abs(sum) < LEAST_SUM || Math.abs(value) < LEAST_VALUE ? 0 : value;
    }
  }
}
