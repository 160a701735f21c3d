import { cross, dot, minus } from "../geometry/index.js";
import { coveredFaces, type IndexLists, Walls } from "../grids/index.js";
import { DisjointSets } from "../support/index.js";
import { isLevel, thicknessTolerance } from "./element-measures.js";
import { dimensionOf, elementsOfDimension, indicesWhere } from "./element-shapes.js";
import { centreOf, type MeshState, pointOf } from "./mesh-state.js";

/** Elements at faults in the way that cells meet. */
export interface FaceFaults {
  readonly nonManifold: Int32Array;
  readonly folded: Int32Array;
  readonly cracked: Int32Array;
  /** The first element of each piece but the first. */
  readonly disconnected: Int32Array;
  /** Elements one dimension below the cells that are no face of any. */
  readonly loose: Int32Array;
}

/** `cells` are elements of the mesh's dimension, none of them collapsed or a duplicate. */
export function findFaceFaults(state: MeshState, cells: Int32Array): FaceFaults {
  const dim = dimensionOf(state);
  const walls = new Walls(dim, state.elements.select(cells), state.survivors.length);
  const { sharers, ofCells } = walls;
  const faces = walls.nodes.lists;
  const fillsSpace = dim === 3 || isLevel(state);
  const cellsAt = (faulty: Int32Array) =>
    Int32Array.from(new Set(faulty.map((wall) => cells[walls.cells[2 * wall + 1]]))).sort();

  const isFolded = (wall: number) => {
    if (sharers[wall] !== 2) return false;
    const [a, b] = [cells[walls.cells[2 * wall]], cells[walls.cells[2 * wall + 1]]];
    return sideOf(state, faces, wall, a) * sideOf(state, faces, wall, b) > 0;
  };
  const outer = indicesWhere(fillsSpace ? walls.count : 0, (wall) => sharers[wall] === 1);
  const owners = outer.map((wall) => cells[walls.cells[2 * wall]]);
  const outerFaces = faces.select(outer);
  const covered = coveredFaces(state.nodes, outerFaces, thicknessTolerance(state), {
    face: (face) => centreOf(state, face, outerFaces),
    cell: (face) => centreOf(state, owners[face]),
  });
  const pieces = new DisjointSets(cells.length);
  for (let cell = 0; cell < cells.length; cell++)
    for (let k = ofCells.start[cell]; k < ofCells.start[cell + 1]; k++)
      pieces.join(walls.cells[2 * ofCells.items[k]], cell);
  const seen = new Set<number>();
  const startsPiece = (cell: number) => seen.size < seen.add(pieces.rootOf(cell)).size && cell > 0;
  const { start, items } = state.elements;
  const isLoose = (element: number) =>
    walls.nodes.find(items, start[element], start[element + 1]) < 0;
  return {
    loose: elementsOfDimension(state, dim - 1).filter(isLoose),
    nonManifold: cellsAt(indicesWhere(fillsSpace ? walls.count : 0, (wall) => sharers[wall] > 2)),
    folded: cellsAt(indicesWhere(fillsSpace ? walls.count : 0, isFolded)),
    cracked: cellsAt(covered.map((face) => outer[face])),
    disconnected: indicesWhere(dim > 0 ? cells.length : 0, startsPiece).map((cell) => cells[cell]),
  };
}

/** Positive or negative by the side of a face, or of an edge in 2D, on which an element lies. */
function sideOf(state: MeshState, faces: IndexLists, face: number, element: number): number {
  const [first, size] = [faces.start[face], faces.size(face)];
  if (size === 2) return sideOfEdge(state, faces.items[first], faces.items[first + 1], element);
  const corner = (k: number) => pointOf(state, faces.items[first + (k % size)]);
  const normal = cross(minus(corner(2), corner(0)), minus(corner(3), corner(1)));
  return dot(normal, minus(centreOf(state, element), centreOf(state, face, faces)));
}

/** By the way that a polygon turns, since the mean of a concave one's nodes may lie outside it. */
function sideOfEdge(state: MeshState, from: number, to: number, element: number): number {
  const nodes = state.elements.at(element);
  const corner = (k: number) => pointOf(state, nodes[k % nodes.length]);
  const turn = cross(minus(corner(2), corner(0)), minus(corner(3), corner(1)))[2];
  return nodes.at(nodes.indexOf(to) - 1) === from ? turn : -turn;
}
