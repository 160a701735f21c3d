import Flatbush from "flatbush";
import { distance, type Point } from "./point.js";
import { orientation } from "./predicates.js";

/** A straight line between two points. */
export type Segment = readonly [Point, Point];

function side([a, b]: Segment, point: Point): number {
  return orientation(a[0], a[1], b[0], b[1], point[0], point[1]);
}

/** The point a `fraction` of the way along a segment. A coordinate both ends share stays exact. */
export function pointAlong([a, b]: Segment, fraction: number): Point {
  return fraction === 1 ? b : a.map((start, axis) => start + fraction * (b[axis] - start));
}

/** How far along a 2D segment the point nearest to `point` lies, from 0 to 1. */
export function nearestFraction([a, b]: Segment, point: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
  return along > 0 ? Math.min(along, 1) : 0;
}

/** The distance from a point to a 2D segment. */
export function distanceToSegment(segment: Segment, point: Point): number {
  const fraction = nearestFraction(segment, point);
  if (fraction === 0 || fraction === 1) return distance(segment[fraction], point);
  return Math.abs(side(segment, point)) / distance(...segment);
}

/** Where two 2D segments pass through each other. Touching or overlapping does not count. */
export function crossingPoint(first: Segment, second: Segment): Point | undefined {
  const [before, after] = [side(second, first[0]), side(second, first[1])];
  if (Math.sign(before) * Math.sign(after) >= 0) return undefined;
  if (Math.sign(side(first, second[0])) * Math.sign(side(first, second[1])) >= 0) return undefined;
  const [c, d] = second;
  return pointAlong(first, before / (before - after)).map((value, axis) =>
    c[axis] === d[axis] ? c[axis] : value,
  );
}

/** Finds the 2D segments near a place without looking at all of them. */
export class SegmentIndex {
  private readonly boxes: Flatbush | undefined;

  constructor(segments: readonly Segment[]) {
    if (segments.length === 0) return;
    this.boxes = new Flatbush(segments.length);
    for (const [a, b] of segments) this.boxes.add(...boxAround(a, b, 0));
    this.boxes.finish();
  }

  /** The segments, ascending, whose bounding box is within `margin` of the box with corners a, b. */
  near(a: Point, b: Point, margin: number): number[] {
    return this.boxes?.search(...boxAround(a, b, margin)).sort((i, j) => i - j) ?? [];
  }
}

function boxAround(a: Point, b: Point, margin: number): [number, number, number, number] {
  return [
    Math.min(a[0], b[0]) - margin,
    Math.min(a[1], b[1]) - margin,
    Math.max(a[0], b[0]) + margin,
    Math.max(a[1], b[1]) + margin,
  ];
}
