import type { SplitMatrix } from "../amg/split-matrix.js";
import { singularSystem } from "../singularity.js";
import { RowSum, RowWriter, type SparseRows, transposed } from "../sparse-rows.js";
import type { SchurComplement } from "./schur-complement.js";

/** Rows with no more connections than this are two-point stencils, and keep them all. */
const SHORT_ROW = 6;

/** Longer rows keep the connections that reach this share of their strongest. */
const KEPT_SHARE = 0.1;

/** A sum this small against its terms is zero but for round-off. */
const CANCELLED = 8 * Number.EPSILON;

/** For reuse, few values may have changed by the first factor and none by the second. */
const SMALL_DRIFT = 1.25;
const LARGEST_DRIFT = 3;

/** The mean share of a row that may be unsymmetric. More means that advection dominates. */
const MOST_SKEW = 0.3;

/**
 * Approximates a conservation law by a network of conductances: a symmetric M-matrix with short
 * rows. Multigrid is at its most reliable there, and multi-point stencils shrink several-fold.
 *
 * Each column keeps its sum, the storage and leakage of that cell. So a conductive region held only
 * by weak connections keeps its slow mode, whatever is dropped inside it.
 *
 * @returns Undefined if the matrix does not look like a conservation law.
 * @throws SolverError if some region neither stores nor leaks.
 */
export function conductanceNetwork(schur: SchurComplement): SparseRows | undefined {
  const { size } = schur;
  const links = new Links(size);
  const sums = new Float64Array(size);
  const magnitudes = new Float64Array(size);
  const row = new RowSum(size);
  const gather = (i: number) => {
    const { columns, values, count } = row;
    for (let k = 0; k < count; k++) {
      sums[columns[k]] += values[k];
      magnitudes[columns[k]] += Math.abs(values[k]);
    }
    links.keepStrongest(i, row);
  };
  for (let i = 0; i < size; i++) {
    // Thinned apart, since a weak interface may be all that joins two subdomains.
    schur.loadDirect(i, row);
    gather(i);
    schur.loadDetours(i, row);
    gather(i);
    links.writer.endRow();
  }

  let [gained, lost] = [0, 0];
  for (let i = 0; i < size; i++) {
    if (Math.abs(sums[i]) <= CANCELLED * magnitudes[i]) sums[i] = 0;
    else if (sums[i] > 0) lost += sums[i] / magnitudes[i];
    else gained -= sums[i] / magnitudes[i];
  }
  if (gained > 0.5 * lost + Math.sqrt(CANCELLED)) return undefined;
  const leaks = sums.map((sum) => Math.max(sum, 0));
  const kept = links.writer.build();
  if (firstUnheld(kept, leaks) < 0) return symmetrized(kept, leaks);

  const floating = firstUnheld(schur.assemble(), sums.map(Math.abs));
  if (floating < 0) return undefined;
  const blamed = schur.range.start + floating;
  throw singularSystem(`nothing sets the level of the region around row ${blamed}`, blamed);
}

/**
 * Whether multigrid made for the `earlier` network serves this one. Every conductance and leak must
 * be within a small factor of what it was, so that no slow mode can have appeared unseen.
 */
export function resembles(network: SparseRows, earlier: SplitMatrix): boolean {
  const old = earlier.offDiagonal;
  const row = new RowSum(earlier.size);
  let drifted = 0;
  const isClose = (a: number, b: number, slack: number) => {
    const [low, high] = [Math.min(a, b) + slack, Math.max(a, b)];
    if (high > SMALL_DRIFT * low) drifted++;
    return high <= LARGEST_DRIFT * low;
  };
  for (let i = 0; i < earlier.size; i++) {
    row.count = 0;
    row.addRow(network, i, 1);
    let [leak, oldLeak] = [0, earlier.diagonal[i]];
    for (let k = 0; k < row.count; k++) leak += row.values[k];
    for (let k = old.rowStart[i]; k < old.rowStart[i + 1]; k++) {
      oldLeak += old.values[k];
      const place = row.placeOf(old.columns[k]);
      if (place < 0) drifted++;
      else if (!isClose(-row.values[place], -old.values[k], 0)) return false;
    }
    if (!isClose(leak, oldLeak, 4 * CANCELLED * earlier.diagonal[i])) return false;
  }
  return drifted <= 0.1 * earlier.size;
}

/** Collects the negative off-diagonal entries worth keeping. */
class Links {
  readonly writer: RowWriter;

  constructor(size: number) {
    this.writer = new RowWriter(size, size, 16 * size);
  }

  keepStrongest(i: number, { columns, values, count }: RowSum): void {
    let strongest = 0;
    let connections = 0;
    for (let k = 0; k < count; k++) {
      if (columns[k] === i || values[k] >= 0) continue;
      if (values[k] < strongest) strongest = values[k];
      connections++;
    }
    const limit = connections > SHORT_ROW ? KEPT_SHARE * strongest : 0;
    for (let k = 0; k < count; k++) {
      if (values[k] < limit && columns[k] !== i) this.writer.add(columns[k], values[k]);
    }
  }
}

/** An unknown that no chain of entries joins to a leak, or -1. */
function firstUnheld({ rowCount, rowStart, columns }: SparseRows, leaks: Float64Array): number {
  const parent = new Int32Array(rowCount);
  for (let i = 0; i < rowCount; i++) parent[i] = i;
  const rootOf = (i: number) => {
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i], own = rootOf(i); k < rowStart[i + 1]; k++) {
      const other = rootOf(columns[k]);
      parent[Math.max(own, other)] = Math.min(own, other);
      own = Math.min(own, other);
    }
  }
  const isHeld = new Uint8Array(rowCount);
  for (let i = 0; i < rowCount; i++) if (leaks[i] > 0) isHeld[rootOf(i)] = 1;
  for (let i = 0; i < rowCount; i++) if (!isHeld[rootOf(i)]) return i;
  return -1;
}

/** The mean of `links` and its transpose, with a diagonal that makes each row sum to its leak. */
function symmetrized(links: SparseRows, leaks: Float64Array): SparseRows | undefined {
  const size = links.rowCount;
  const reversed = transposed(links);
  const writer = new RowWriter(size, size, 2 * links.values.length + size);
  const row = new RowSum(size);
  const difference = new RowSum(size);
  let skew = 0;
  for (let i = 0; i < size; i++) {
    row.addRow(links, i, 0.5);
    row.addRow(reversed, i, 0.5);
    let diagonal = leaks[i];
    for (let k = 0; k < row.count; k++) diagonal -= row.values[k];
    difference.count = 0;
    difference.addRow(links, i, 0.5);
    difference.addRow(reversed, i, -0.5);
    for (let k = 0; k < difference.count; k++) skew += Math.abs(difference.values[k]) / diagonal;
    row.add(i, diagonal);
    writer.take(row);
    writer.endRow();
  }
  return skew <= MOST_SKEW * size ? writer.build() : undefined;
}
