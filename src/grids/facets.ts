import { InputError } from "../support/index.js";
import { IndexLists } from "./index-lists.js";
import { NodeSets } from "./node-sets.js";

// A facet is a face as one cell sees it. A wall is a face of the mesh before it is split: all the
// facets with the same nodes.

/** By a solid's number of nodes, the positions of its faces' nodes, anticlockwise from outside. */
// prettier-ignore
export const SOLID_FACES: Readonly<Record<number, readonly (readonly number[])[]>> = {
  4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]],
  5: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  6: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  8: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};
const MOST_FACET_NODES = 4;

/** The facets of a kind of cell, as positions in its node list. */
function cellShape(dim: number, nodeCount: number): IndexLists {
  if (dim === 0) return IndexLists.from([]);
  if (dim === 1 && nodeCount === 2) return IndexLists.from([[0], [1]]);
  if (dim === 2 && nodeCount >= 3)
    return IndexLists.from(Array.from({ length: nodeCount }, (_, k) => [k, (k + 1) % nodeCount]));
  if (dim === 3 && nodeCount in SOLID_FACES) return IndexLists.from(SOLID_FACES[nodeCount]);
  throw new InputError(
    `A cell of dimension ${dim} has ${nodeCount} nodes. Use segments, polygons, tetrahedra, pyramids, prisms or hexahedra.`,
  );
}

/** The walls of some cells, numbered in the order in which the cells reach them. */
export class Walls {
  /** By the number of a cell's nodes. */
  readonly shapes: IndexLists[] = [];
  /** The wall of each facet of each cell. */
  readonly ofCells: IndexLists;
  readonly nodes: NodeSets;
  /** How many cells each wall has. */
  readonly sharers: Int32Array;
  /** The first cell of wall `w` at `2 w`, and the last at `2 w + 1`. */
  readonly cells: Int32Array;
  readonly #facet = new Int32Array(MOST_FACET_NODES);

  constructor(dim: number, cells: IndexLists, nodeCount: number) {
    const start = new Int32Array(cells.count + 1);
    const entries = this.#countFacets(dim, cells.start, start);
    const facetCount = start[cells.count];
    this.ofCells = new IndexLists(start, new Int32Array(facetCount));
    this.nodes = new NodeSets(nodeCount, facetCount, entries);
    this.sharers = new Int32Array(facetCount);
    this.cells = new Int32Array(2 * facetCount);
    for (let cell = 0, count = cells.count; cell < count; cell++) this.#addCell(cells, cell);
  }

  get count(): number {
    return this.nodes.count;
  }

  /** Fills `facetStart`, and returns the number of nodes in all facets. */
  #countFacets(dim: number, nodeStart: Int32Array, facetStart: Int32Array): number {
    let [size, facets, entries, total] = [-1, 0, 0, 0];
    for (let cell = 1; cell < nodeStart.length; cell++) {
      if (nodeStart[cell] - nodeStart[cell - 1] !== size) {
        size = nodeStart[cell] - nodeStart[cell - 1];
        const shape = (this.shapes[size] ??= cellShape(dim, size));
        entries = shape.items.length;
        facets = shape.count;
      }
      facetStart[cell] = facetStart[cell - 1] + facets;
      total += entries;
    }
    return total;
  }

  #addCell({ start, items }: IndexLists, cell: number): void {
    const first = start[cell];
    const { start: ends, items: corners } = this.shapes[start[cell + 1] - first];
    const nodes = this.#facet;
    for (let at = 0, side = 1, facet = this.ofCells.start[cell]; at < corners.length; facet++) {
      const width = ends[side++] - at;
      for (let k = 0; k < width; k++) nodes[k] = items[first + corners[at++]];
      const wall = this.nodes.add(nodes, 0, width);
      this.ofCells.items[facet] = wall;
      if (this.sharers[wall]++ === 0) this.cells[2 * wall] = cell;
      this.cells[2 * wall + 1] = cell;
    }
  }
}
