import { InputError } from "../support/index.js";
import { timesVector } from "./matrix-times-vector.js";
import { arrayFor } from "./vectors.js";

/**
 * A sparse matrix in compressed rows. Row `i` holds entries `rowStart[i]` to `rowStart[i + 1] - 1`;
 * within a row, columns ascend and appear once. An entry may be stored with the value zero.
 *
 * The index arrays never change and may be shared between matrices; `values` may be refilled.
 */
export class CsrMatrix {
  constructor(
    /** The number of rows. */
    readonly rowCount: number,
    /** The number of columns. */
    readonly columnCount: number,
    /** Where each row's entries start, and last their total. */
    readonly rowStart: Int32Array,
    /** The column of each entry. */
    readonly columns: Int32Array,
    /** The value of each entry. */
    readonly values: Float64Array,
  ) {
    const entries = rowStart[rowCount];
    if (
      rowStart.length !== rowCount + 1 ||
      columns.length !== entries ||
      values.length !== entries
    ) {
      throw new InputError(
        `A CSR matrix of ${rowCount} rows needs ${rowCount + 1} row starts, the last being the ` +
          `number of columns and values; got ${rowStart.length} starts ending in ` +
          `${rowStart.at(-1)}, ${columns.length} columns and ${values.length} values.`,
      );
    }
  }

  /** A matrix with no entries. */
  static zeros(rowCount: number, columnCount: number): CsrMatrix {
    const rowStart = new Int32Array(rowCount + 1);
    return new CsrMatrix(rowCount, columnCount, rowStart, new Int32Array(0), new Float64Array(0));
  }

  /** A square matrix with `values` on its diagonal. */
  static diagonal(values: ArrayLike<number>): CsrMatrix {
    const matrix = CsrMatrix.identity(values.length);
    matrix.values.set(values);
    return matrix;
  }

  /** @internal */
  static identity(size: number): CsrMatrix {
    const counting = arrayFor(Int32Array, size + 1);
    const ones = arrayFor(Float64Array, size);
    for (let i = 0; i < size; i++) {
      counting[i + 1] = i + 1;
      ones[i] = 1;
    }
    return new CsrMatrix(size, size, counting, counting.subarray(0, size), ones);
  }

  /** Row `i` picks entry `source[i]` of a vector, or gives zero where that is -1. */
  static selection(source: Int32Array, columnCount: number): CsrMatrix {
    const rowStart = new Int32Array(source.length + 1);
    for (let i = 0; i < source.length; i++) rowStart[i + 1] = rowStart[i] + (source[i] < 0 ? 0 : 1);
    const columns = new Int32Array(rowStart[source.length]);
    for (let i = 0; i < source.length; i++) if (source[i] >= 0) columns[rowStart[i]] = source[i];
    const ones = new Float64Array(columns.length).fill(1);
    return new CsrMatrix(source.length, columnCount, rowStart, columns, ones);
  }

  /** From entries in any order; repeated ones are summed. */
  static fromTriplets(
    rowCount: number,
    columnCount: number,
    rows: ArrayLike<number>,
    columns: ArrayLike<number>,
    values: ArrayLike<number>,
  ): CsrMatrix {
    if (rows.length !== values.length || columns.length !== values.length) {
      throw new InputError("Give as many rows and columns as values.");
    }
    const inRange = (index: number, count: number) => index >>> 0 === index && index < count;
    for (let k = 0; k < values.length; k++) {
      if (!inRange(rows[k], rowCount) || !inRange(columns[k], columnCount)) {
        throw new InputError(
          `Entry (${rows[k]}, ${columns[k]}) lies outside a ${rowCount} × ${columnCount} matrix.`,
        );
      }
    }
    // Bucketing by column and then transposing sorts each row, which leaves repeats adjacent.
    const sorted = bucket(columnCount, rowCount, columns, rows, values).transpose();
    const rowStart = new Int32Array(rowCount + 1);
    let kept = 0;
    for (let i = 0; i < rowCount; i++) {
      for (let k = sorted.rowStart[i]; k < sorted.rowStart[i + 1]; k++) {
        if (kept > rowStart[i] && sorted.columns[kept - 1] === sorted.columns[k]) {
          sorted.values[kept - 1] += sorted.values[k];
        } else {
          sorted.columns[kept] = sorted.columns[k];
          sorted.values[kept++] = sorted.values[k];
        }
      }
      rowStart[i + 1] = kept;
    }
    const keptColumns = sorted.columns.slice(0, kept);
    return new CsrMatrix(
      rowCount,
      columnCount,
      rowStart,
      keptColumns,
      sorted.values.slice(0, kept),
    );
  }

  /** From a list of rows; zeros are not stored. */
  static fromDense(dense: readonly (readonly number[])[]): CsrMatrix {
    const entries = dense.flatMap((row, i) => row.flatMap((v, j) => (v === 0 ? [] : [[i, j, v]])));
    const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
    return CsrMatrix.fromTriplets(dense.length, dense[0]?.length ?? 0, rows, columns, values);
  }

  /** The number of stored entries. */
  get entryCount(): number {
    return this.values.length;
  }

  /** The entry in row `i` and column `j`. */
  get(i: number, j: number): number {
    for (let k = this.rowStart[i]; k < this.rowStart[i + 1]; k++) {
      if (this.columns[k] === j) return this.values[k];
    }
    return 0;
  }

  /** The product with a vector, written to `out` if given. */
  apply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.rowCount)): Float64Array {
    if (x.length !== this.columnCount || out.length !== this.rowCount) {
      throw new InputError(
        `A ${this.rowCount} × ${this.columnCount} matrix cannot take ${x.length} values to ${out.length}.`,
      );
    }
    timesVector(this, x instanceof Float64Array ? x : Float64Array.from(x), out);
    return out;
  }

  /** A new matrix with rows and columns exchanged. */
  transpose(): CsrMatrix {
    const rows = new Int32Array(this.entryCount);
    for (let i = 0; i < this.rowCount; i++) {
      for (let k = this.rowStart[i]; k < this.rowStart[i + 1]; k++) rows[k] = i;
    }
    return bucket(this.columnCount, this.rowCount, this.columns, rows, this.values);
  }

  /** The same pattern, shared, with other values. */
  withValues(values: Float64Array): CsrMatrix {
    return new CsrMatrix(this.rowCount, this.columnCount, this.rowStart, this.columns, values);
  }

  /** Whether both store entries at the same places. Immediate when they share index arrays. */
  hasPatternOf(other: CsrMatrix): boolean {
    return (
      this.columnCount === other.columnCount &&
      sameEntries(this.rowStart, other.rowStart) &&
      sameEntries(this.columns, other.columns)
    );
  }

  /** A list of rows, zeros included. */
  toDense(): number[][] {
    return Array.from({ length: this.rowCount }, (_, i) =>
      Array.from({ length: this.columnCount }, (_, j) => this.get(i, j)),
    );
  }
}

/** Whether two arrays hold the same numbers. */
export function sameEntries(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Groups entries by row, keeping their order within each row. */
function bucket(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): CsrMatrix {
  const rowStart = new Int32Array(rowCount + 1);
  for (let k = 0; k < rows.length; k++) rowStart[rows[k] + 1]++;
  for (let i = 0; i < rowCount; i++) rowStart[i + 1] += rowStart[i];
  const next = rowStart.slice(0, rowCount);
  const groupedColumns = new Int32Array(rows.length);
  const groupedValues = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) {
    const place = next[rows[k]]++;
    groupedColumns[place] = columns[k];
    groupedValues[place] = values[k];
  }
  return new CsrMatrix(rowCount, columnCount, rowStart, groupedColumns, groupedValues);
}
