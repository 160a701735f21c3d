import { areaVector, cross, distance, dot, minus, norm, type Point } from "../geometry/index.js";
import { type IndexLists, Walls } from "../grids/index.js";
import { DisjointSets } from "../support/index.js";
import { isLevel, thicknessTolerance } from "./element-measures.js";
import { dimensionOf, elementsOfDimension, indicesWhere } from "./element-shapes.js";
import { KdTree } from "./kd-tree.js";
import { centreOf, type MeshState, pointOf } from "./mesh-state.js";

/** How far apart the sides of a crack may be, relative to the thinnest way through the cell. */
const CRACK_WIDTH = 1e-3;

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
    // The mean of a concave quadrilateral's nodes may lie outside it.
    if (dim === 2 && state.elements.size(a) + state.elements.size(b) > 6) return false;
    return sideOf(state, faces, wall, a) * sideOf(state, faces, wall, b) > 0;
  };
  const outer = indicesWhere(fillsSpace ? walls.count : 0, (wall) => sharers[wall] === 1);
  const owners = outer.map((wall) => cells[walls.cells[2 * wall]]);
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
    cracked: cellsAt(coveredFaces(state, faces.select(outer), owners).map((face) => outer[face])),
    disconnected: indicesWhere(dim > 0 ? cells.length : 0, startsPiece).map((cell) => cells[cell]),
  };
}

/** Positive or negative by the side of a face, or of an edge in 2D, on which an element lies. */
function sideOf(state: MeshState, faces: IndexLists, face: number, element: number): number {
  const [first, size] = [faces.start[face], faces.size(face)];
  const corner = (k: number) => pointOf(state, faces.items[first + (k % size)]);
  const across = minus(corner(size === 2 ? 1 : 2), corner(0));
  const normal = cross(across, size === 2 ? [0, 0, 1] : minus(corner(3), corner(1)));
  return dot(normal, minus(centreOf(state, element), centreOf(state, face, faces)));
}

/** The faces that hold the centre of another: unmerged or hanging nodes, or a removed sliver. */
function coveredFaces(state: MeshState, faces: IndexLists, owners: Int32Array): Int32Array {
  const centres = new Float64Array(3 * faces.count);
  for (let face = 0; face < faces.count; face++)
    centres.set(centreOf(state, face, faces), 3 * face);
  const tree = new KdTree(
    centres,
    indicesWhere(faces.count, () => true),
  );
  const tolerance = thicknessTolerance(state);
  const centreAt = (face: number) => [0, 1, 2].map((axis) => centres[3 * face + axis]);
  return indicesWhere(faces.count, (face) => {
    const centre = centreAt(face);
    const corners = Array.from(faces.at(face), (node) => minus(pointOf(state, node), centre));
    const count = tree.search(centres, face, Math.max(...corners.map(norm)));
    const shortest = Math.min(...corners.map((p, k) => distance(p, corners.at(k - 1) ?? p)));
    const depth = 2 * distance(centre, centreOf(state, owners[face]));
    const holds = faceTest(corners, Math.max(tolerance, CRACK_WIDTH * Math.min(shortest, depth)));
    return tree.found
      .subarray(0, count)
      .some((other) => other !== face && holds(minus(centreAt(other), centre)));
  });
}

/** Whether a point lies on a face, both being given relative to the face's centre. */
function faceTest(corners: readonly Point[], width: number): (point: Point) => boolean {
  if (corners.length === 2) {
    const along = minus(corners[1], corners[0]);
    return (point) => norm(cross(along, point)) <= width * norm(along);
  }
  const normal = areaVector(corners);
  const size = norm(normal);
  const heightOf = (point: Point) => Math.abs(dot(normal, point)) / size;
  const inward = corners.map((p, k) => cross(normal, minus(corners[(k + 1) % corners.length], p)));
  return (point) =>
    heightOf(point) <= width &&
    corners.every((p, k) => dot(inward[k], minus(point, p)) >= -width * norm(inward[k]));
}
