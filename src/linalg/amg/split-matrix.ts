import { SolverError } from "../../support/index.js";
import type { SparseRows } from "../sparse-rows.js";

/** A square matrix laid out for Gauss–Seidel sweeps, with the diagonal apart from the rest. */
export class SplitMatrix {
  readonly size: number;
  readonly diagonal: Float64Array;
  /** In each row, entries left of the diagonal come first. */
  readonly offDiagonal: SparseRows;
  /** Where the entries right of the diagonal begin in each row. */
  readonly #upperStart: Int32Array;

  /** Takes over the arrays of `matrix`, and rearranges them. */
  constructor({ rowCount, rowStart, columns, values }: SparseRows) {
    const diagonal = new Float64Array(rowCount);
    const upperStart = new Int32Array(rowCount);
    let count = 0;
    for (let i = 0, k = 0; i < rowCount; i++) {
      let lowerEnd = (rowStart[i] = count);
      for (const end = rowStart[i + 1]; k < end; k++) {
        const column = columns[k];
        const value = values[k];
        if (column === i) {
          diagonal[i] = value;
          continue;
        }
        let place = count++;
        if (column < i) {
          columns[place] = columns[lowerEnd];
          values[place] = values[lowerEnd];
          place = lowerEnd++;
        }
        columns[place] = column;
        values[place] = value;
      }
      upperStart[i] = lowerEnd;
      if (!Number.isFinite(1 / diagonal[i])) {
        throw new SolverError(
          "The iterative solver met a zero on a diagonal. The system is singular, or it needs " +
            'the pivoting of the "direct" solver.',
        );
      }
    }
    rowStart[rowCount] = count;
    this.size = rowCount;
    this.diagonal = diagonal;
    this.#upperStart = upperStart;
    this.offDiagonal = {
      rowCount,
      columnCount: rowCount,
      rowStart,
      columns: columns.subarray(0, count),
      values: values.subarray(0, count),
    };
  }

  /** A forward sweep that starts from zero, whatever `x` holds. */
  sweepFromZero(rhs: Float64Array, x: Float64Array): void {
    const { rowStart, columns, values } = this.offDiagonal;
    const { diagonal, size } = this;
    const upperStart = this.#upperStart;
    for (let i = 0; i < size; i++) {
      const inverse = 1 / diagonal[i];
      let sum = rhs[i];
      for (let k = rowStart[i], end = upperStart[i]; k < end; k++) sum -= values[k] * x[columns[k]];
      x[i] = sum * inverse;
    }
  }

  /** Adds `interpolationᵀ` times the residual that {@link sweepFromZero} left to `coarse`. */
  restrictResidual(x: Float64Array, interpolation: SparseRows, coarse: Float64Array): void {
    const { rowStart, columns, values } = this.offDiagonal;
    const { rowStart: start, columns: targets, values: weights } = interpolation;
    const upperStart = this.#upperStart;
    for (let i = 0, m = 0, size = this.size; i < size; i++) {
      let sum = 0;
      for (let k = upperStart[i], end = rowStart[i + 1]; k < end; k++) {
        sum -= values[k] * x[columns[k]];
      }
      for (const end = start[i + 1]; m < end; m++) coarse[targets[m]] += weights[m] * sum;
    }
  }

  sweepBackward(rhs: Float64Array, x: Float64Array): void {
    const { rowStart, columns, values } = this.offDiagonal;
    const { diagonal } = this;
    for (let i = this.size - 1; i >= 0; i--) {
      const inverse = 1 / diagonal[i];
      let sum = rhs[i];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        sum -= values[k] * x[columns[k]];
      }
      x[i] = sum * inverse;
    }
  }
}
