import {
  type CsrMatrix,
  type Graph,
  invertOrder,
  symmetricGraph,
  type SystemStructure,
} from "../linalg/index.js";

/**
 * The rank of each row. Rows that are near each other in the matrix's graph stay together, whatever
 * their variable, and ranks get about equally many entries. A vector is never divided, and the
 * "small" blocks go to rank 0.
 */
export function partitionRows(
  matrix: CsrMatrix,
  { blocks = [], dim = 1 }: SystemStructure,
  rankCount: number,
): Int32Array {
  const { rowCount, rowStart } = matrix;
  const owners = new Int32Array(rowCount);
  if (rankCount === 1) return owners;
  const rows = owners.map((_, row) => row);
  const graph = symmetricGraph(matrix, rows);
  const vertexOf = invertOrder(graph.columnOf);
  // A well joins distant cells, so the search must not pass through it.
  const isSmall = new Uint8Array(rowCount);
  for (const { kind, start, end } of blocks) if (kind === "small") isSmall.fill(1, start, end);
  const vertices = rows.filter((row) => !isSmall[row]).map((row) => vertexOf[row]);
  const weights = graph.columnOf.map((row) => rowStart[row + 1] - rowStart[row] + 1);

  const waiting = new Uint8Array(rowCount);
  const divide = (part: Int32Array, firstRank: number, count: number): void => {
    if (count === 1 || part.length === 0) {
      for (const vertex of part) owners[graph.columnOf[vertex]] = firstRank;
      return;
    }
    // The second search starts where the first ended, at an end of the part.
    const order = breadthFirst(graph, breadthFirst(graph, part, waiting).reverse(), waiting);
    const half = count >> 1;
    let share = (half / count) * order.reduce((sum, vertex) => sum + weights[vertex], 0);
    const cut = order.findIndex((vertex) => (share -= weights[vertex]) < 0);
    divide(order.subarray(0, cut), firstRank, half);
    divide(order.subarray(cut), firstRank + half, count - half);
  };
  divide(vertices, 0, rankCount);

  for (const { kind, start, end } of blocks) {
    if (kind !== "displacement" && kind !== "traction") continue;
    for (let row = start; row < end; row += dim) owners.fill(owners[row], row, row + dim);
  }
  return owners;
}

/** The vertices of a part by their distance from its first. `waiting` is all zero before and after. */
function breadthFirst({ start, neighbours }: Graph, part: Int32Array, waiting: Uint8Array) {
  for (const vertex of part) waiting[vertex] = 1;
  const order = new Int32Array(part.length);
  let [next, count] = [0, 0];
  const reach = (vertex: number) => {
    if (!waiting[vertex]) return;
    waiting[vertex] = 0;
    order[count++] = vertex;
  };
  for (const seed of part) {
    for (reach(seed); next < count; next++)
      for (let k = start[order[next]]; k < start[order[next] + 1]; k++) reach(neighbours[k]);
  }
  return order;
}
