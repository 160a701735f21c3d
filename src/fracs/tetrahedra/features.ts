import Flatbush from "flatbush";
import {
  boundingBox,
  cross,
  distance,
  distanceToSegment3d,
  dot,
  minus,
  moved,
  pointAlong,
  polygonSides,
  unit,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import type { Panel, Scene } from "./scene.js";

/** Things this close, in the scene's units, touch. */
const TOUCHING = 2e-7;

/** A vertex, and its distance to the nearest thing that it does not touch. */
export interface Feature {
  readonly point: Point;
  readonly width: number;
}

interface Obstacle {
  readonly points: readonly Point[];
  readonly distanceTo: (point: Point) => number;
}

/** The vertices of outlines and intersections that have something else within `limit`. */
export function smallFeatures(scene: Scene, limit: number): Feature[] {
  const segments: Segment[] = [
    ...scene.panels.flatMap((panel) => polygonSides(panel.points)),
    ...scene.junctions.map((junction) => junction.segment),
  ];
  const vertices = [...new Set(segments.flat())];
  const obstacles: Obstacle[] = [
    ...scene.panels,
    ...segments.map((s) => ({ points: s, distanceTo: (p: Point) => distanceToSegment3d(s, p) })),
    ...vertices.map((v) => ({ points: [v], distanceTo: (p: Point) => distance(v, p) })),
  ];
  const boxes = obstacles.map(({ points }) => boundingBox(points));
  const plan = new Flatbush(boxes.length);
  for (const { min, max } of boxes) plan.add(min[0], min[1], max[0], max[1]);
  plan.finish();
  return vertices.flatMap((point) => {
    const [x, y, z] = point;
    let width = limit;
    for (const i of plan.search(x - limit, y - limit, x + limit, y + limit)) {
      if (boxes[i].min[2] > z + width || boxes[i].max[2] < z - width) continue;
      const gap = obstacles[i].distanceTo(point);
      if (gap > TOUCHING) width = Math.min(width, gap);
    }
    return width < limit ? { point, width } : [];
  });
}

/** Points along a panel's outline and on a square lattice inside it, at most `spacing` apart. */
export function pointsOn({ points, plane, distanceTo }: Panel, spacing: number): Point[] {
  const found: Point[] = [];
  for (const side of polygonSides(points)) {
    const count = Math.ceil(distance(...side) / spacing);
    for (let i = 0; i < count; i++) found.push(pointAlong(side, i / count));
  }
  const first = unit(minus(points[1], points[0]));
  const second = cross(plane.normal, first);
  const { min, max } = boundingBox(
    points.map((point) => [first, second].map((axis) => dot(minus(point, points[0]), axis))),
  );
  for (let u = min[0] + spacing / 2; u < max[0]; u += spacing) {
    for (let v = min[1] + spacing / 2; v < max[1]; v += spacing) {
      const point = moved(moved(points[0], first, u), second, v);
      if (distanceTo(point) < TOUCHING) found.push(point);
    }
  }
  return found;
}
