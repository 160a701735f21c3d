import { heightAbove, inPlane, type Plane } from "./plane.js";
import type { Point } from "./point.js";
import { distanceToSegment } from "./segments.js";
import { orientation } from "./predicates.js";
import { cross, dot, minus, moved, norm, unit } from "./vectors.js";

/**
 * The sides of the convex hull of distinct 3D points, each counterclockwise seen from outside, or
 * none if the points lie in one plane. Points within `tolerance` of a side's plane belong to it.
 */
export function convexHull(points: readonly Point[], tolerance: number): Point[][] {
  const cornersIn = (plane: Plane) => outlineIn(plane, points, tolerance);
  // Wraps a plane round the points: it comes to touch a vertex, then an edge, then a whole side.
  const origin = points.reduce((least, point) => (point[0] < least[0] ? point : least));
  let plane: Plane = { origin, normal: [-1, 0, 0] };
  for (let turns = 0; turns < 2 && cornersIn(plane).length < 3; turns++) {
    const [a, b] = cornersIn(plane);
    plane = turned(plane, a, b ? unit(minus(b, a)) : [0, 0, 1], points, tolerance);
  }
  if (points.every((point) => heightAbove(plane, point) >= -tolerance)) return [];

  const numbers = new Map(points.map((point, i) => [point, i]));
  const edgeKey = (a: Point, b: Point) => `${numbers.get(a)} ${numbers.get(b)}`;
  const edges = new Set<string>();
  const faces: { plane: Plane; corners: Point[] }[] = [];
  const add = (plane: Plane) => {
    const corners = cornersIn(plane);
    const keys = corners.map((a, i) => edgeKey(a, corners[(i + 1) % corners.length]));
    if (keys.every((key) => edges.has(key))) return;
    for (const key of keys) edges.add(key);
    faces.push({ plane, corners });
  };
  add(plane);
  for (const { plane, corners } of faces) {
    for (const [i, a] of corners.entries()) {
      const b = corners[(i + 1) % corners.length];
      if (!edges.has(edgeKey(b, a))) add(turned(plane, a, unit(minus(b, a)), points, tolerance));
    }
  }
  return faces.map(({ corners }) => corners);
}

/** A plane with all points below it, turned about a line in it until it meets another point. */
function turned(
  { normal }: Plane,
  origin: Point,
  hinge: Point,
  points: readonly Point[],
  tolerance: number,
): Plane {
  const outward = cross(hinge, normal);
  let best = { angle: Infinity, normal };
  for (const point of points) {
    const offset = minus(point, origin);
    const across = moved(offset, hinge, -dot(offset, hinge));
    if (norm(across) <= tolerance) continue;
    const angle = Math.atan2(Math.abs(dot(across, normal)), dot(across, outward));
    if (angle < best.angle) best = { angle, normal: unit(cross(across, hinge)) };
  }
  return { origin, normal: best.normal };
}

/** The corners of the 2D hull of the points in a plane, by Andrew's monotone chain. */
function outlineIn(plane: Plane, points: readonly Point[], tolerance: number): Point[] {
  const local = inPlane(plane);
  const sorted = points
    .filter((point) => Math.abs(heightAbove(plane, point)) <= tolerance)
    .map((point) => ({ point, at: local(point) }))
    .sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  const half = (list: typeof sorted) => {
    const chain: typeof sorted = [];
    for (const next of list) {
      while (chain.length > 1) {
        const [a, b] = chain.slice(-2).map(({ at }) => at);
        if (orientation(a[0], a[1], b[0], b[1], next.at[0], next.at[1]) > 0) break;
        chain.pop();
      }
      chain.push(next);
    }
    return chain.slice(0, -1);
  };
  const ring = sorted.length < 3 ? sorted : [...half(sorted), ...half(sorted.toReversed())];
  for (let i = ring.length - 1; i >= 0 && ring.length > 2; i--) {
    const [before, after] = [ring[(i || ring.length) - 1], ring[(i + 1) % ring.length]];
    if (distanceToSegment([before.at, after.at], ring[i].at) <= tolerance) ring.splice(i, 1);
  }
  return ring.map(({ point }) => point);
}
