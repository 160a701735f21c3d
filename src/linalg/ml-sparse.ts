import type { SparseMatrix } from "ml-sparse-matrix";
import { CsrMatrix } from "./csr-matrix.js";

/** A copy of an `ml-sparse-matrix` matrix in compressed rows. */
export function fromMlSparse(matrix: SparseMatrix): CsrMatrix {
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  matrix.withEachNonZero((row, column, value) => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  });
  return CsrMatrix.fromTriplets(Number(matrix.rows), Number(matrix.columns), rows, columns, values);
}

/** A copy as an `ml-sparse-matrix` matrix, without stored zeros. Loads that package on first use. */
export async function toMlSparse(matrix: CsrMatrix): Promise<SparseMatrix> {
  const { SparseMatrix } = await import("ml-sparse-matrix");
  const { rowCount, columnCount, rowStart, columns, values } = matrix;
  const copy = new SparseMatrix(rowCount, columnCount, { initialCapacity: 2 * values.length + 1 });
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) copy.set(i, columns[k], values[k]);
  }
  return copy;
}
