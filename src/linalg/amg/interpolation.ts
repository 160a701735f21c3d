import { RowSum, RowWriter, type SparseRows } from "../sparse-rows.js";
import type { Coarsening } from "./coarsening.js";
import type { SplitMatrix } from "./split-matrix.js";

/** A row keeps this many weights at most, and none below this share of its largest. */
const MOST_WEIGHTS = 6;
const LEAST_WEIGHT = 0.22;

/**
 * Extended+i interpolation (De Sterck, Falgout, Nolting and Yang, 2008), from coarse unknowns up to
 * two strong steps away. It reproduces constants wherever the rows of the matrix sum to zero.
 */
export function interpolationOf(matrix: SplitMatrix, coarsening: Coarsening): SparseRows {
  const { size, diagonal } = matrix;
  const { rowStart, columns, values } = matrix.offDiagonal;
  const { isStrong, coarseIndex, coarseCount } = coarsening;
  const writer = new RowWriter(size, coarseCount, MOST_WEIGHTS * size);
  // The row being built: its own unknown first, then the coarse ones that it draws on.
  const row = new RowSum(size);
  const places = new Int32Array(size);
  const shares = new Float64Array(size);

  const findSources = (i: number) => {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      if (!isStrong[k]) continue;
      const j = columns[k];
      if (coarseIndex[j] >= 0) {
        row.add(j, 0);
        continue;
      }
      for (let m = rowStart[j], last = rowStart[j + 1]; m < last; m++) {
        if (isStrong[m] && coarseIndex[columns[m]] >= 0) row.add(columns[m], 0);
      }
    }
  };

  /** Shares out an entry on the fine unknown `j` as `j` itself depends on the row's unknowns. */
  const distribute = (j: number, value: number) => {
    const sign = Math.sign(diagonal[j]);
    let count = 0;
    let total = 0;
    for (let m = rowStart[j], last = rowStart[j + 1]; m < last; m++) {
      const place = row.placeOf(columns[m]);
      if (place < 0 || sign * values[m] >= 0) continue;
      places[count] = place;
      total += shares[count++] = values[m];
    }
    if (count === 0) row.values[0] += value;
    for (let m = 0; m < count; m++) row.values[places[m]] += value * (shares[m] / total);
  };

  for (let i = 0; i < size; i++) {
    if (coarseIndex[i] >= 0) {
      writer.add(coarseIndex[i], 1);
    } else {
      row.count = 0;
      row.add(i, diagonal[i]);
      findSources(i);
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const place = row.placeOf(columns[k]);
        if (place < 0 && isStrong[k]) distribute(columns[k], values[k]);
        else row.values[Math.max(place, 0)] += values[k];
      }
      writeLargestWeights(row, coarseIndex, writer);
    }
    writer.endRow();
  }
  return writer.build();
}

/** Solves a row for its first unknown, and keeps the largest weights, scaled to the same sum. */
function writeLargestWeights(row: RowSum, coarseIndex: Int32Array, writer: RowWriter): void {
  const { columns, values, count } = row;
  if (values[0] === 0) return;
  let total = 0;
  for (let k = 1; k < count; k++) total += values[k] /= -values[0];
  let keptTotal = 0;
  let end = 1;
  for (; end < count && end <= MOST_WEIGHTS; end++) {
    let best = end;
    for (let k = end + 1; k < count; k++) if (values[k] > values[best]) best = k;
    const column = columns[best];
    const weight = values[best];
    if (!(weight > (end === 1 ? 0 : LEAST_WEIGHT * values[1]))) break;
    columns[best] = columns[end];
    values[best] = values[end];
    columns[end] = column;
    keptTotal += values[end] = weight;
  }
  for (let k = 1; k < end; k++) {
    writer.add(coarseIndex[columns[k]], (values[k] / keptTotal) * total);
  }
}
