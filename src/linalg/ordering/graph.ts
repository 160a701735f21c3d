import type { CsrMatrix } from "../csr-matrix.js";

/** An undirected graph. Vertex `v` has neighbours `start[v]` to `start[v + 1] - 1`, in any order. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** The permutation that undoes `order`. */
export function invert(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) inverse[order[k]] = k;
  return inverse;
}

/**
 * The graph of B + Bᵀ, where row `j` of B is row `rowOf[j]` of the matrix. Vertex `v` stands for
 * column `columnOf[v]`. Numbering them breadth first keeps neighbours close in memory and makes
 * coarse clusters regular.
 */
export function symmetricGraph(
  matrix: CsrMatrix,
  rowOf: Int32Array,
): Graph & { readonly columnOf: Int32Array } {
  const { rowStart, columns } = matrix;
  const size = rowOf.length;
  const { latest, links } = missingEdges(matrix, rowOf);
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(columns.length + links.length / 2);
  const columnOf = new Int32Array(size);
  const vertexOf = new Int32Array(size).fill(-1);
  for (let v = 0, numbered = 0, seed = 0, count = 0; v < size; v++) {
    if (v === numbered) {
      while (vertexOf[seed] >= 0) seed++;
      columnOf[(vertexOf[seed] = numbered++)] = seed;
    }
    const own = columnOf[v];
    const end = rowStart[rowOf[own] + 1];
    for (let k = rowStart[rowOf[own]], link = latest[own]; k < end || link >= 0; k++) {
      const j = k < end ? columns[k] : links[link];
      if (k >= end) link = links[link + 1];
      if (vertexOf[j] < 0) columnOf[(vertexOf[j] = numbered++)] = j;
      if (j !== own) neighbours[count++] = vertexOf[j];
    }
    start[v + 1] = count;
  }
  return { size, start, neighbours, columnOf };
}

/**
 * The entries of Bᵀ that B lacks, usually few, as a linked list for each row. The list starts at
 * `latest[row]`; a link is a column followed by the place of the next link, or -1.
 */
function missingEdges({ rowStart, columns }: CsrMatrix, rowOf: Int32Array) {
  const latest = new Int32Array(rowOf.length).fill(-1);
  const links = new Int32Array(2 * columns.length);
  // Rows are visited in order, so the search in each other row can resume where it stopped.
  const cursor = rowStart.slice();
  let count = 0;
  for (let i = 0; i < rowOf.length; i++) {
    for (let k = rowStart[rowOf[i]], end = rowStart[rowOf[i] + 1]; k < end; k++) {
      const j = columns[k];
      const row = rowOf[j];
      const last = rowStart[row + 1];
      let place = cursor[row];
      while (place < last && columns[place] < i) place++;
      if (place < last && columns[place] === i) place++;
      else {
        links[count] = i;
        links[count + 1] = latest[j];
        latest[j] = count;
        count += 2;
      }
      cursor[row] = place;
    }
  }
  return { latest, links: links.subarray(0, count) };
}

/** The subgraph on `vertices`, which are renumbered in the order given. */
export function subgraph(graph: Graph, vertices: Int32Array): Graph {
  const size = vertices.length;
  const renumbered = new Int32Array(graph.size).fill(-1);
  for (let v = 0; v < size; v++) renumbered[vertices[v]] = v;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(graph.start[graph.size]);
  let count = 0;
  for (let v = 0; v < size; v++) {
    for (let k = graph.start[vertices[v]], end = graph.start[vertices[v] + 1]; k < end; k++) {
      const u = renumbered[graph.neighbours[k]];
      if (u >= 0) neighbours[count++] = u;
    }
    start[v + 1] = count;
  }
  return { size, start, neighbours };
}
