import type { CsrMatrix } from "../csr-matrix.js";
import { type Graph, invert, symmetricGraph } from "../ordering/graph.js";
import { nestedDissection } from "../ordering/nested-dissection.js";
import { eliminationTree } from "./elimination-tree.js";
import { findFronts, type Fronts } from "./fronts.js";

/** The plan of a factorization. It serves any values on the pattern it was made for. */
export interface Analysis {
  /** The row and the column planned as pivot of each step. */
  readonly rowAt: Int32Array;
  readonly columnAt: Int32Array;
  readonly stepOfColumn: Int32Array;
  /** Leads from a pivot to the rows that may have an entry in its column. */
  readonly graph: Graph;
  readonly vertexAt: Int32Array;
  readonly stepOfVertex: Int32Array;
  readonly fronts: Fronts;
  /** Numbers stored in L and U, if no pivot is delayed. */
  readonly factorSize: number;
  /** The most numbers held at once in a front and the blocks waiting for theirs. */
  readonly stackSize: number;
  readonly largestFront: number;
}

/** Plans the factorization with entry (`rowOf[j]`, `j`) as the intended pivot of column `j`. */
export function analyse(matrix: CsrMatrix, rowOf: Int32Array): Analysis {
  const graph = symmetricGraph(matrix, rowOf);
  const tree = eliminationTree(graph, nestedDissection(graph));
  const fronts = findFronts(graph, tree);
  const rowAt = new Int32Array(graph.size);
  const columnAt = new Int32Array(graph.size);
  for (let step = 0; step < graph.size; step++) {
    columnAt[step] = graph.columnOf[tree.order[step]];
    rowAt[step] = rowOf[columnAt[step]];
  }
  const stepOfColumn = invert(columnAt);
  const { order: vertexAt, stepOf: stepOfVertex } = tree;
  return {
    rowAt,
    columnAt,
    stepOfColumn,
    graph,
    vertexAt,
    stepOfVertex,
    fronts,
    ...measure(fronts),
  };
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
