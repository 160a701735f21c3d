import { distance, type Point } from "./point.js";
import { pointAlong, type Segment } from "./segments.js";
import { cross, dot, minus, moved, norm, unit } from "./vectors.js";

/** The distance from a point to a 3D segment. */
export function distanceToSegment3d([a, b]: Segment, point: Point): number {
  const [along, offset] = [minus(b, a), minus(point, a)];
  const reach = dot(offset, along);
  return norm(reach > 0 ? moved(offset, along, -Math.min(reach / dot(along, along), 1)) : offset);
}

/**
 * The length that two 3D segments share, negative for a gap between them, or -Infinity unless the
 * shorter is within `tolerance` of the line through the longer.
 */
export function sharedLength(first: Segment, second: Segment, tolerance: number): number {
  const [long, short] =
    distance(...first) >= distance(...second) ? [first, second] : [second, first];
  const direction = unit(minus(long[1], long[0]));
  const offsets = [minus(short[0], long[0]), minus(short[1], long[0])];
  if (offsets.some((offset) => norm(cross(offset, direction)) > tolerance)) return -Infinity;
  const along = offsets.map((offset) => dot(offset, direction));
  return Math.min(Math.max(...along), distance(...long)) - Math.max(Math.min(...along), 0);
}

/** A point where two 3D segments come within `tolerance` of each other; an end if one does. */
export function meetingPoint(
  first: Segment,
  second: Segment,
  tolerance: number,
): Point | undefined {
  const isOn = (segment: Segment) => (point: Point) =>
    distanceToSegment3d(segment, point) <= tolerance;
  const end = first.find(isOn(second)) ?? second.find(isOn(first));
  if (end) return end;
  const [own, other] = [minus(first[1], first[0]), minus(second[1], second[0])];
  const across = cross(own, other);
  const fraction = dot(cross(minus(second[0], first[0]), other), across) / dot(across, across);
  return fraction > 0 && fraction < 1
    ? [pointAlong(first, fraction)].find(isOn(second))
    : undefined;
}
