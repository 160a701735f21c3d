import { areaVector, cross, distance, dot, minus, norm, type Point } from "../geometry/index.js";
import { type IndexLists, Walls } from "../grids/index.js";
import { DisjointSets } from "../support/index.js";
import { isLevel, thicknessTolerance } from "./element-measures.js";
import { dimensionOf, elementsOfDimension, indicesWhere } from "./element-shapes.js";
import { KdTree } from "./kd-tree.js";
import { centreOf, type MeshState, pointOf } from "./mesh-state.js";

/** How far apart the sides of a crack may be, relative to the thinnest way through the cell. */
const CRACK_WIDTH = 0.05;
/** The same for faces that do not look at each other, which may be the two sides of thin rock. */
const CONTACT_WIDTH = 1e-3;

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
    const inside = minus(centreOf(state, owners[face]), centre);
    const scale = Math.min(shortest, 2 * norm(inside));
    const { heightOf, covers } = planeOf(corners);
    return tree.found.subarray(0, count).some((other) => {
      if (other === face) return false;
      const point = minus(centreAt(other), centre);
      const [gap, contact] = [
        Math.abs(heightOf(point)),
        Math.max(tolerance, CONTACT_WIDTH * scale),
      ];
      if (gap > Math.max(contact, CRACK_WIDTH * scale) || !covers(point, contact)) return false;
      if (gap <= contact) return true;
      // Beyond a gap or an overlap, the other cell lies outside this face, and farther than its own.
      const beyond = heightOf(minus(centreOf(state, owners[other]), centre));
      return -Math.sign(heightOf(inside)) * beyond > gap;
    });
  });
}

/** Where points lie with respect to a face, all being given relative to the face's centre. */
function planeOf(corners: readonly Point[]) {
  const isEdge = corners.length === 2;
  const normal = isEdge ? cross(minus(corners[1], corners[0]), [0, 0, 1]) : areaVector(corners);
  const size = norm(normal);
  const inward = corners.map((p, k) => {
    const side = minus(corners[(k + 1) % corners.length], p);
    return isEdge ? side : cross(normal, side);
  });
  return {
    heightOf: (point: Point) => dot(normal, point) / size,
    covers: (point: Point, margin: number) =>
      corners.every((p, k) => dot(inward[k], minus(point, p)) >= -margin * norm(inward[k])),
  };
}
