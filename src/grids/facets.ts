import { InputError } from "../support/index.js";
import { IndexLists } from "./index-lists.js";

// A facet is a face as one cell sees it: an interior face is two facets with the same nodes.

const TETRAHEDRON = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];
const HEXAHEDRON = [
  [0, 3, 2, 1],
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
];

/** The facets of a cell, as positions in its node list. */
function localFacets(dim: number, nodeCount: number): number[][] {
  if (dim === 0) return [];
  if (dim === 1 && nodeCount === 2) return [[0], [1]];
  if (dim === 2 && nodeCount >= 3) {
    return Array.from({ length: nodeCount }, (_, k) => [k, (k + 1) % nodeCount]);
  }
  if (dim === 3 && nodeCount === 4) return TETRAHEDRON;
  if (dim === 3 && nodeCount === 8) return HEXAHEDRON;
  throw new InputError(
    `A cell of dimension ${dim} has ${nodeCount} nodes. Use segments, polygons, tetrahedra or hexahedra.`,
  );
}

export interface Facets {
  /** Cell `c` has facets `cellStart[c]` to `cellStart[c + 1] - 1`. */
  readonly cellStart: Int32Array;
  /** The cell of each facet. */
  readonly cell: Int32Array;
  /** The nodes of each facet. */
  readonly nodes: IndexLists;
  /** For each entry of `nodes.items`, where it stands in the cells' `items`. */
  readonly corners: Int32Array;
}

export function facetsOf(dim: number, cells: IndexLists): Facets {
  const shapes: number[][][] = [];
  const shapeOf = (cell: number) =>
    (shapes[cells.size(cell)] ??= localFacets(dim, cells.size(cell)));
  const cellStart = new Int32Array(cells.count + 1);
  let entries = 0;
  for (let c = 0; c < cells.count; c++) {
    const shape = shapeOf(c);
    cellStart[c + 1] = cellStart[c] + shape.length;
    for (let f = 0; f < shape.length; f++) entries += shape[f].length;
  }
  const cell = new Int32Array(cellStart[cells.count]);
  const start = new Int32Array(cell.length + 1);
  const corners = new Int32Array(entries);
  const nodes = new Int32Array(entries);
  for (let c = 0, facet = 0, at = 0; c < cells.count; c++) {
    const shape = shapeOf(c);
    for (let f = 0; f < shape.length; f++) {
      for (let k = 0; k < shape[f].length; k++) {
        corners[at] = cells.start[c] + shape[f][k];
        nodes[at] = cells.items[corners[at]];
        at++;
      }
      cell[facet++] = c;
      start[facet] = at;
    }
  }
  return { cellStart, cell, nodes: new IndexLists(start, nodes), corners };
}

/** Finds facets by their set of nodes. */
export class FacetFinder {
  readonly #facets: IndexLists;
  readonly #byLeastNode: IndexLists;

  constructor(facets: IndexLists, nodeCount: number) {
    this.#facets = facets;
    const least = new Int32Array(facets.count);
    for (let i = 0; i < least.length; i++) least[i] = leastNode(facets, i);
    this.#byLeastNode = IndexLists.ofWidth(1, least).invert(nodeCount);
  }

  /** For each of `lists`, the first facet with the same nodes, or -1. */
  find(lists: IndexLists): Int32Array {
    const { start, items } = this.#byLeastNode;
    const found = new Int32Array(lists.count).fill(-1);
    for (let i = 0; i < found.length; i++) {
      const node = leastNode(lists, i);
      for (let k = start[node]; k < start[node + 1] && found[i] < 0; k++) {
        if (sameNodes(lists, i, this.#facets, items[k])) found[i] = items[k];
      }
    }
    return found;
  }
}

function leastNode({ start, items }: IndexLists, i: number): number {
  let least = items[start[i]];
  for (let k = start[i] + 1; k < start[i + 1]; k++) if (items[k] < least) least = items[k];
  return least;
}

function sameNodes(a: IndexLists, i: number, b: IndexLists, j: number): boolean {
  if (a.size(i) !== b.size(j)) return false;
  const end = b.start[j + 1];
  for (let k = a.start[i]; k < a.start[i + 1]; k++) {
    let m = b.start[j];
    while (m < end && b.items[m] !== a.items[k]) m++;
    if (m === end) return false;
  }
  return true;
}
