import type { CsrMatrix } from "../csr-matrix.js";
import { type Range, RowSum, RowWriter, type SparseRows } from "../sparse-rows.js";

/** One eliminated block's part, B D⁻¹ C, in the Schur complement of a field. */
export interface Detour {
  /** B: the field's rows, the block's columns. */
  readonly effect: SparseRows;
  /** D⁻¹ C. */
  readonly response: SparseRows;
}

/** A − Σ B D⁻¹ C for the rows and columns of one field, computed a row at a time. */
export class SchurComplement {
  readonly size: number;

  constructor(
    private readonly matrix: CsrMatrix,
    readonly range: Range,
    private readonly detours: readonly Detour[],
  ) {
    this.size = range.end - range.start;
  }

  /** Sets `sum` to row `i` of A. It cannot be added to afterwards. */
  loadDirect(i: number, sum: RowSum): void {
    const { rowStart, columns, values } = this.matrix;
    const { start, end } = this.range;
    let count = 0;
    for (let k = rowStart[start + i], last = rowStart[start + i + 1]; k < last; k++) {
      if (columns[k] < start || columns[k] >= end) continue;
      sum.columns[count] = columns[k] - start;
      sum.values[count++] = values[k];
    }
    sum.count = count;
  }

  /** Sets `sum` to row `i` of −Σ B D⁻¹ C. */
  loadDetours(i: number, sum: RowSum): void {
    sum.count = 0;
    for (let d = 0; d < this.detours.length; d++) {
      const { effect, response } = this.detours[d];
      for (let k = effect.rowStart[i]; k < effect.rowStart[i + 1]; k++) {
        sum.addRow(response, effect.columns[k], -effect.values[k]);
      }
    }
  }

  /** The whole matrix. */
  assemble(): SparseRows {
    const { size } = this;
    const writer = new RowWriter(size, size, 2 * this.matrix.entryCount);
    const [direct, sum] = [new RowSum(size), new RowSum(size)];
    for (let i = 0; i < size; i++) {
      this.loadDirect(i, direct);
      this.loadDetours(i, sum);
      for (let k = 0; k < direct.count; k++) sum.add(direct.columns[k], direct.values[k]);
      writer.take(sum);
      writer.endRow();
    }
    return writer.build();
  }
}
