import { CsrMatrix } from "./csr-matrix.js";
import { doubled, sortRange } from "./sparse-builder.js";

/** `diag(scale) · matrix`, moved right by `columnOffset`. A single scale serves all rows. */
export interface ScaledMatrix {
  readonly scale: Float64Array;
  readonly matrix: CsrMatrix;
  readonly columnOffset: number;
}

/** Rows given by `left · Σ terms`, or by the sum alone. */
export interface RowBlock {
  readonly rowCount: number;
  readonly left?: CsrMatrix;
  readonly terms: readonly ScaledMatrix[];
}

/** The pattern of the blocks stacked from top to bottom, with zero values. */
export function patternOfBlocks(blocks: readonly RowBlock[], columnCount: number): CsrMatrix {
  const rowCount = blocks.reduce((sum, block) => sum + block.rowCount, 0);
  const rowStart = new Int32Array(rowCount + 1);
  const seenIn = new Int32Array(columnCount).fill(-1);
  let columns: Int32Array = new Int32Array(rowCount + 16);
  let row = 0;
  let end = 0;
  for (const { rowCount, left, terms } of blocks) {
    for (let i = 0; i < rowCount; i++, row++) {
      const last = left ? left.rowStart[i + 1] : i + 1;
      for (let k = left ? left.rowStart[i] : i; k < last; k++) {
        const inner = left ? left.columns[k] : i;
        for (let t = 0; t < terms.length; t++) {
          const { matrix, columnOffset } = terms[t];
          for (let m = matrix.rowStart[inner]; m < matrix.rowStart[inner + 1]; m++) {
            const column = matrix.columns[m] + columnOffset;
            if (seenIn[column] === row) continue;
            seenIn[column] = row;
            if (end === columns.length) columns = doubled(columns, Int32Array);
            columns[end++] = column;
          }
        }
      }
      sortRange(columns, rowStart[row], end);
      rowStart[row + 1] = end;
    }
  }
  const values = new Float64Array(end);
  return new CsrMatrix(rowCount, columnCount, rowStart, columns.subarray(0, end), values);
}

/** Refills `target`, which came from {@link patternOfBlocks} for blocks with the same patterns. */
export function fillBlocks(blocks: readonly RowBlock[], target: CsrMatrix): void {
  const { rowStart, columns, values } = target;
  const sums = new Float64Array(target.columnCount);
  let row = 0;
  for (const { rowCount, left, terms } of blocks) {
    for (let i = 0; i < rowCount; i++, row++) {
      const last = left ? left.rowStart[i + 1] : i + 1;
      for (let k = left ? left.rowStart[i] : i; k < last; k++) {
        const inner = left ? left.columns[k] : i;
        const weight = left ? left.values[k] : 1;
        for (let t = 0; t < terms.length; t++) {
          const { scale, matrix, columnOffset } = terms[t];
          const factor = weight * scale[scale.length === 1 ? 0 : inner];
          for (let m = matrix.rowStart[inner]; m < matrix.rowStart[inner + 1]; m++) {
            sums[matrix.columns[m] + columnOffset] += factor * matrix.values[m];
          }
        }
      }
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        values[k] = sums[columns[k]];
        sums[columns[k]] = 0;
      }
    }
  }
}

/** The product of two sparse matrices. */
export function multiplySparse(left: CsrMatrix, right: CsrMatrix): CsrMatrix {
  const terms = [{ scale: Float64Array.of(1), matrix: right, columnOffset: 0 }];
  const blocks = [{ rowCount: left.rowCount, left, terms }];
  const product = patternOfBlocks(blocks, right.columnCount);
  fillBlocks(blocks, product);
  return product;
}

/** The matrices along the diagonal of a larger one. */
export function blockDiagonal(blocks: readonly CsrMatrix[]): CsrMatrix {
  if (blocks.length === 1) return blocks[0];
  const total = (count: (block: CsrMatrix) => number) =>
    blocks.reduce((sum, block) => sum + count(block), 0);
  const rowStart = new Int32Array(total((block) => block.rowCount) + 1);
  const columns = new Int32Array(total((block) => block.entryCount));
  const values = new Float64Array(columns.length);
  let [row, column, entry] = [0, 0, 0];
  for (const block of blocks) {
    for (let i = 1; i <= block.rowCount; i++) rowStart[row + i] = entry + block.rowStart[i];
    for (let k = 0; k < block.entryCount; k++) columns[entry + k] = column + block.columns[k];
    values.set(block.values, entry);
    row += block.rowCount;
    column += block.columnCount;
    entry += block.entryCount;
  }
  return new CsrMatrix(row, column, rowStart, columns, values);
}

/** The matrix that acts on each of `components` interleaved values as `matrix` acts on one. */
export function perComponent(matrix: CsrMatrix, components: number): CsrMatrix {
  if (components === 1) return matrix;
  const rowCount = matrix.rowCount * components;
  const rowStart = new Int32Array(rowCount + 1);
  const columns = new Int32Array(matrix.entryCount * components);
  const values = new Float64Array(columns.length);
  for (let row = 0, end = 0; row < rowCount; row++) {
    const i = Math.floor(row / components);
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      columns[end] = matrix.columns[k] * components + (row % components);
      values[end++] = matrix.values[k];
    }
    rowStart[row + 1] = end;
  }
  return new CsrMatrix(rowCount, matrix.columnCount * components, rowStart, columns, values);
}

/** `|matrix| · x`, entry by entry, written to `out`. */
export function applyMagnitudes(matrix: CsrMatrix, x: Float64Array, out: Float64Array): void {
  const { rowStart, columns, values } = matrix;
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += Math.abs(values[k]) * x[columns[k]];
    out[i] = sum;
  }
}
