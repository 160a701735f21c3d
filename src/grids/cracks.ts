import {
  areaVector,
  cross,
  distance,
  dot,
  KdTree,
  minus,
  norm,
  type Point,
  roundOffAt,
} from "../geometry/index.js";
import type { IndexLists } from "./index-lists.js";
import type { MixedDimensionalGrid } from "./mixed-dimensional-grid.js";

/** How far apart the sides of a crack may be, relative to the thinnest way through the cell. */
const CRACK_WIDTH = 0.05;
/** The same for faces that do not look at each other, which may be the two sides of thin rock. */
const CONTACT_WIDTH = 1e-3;

/** Where the rock's boundary runs through a crack, if anywhere. */
export function findCrack({ rock, min, max, dim }: MixedDimensionalGrid): Point | undefined {
  const { faceCells, faceCentres, cellCentres } = rock;
  const tolerance = roundOffAt([min, max]);
  // Nothing lies beyond the bounding box, and most grids have no boundary but that.
  const isWithinBox = (face: number) => {
    for (let a = 0; a < dim; a++) {
      const at = faceCentres[3 * face + a];
      if (at - min[a] <= tolerance || max[a] - at <= tolerance) return false;
    }
    return true;
  };
  const inner: number[] = [];
  for (let at = faceCells.indexOf(-1); at >= 0; at = faceCells.indexOf(-1, at + 1)) {
    if (rock.isOnDomainBoundary(at >> 1) && isWithinBox(at >> 1)) inner.push(at >> 1);
  }
  const covered = coveredFaces(rock.nodes, rock.faceNodes.select(inner), tolerance, {
    face: (i) => pointIn(faceCentres, inner[i]),
    cell: (i) => pointIn(cellCentres, faceCells[2 * inner[i]]),
  });
  return covered.length > 0 ? rock.faceCentre(inner[covered[0]]) : undefined;
}

/**
 * Of faces with one cell each, those that hold the centre of another: unmerged or hanging nodes, or a
 * removed sliver.
 * @param centreOf - Gives x, y and z for a face, and for the face's cell.
 */
export function coveredFaces(
  nodes: Float64Array,
  faces: IndexLists,
  tolerance: number,
  centreOf: Record<"face" | "cell", (face: number) => Point>,
): Int32Array {
  const all = new Int32Array(faces.count).map((_, face) => face);
  const centres = new Float64Array(3 * faces.count);
  for (const face of all) centres.set(centreOf.face(face), 3 * face);
  const tree = new KdTree(centres, all.slice());
  const centreAt = (face: number) => pointIn(centres, face);
  return all.filter((face) => {
    const centre = centreAt(face);
    const corners = Array.from(faces.at(face), (node) => minus(pointIn(nodes, node), centre));
    const count = tree.search(centres, face, Math.max(...corners.map(norm)));
    const shortest = Math.min(...corners.map((p, k) => distance(p, corners.at(k - 1) ?? p)));
    const inside = minus(centreOf.cell(face), centre);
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
      const beyond = heightOf(minus(centreOf.cell(other), centre));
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

function pointIn(coordinates: Float64Array, i: number): Point {
  return [coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]];
}
