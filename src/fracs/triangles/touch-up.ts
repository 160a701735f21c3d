import { jitter } from "./frame.js";
import { next, NONE, previous, triangleOf } from "./half-edges.js";
import type { Triangulation } from "./triangulation.js";

/** The cosine of 143 degrees. */
const FLAT = -0.7986;
/** The cosine of 76 degrees; the halves of a sharper corner would be poorer than the whole. */
const WIDE = 0.2419;
/** One split can flatten the triangle across the line, so a bundle of lines takes several passes. */
const PASSES = 4;
/** The shortest edge that squaring a flat triangle may leave, in minimum sizes. */
const SHORTEST_PART = 0.0073;

/** The half-edges on lines that belong to triangles inside the domain. */
export function lineEdges(mesh: Triangulation): number[] {
  const { label, outside, triangleCount } = mesh;
  const edges = [];
  for (let edge = 0; edge < 3 * triangleCount; edge++) {
    if (label[edge] !== NONE && !outside[triangleOf(edge)]) edges.push(edge);
  }
  return edges;
}

/** Calls `repair` with each line edge that `isFaulty`, though repairs renumber the half-edges. */
function repairLineEdges(
  mesh: Triangulation,
  isFaulty: (edge: number) => boolean,
  repair: (edge: number) => void,
): boolean {
  const faulty = lineEdges(mesh)
    .filter(isFaulty)
    .map((edge) => [mesh.origin[edge], mesh.origin[next(edge)]]);
  for (const [a, b] of faulty) {
    const edge = mesh.find(a, b);
    if (edge !== NONE && isFaulty(edge)) repair(edge);
  }
  return faulty.length > 0;
}

/**
 * In gaps narrower than the minimum size, splits a line opposite a vertex that almost touches it.
 * Thin right-angled triangles approximate a gradient well, whereas flat ones do not.
 */
export function splitFlatTriangles(mesh: Triangulation, minSize: number, resolution: number): void {
  const shortestEdge = Math.max(SHORTEST_PART * minSize, resolution);
  const isFlat = (edge: number) => {
    const { origin } = mesh;
    return mesh.cosine(origin[previous(edge)], origin[edge], origin[next(edge)]) < FLAT;
  };
  const splitBelowApex = (edge: number) => {
    const [a, b, apex] = [edge, next(edge), previous(edge)].map((side) => mesh.origin[side]);
    const length = mesh.distance(a, b);
    const foot = mesh.distance(a, apex) * mesh.cosine(a, b, apex);
    const along = foot + (50 * jitter(mesh.vertexCount) * mesh.area(a, b, apex)) / length;
    if (Math.min(along, length - along) > shortestEdge) mesh.splitEdgeAt(edge, along / length);
  };
  for (let pass = 0; pass < PASSES; pass++) {
    if (!repairLineEdges(mesh, isFlat, splitBelowApex)) return;
  }
}

/** Splits triangles that fill a wide corner between two lines, and so have only one neighbour. */
export function splitCorners(mesh: Triangulation, minSize: number): void {
  const fillsCorner = (edge: number) => {
    const { origin, label } = mesh;
    if (label[previous(edge)] === NONE || label[next(edge)] !== NONE) return false;
    const [corner, a, b] = [origin[edge], origin[next(edge)], origin[previous(edge)]];
    const shorterSide = Math.min(mesh.distance(corner, a), mesh.distance(corner, b));
    return shorterSide > 1.0137 * minSize && mesh.cosine(corner, a, b) < WIDE;
  };
  repairLineEdges(mesh, fillsCorner, (edge) =>
    mesh.splitEdgeAt(next(edge), 0.5 + jitter(mesh.vertexCount)),
  );
}
