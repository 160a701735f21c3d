import {
  boundingBox,
  distance,
  distanceToPolygon,
  distanceToSegment3d,
  heightAbove,
  polygonEncloses,
  polygonSides,
  type FlatPolygon,
  type Point,
} from "../../geometry/index.js";
import { nearestLine, TIE_MARGIN } from "./grid-lines.js";
import type { Misfit } from "./snap-report.js";

/** The coordinates of the grid lines along x, y and z. */
export type Axes = readonly (readonly number[])[];

/** Unequal along the axes, so that a plane through cell centres passes all of them on one side. */
const CENTRE_SHIFTS = [1, Math.SQRT2, Math.PI].map((factor) => factor * TIE_MARGIN);

/**
 * Visits the faces that come closest to a polygon: those between two cells whose centres it parts,
 * so that an oblique polygon becomes a staircase without holes. A face is given by the axis at right
 * angles to it and the grid lines through its lowest node, in an array that is reused.
 */
export function visitFaces(
  { points, plane }: FlatPolygon,
  axes: Axes,
  visit: (axis: number, node: readonly number[]) => void,
): void {
  const centres = axes.map((lines, axis) =>
    lines.slice(1).map((high, i) => lines[i] + (0.5 - CENTRE_SHIFTS[axis]) * (high - lines[i])),
  );
  const { min, max } = boundingBox(points);
  const [node, place] = [[0, 0, 0], [...plane.origin]];
  for (let axis = 0; axis < 3; axis++) {
    if (plane.normal[axis] === 0) continue;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const shadow = points.map((point) => [point[u], point[v]]);
    const [us, vs] = [u, v].map((a) => [min[a], max[a]].map((end) => countBelow(centres[a], end)));
    for (node[v] = vs[0]; node[v] < vs[1]; node[v]++) {
      for (node[u] = us[0]; node[u] < us[1]; node[u]++) {
        [place[u], place[v]] = [centres[u][node[u]], centres[v][node[v]]];
        if (!polygonEncloses(shadow, [place[u], place[v]])) continue;
        const crossing = place[axis] - heightAbove(plane, place) / plane.normal[axis];
        node[axis] = countBelow(centres[axis], crossing);
        visit(axis, node);
      }
    }
  }
}

/** How far a polygon is from being made of whole faces of the grid. */
export function misfitOf(polygon: FlatPolygon, axes: Axes, tolerance: number): Misfit {
  const nearestNode = (point: Point) => axes.map((lines, a) => lines[nearestLine(lines, point[a])]);
  let misfit: Misfit = { offset: 0, furthest: polygon.points[0] };
  const stray = (furthest: Point, offset: number) => {
    if (offset > misfit.offset) misfit = { offset, furthest };
  };
  const corners = cornersOf(polygon.points, tolerance);
  const nodes = corners.map(nearestNode);
  nodes.forEach((node, i) => stray(node, distance(node, corners[i])));
  const alongAxes = polygonSides(nodes).every(
    ([a, b]) => a.filter((value, axis) => value !== b[axis]).length <= 1,
  );
  if (alongAxes) return misfit;
  const gapTo = distanceToPolygon(polygon);
  const measure = (point: Point) => stray(point, gapTo(point));
  visitFaces(polygon, axes, (axis, node) => {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (let corner = 0; corner < 4; corner++) {
      const lines = node.with(u, node[u] + (corner & 1)).with(v, node[v] + (corner >> 1));
      measure(lines.map((line, a) => axes[a][line]));
    }
  });
  // The faces may all lie within the polygon, or be none: then its slanting sides show the misfit.
  for (const [a, b] of polygonSides(corners)) {
    const [from, to] = [nearestNode(a), nearestNode(b)];
    const axis = from.findIndex((value, i) => value !== to[i]);
    if (axis < 0) continue;
    const line = nearestLine(axes[axis], from[axis]) + Math.sign(to[axis] - from[axis]);
    const step = from.with(axis, axes[axis][line]);
    stray(step, distanceToSegment3d([a, b], step));
  }
  return misfit;
}

/** A vertex in the middle of a straight side need not be at a node. */
function cornersOf(points: readonly Point[], tolerance: number): Point[] {
  const corners = [...points];
  for (let i = corners.length - 1; i >= 0 && corners.length > 3; i--) {
    const side = [corners[(i || corners.length) - 1], corners[(i + 1) % corners.length]] as const;
    if (distanceToSegment3d(side, corners[i]) <= tolerance) corners.splice(i, 1);
  }
  return corners;
}

function countBelow(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
