import type { CsrMatrix } from "../csr-matrix.js";
import { accumulate, invert, symmetricGraph } from "../ordering/graph.js";
import { nestedDissection } from "../ordering/nested-dissection.js";
import { eliminationTree } from "./elimination-tree.js";
import { findFronts, type Fronts } from "./fronts.js";

/** The plan of a factorization. It serves any values on the pattern it was made for. */
export interface Analysis {
  /** The row and the column planned as pivot of each step. */
  readonly rowAt: Int32Array;
  readonly columnAt: Int32Array;
  readonly stepOfColumn: Int32Array;
  readonly fronts: Fronts;
  readonly lower: LowerEntries;
  /** Numbers stored in L and U, if no pivot is delayed. */
  readonly factorSize: number;
  /** The most numbers held at once in a front and the blocks waiting for theirs. */
  readonly stackSize: number;
  readonly largestFront: number;
}

/** Entries in a front's pivot columns and border rows, which its pivot rows do not lead to. */
interface LowerEntries {
  /** Where each front's entries begin. */
  readonly start: Int32Array;
  /** Indices into the matrix's values. */
  readonly entries: Int32Array;
  readonly rowSteps: Int32Array;
}

/** Plans the factorization with entry (`rowOf[j]`, `j`) as the intended pivot of column `j`. */
export function analyse(matrix: CsrMatrix, rowOf: Int32Array): Analysis {
  const graph = symmetricGraph(matrix, rowOf);
  const tree = eliminationTree(graph, nestedDissection(graph));
  const fronts = findFronts(graph, tree);
  const columnAt = tree.order;
  const rowAt = columnAt.map((column) => rowOf[column]);
  const stepOfColumn = invert(columnAt);
  const lower = groupLowerEntries(matrix, rowAt, columnAt, fronts);
  return { rowAt, columnAt, stepOfColumn, fronts, lower, ...measure(fronts) };
}

function groupLowerEntries(
  { rowStart, columns }: CsrMatrix,
  rowAt: Int32Array,
  columnAt: Int32Array,
  { count, pivotStart }: Fronts,
): LowerEntries {
  const frontOfColumn = new Int32Array(columnAt.length);
  for (let f = 0; f < count; f++) {
    for (let step = pivotStart[f]; step < pivotStart[f + 1]; step++)
      frontOfColumn[columnAt[step]] = f;
  }
  const stepOfRow = invert(rowAt);
  const start = new Int32Array(count + 1);
  for (let i = 0; i < rowAt.length; i++) {
    const own = frontOfColumn[columnAt[stepOfRow[i]]];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const f = frontOfColumn[columns[k]];
      start[f + 1] += +(f < own);
    }
  }
  accumulate(start);
  const next = start.slice();
  const entries = new Int32Array(start[count]);
  const rowSteps = new Int32Array(start[count]);
  for (let i = 0; i < rowAt.length; i++) {
    const own = frontOfColumn[columnAt[stepOfRow[i]]];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const f = frontOfColumn[columns[k]];
      if (f >= own) continue;
      entries[next[f]] = k;
      rowSteps[next[f]++] = stepOfRow[i];
    }
  }
  return { start, entries, rowSteps };
}

function measure({ count, pivotStart, borderStart, childCount }: Fronts) {
  const stackTops = [0];
  let factorSize = 0;
  let stackSize = 0;
  let largestFront = 0;
  for (let f = 0; f < count; f++) {
    const pivots = pivotStart[f + 1] - pivotStart[f];
    const border = borderStart[f + 1] - borderStart[f];
    const size = pivots + border;
    factorSize += pivots * (size + border);
    largestFront = Math.max(largestFront, size);
    stackSize = Math.max(stackSize, stackTops[stackTops.length - 1] + size ** 2 + pivots * border);
    stackTops.length -= childCount[f];
    if (border > 0) stackTops.push(stackTops[stackTops.length - 1] + border ** 2);
  }
  return { factorSize, stackSize, largestFront };
}
