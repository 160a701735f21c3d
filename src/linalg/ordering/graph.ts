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

/** Turns counts, stored from index 1 on, into the starts of consecutive lists. */
export function accumulate(counts: Int32Array): void {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
}

/** The graph of B + Bᵀ, where row `v` of B is row `rowOf[v]` of the matrix. */
export function symmetricGraph(matrix: CsrMatrix, rowOf: Int32Array): Graph {
  return unite(matrix, rowOf, reversedEdges(matrix, rowOf));
}

function reversedEdges({ rowStart, columns }: CsrMatrix, rowOf: Int32Array): Graph {
  const size = rowOf.length;
  const start = new Int32Array(size + 1);
  for (let k = 0; k < columns.length; k++) start[columns[k] + 1]++;
  accumulate(start);
  const next = start.slice();
  const neighbours = new Int32Array(columns.length);
  for (let v = 0; v < size; v++) {
    for (let k = rowStart[rowOf[v]], end = rowStart[rowOf[v] + 1]; k < end; k++) {
      neighbours[next[columns[k]]++] = v;
    }
  }
  return { size, start, neighbours };
}

function unite({ rowStart, columns }: CsrMatrix, rowOf: Int32Array, reversed: Graph): Graph {
  const { size, start: reversedStart, neighbours: sources } = reversed;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * columns.length);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let v = 0; v < size; v++) {
    for (let k = rowStart[rowOf[v]], end = rowStart[rowOf[v] + 1]; k < end; k++) {
      const u = columns[k];
      seenBy[u] = v;
      if (u !== v) neighbours[count++] = u;
    }
    for (let k = reversedStart[v], end = reversedStart[v + 1]; k < end; k++) {
      if (seenBy[sources[k]] !== v) neighbours[count++] = sources[k];
    }
    start[v + 1] = count;
  }
  return { size, start, neighbours };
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
