import { CsrMatrix } from "./csr-matrix.js";

/** Collects a sparse matrix piece by piece. Rows may come in any order, and more than once. */
export class SparseBuilder {
  // A row's pieces form a chain of runs in `#columns` and `#values`, newest first.
  readonly #lastRun: Int32Array;
  #earlierRun: Int32Array;
  #runStart: Int32Array;
  #runCount = 0;
  #row = -1;
  #rowsAscend = true;
  #columns: Int32Array;
  #values: Float64Array;
  #entryCount = 0;

  constructor(
    readonly rowCount: number,
    readonly columnCount: number,
    expectedEntries = 16,
  ) {
    const expectedRuns = Math.min(expectedEntries, 2 * rowCount) + 2;
    this.#earlierRun = new Int32Array(expectedRuns);
    this.#runStart = new Int32Array(expectedRuns);
    this.#lastRun = new Int32Array(rowCount).fill(-1);
    this.#columns = new Int32Array(expectedEntries + 1);
    this.#values = new Float64Array(expectedEntries + 1);
  }

  /** Adds to an entry, which is stored even if it is zero. */
  add(row: number, column: number, value: number): void {
    if (row !== this.#row) this.#startRun(row);
    if (this.#entryCount === this.#values.length) {
      this.#columns = doubled(this.#columns, Int32Array);
      this.#values = doubled(this.#values, Float64Array);
    }
    this.#columns[this.#entryCount] = column;
    this.#values[this.#entryCount++] = value;
  }

  #startRun(row: number): void {
    if (this.#runCount + 1 === this.#runStart.length) {
      this.#runStart = doubled(this.#runStart, Int32Array);
      this.#earlierRun = doubled(this.#earlierRun, Int32Array);
    }
    this.#rowsAscend &&= row > this.#row;
    this.#row = row;
    this.#runStart[this.#runCount] = this.#entryCount;
    this.#earlierRun[this.#runCount] = this.#lastRun[row];
    this.#lastRun[row] = this.#runCount++;
  }

  /** The matrix. It may take over the builder's arrays, so call this once, at the end. */
  build(): CsrMatrix {
    const runStart = this.#runStart;
    runStart[this.#runCount] = this.#entryCount;
    const rowStart = new Int32Array(this.rowCount + 1);
    const pieceColumns = this.#columns;
    const pieceValues = this.#values;
    // Rows that came in order merge in place. Otherwise there is room for every piece, and the pages
    // that merging leaves untouched are never committed.
    const columns = this.#rowsAscend ? pieceColumns : new Int32Array(this.#entryCount);
    const values = this.#rowsAscend ? pieceValues : new Float64Array(this.#entryCount);
    const sums = new Float64Array(this.columnCount);
    const seenIn = new Int32Array(this.columnCount).fill(-1);
    let end = 0;
    for (let row = 0; row < this.rowCount; row++) {
      for (let run = this.#lastRun[row]; run >= 0; run = this.#earlierRun[run]) {
        for (let k = runStart[run]; k < runStart[run + 1]; k++) {
          const column = pieceColumns[k];
          if (seenIn[column] !== row) {
            seenIn[column] = row;
            sums[column] = 0;
            columns[end++] = column;
          }
          sums[column] += pieceValues[k];
        }
      }
      sortRange(columns, rowStart[row], end);
      for (let k = rowStart[row]; k < end; k++) values[k] = sums[columns[k]];
      rowStart[row + 1] = end;
    }
    const { rowCount, columnCount } = this;
    const kept = [columns.subarray(0, end), values.subarray(0, end)] as const;
    return new CsrMatrix(rowCount, columnCount, rowStart, ...kept);
  }
}

/** A copy with twice the room. */
export function doubled<T extends Int32Array | Float64Array>(
  array: T,
  Type: new (length: number) => T,
): T {
  const larger = new Type(2 * array.length);
  larger.set(array);
  return larger;
}

/** Sorts part of an array. Insertion beats the built-in sort on rows as short as a stencil. */
export function sortRange(items: Int32Array, start: number, end: number): void {
  if (end - start > 48) {
    items.subarray(start, end).sort();
    return;
  }
  for (let k = start + 1; k < end; k++) {
    const item = items[k];
    let place = k;
    for (; place > start && items[place - 1] > item; place--) items[place] = items[place - 1];
    items[place] = item;
  }
}
