import {
  areCoplanar,
  distance,
  distanceToPolygon,
  distanceToSegment3d,
  heightAbove,
  meetingPoint,
  pointAlong,
  polygonSides,
  sharedLength,
  wallOf,
  type Plane,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import type { Sheet, SheetPair } from "./sheet.js";

/**
 * Closes gaps and overshoots by moving vertices within their own planes. A vertex keeps what it has
 * been joined to, so what matters most comes first: faces before edges, fractures before constraints.
 * Where either sheet could give way, the later one does.
 */
export function snapOutlines(pairs: readonly SheetPair[], tolerance: number): void {
  const ordered = pairs.toSorted((p, q) => Number(q[1].isFracture) - Number(p[1].isFracture));
  const coplanar = new Set(ordered.filter((pair) => areCoplanar(...pair, tolerance)));
  for (const [a, b] of ordered.filter((pair) => !coplanar.has(pair))) {
    endOnFace(b, a, tolerance);
    endOnFace(a, b, tolerance);
  }
  for (const [a, b] of coplanar) joinNeighbouringSides(a, b, tolerance);
  for (const [a, b] of ordered) {
    endOnSides(b, a, tolerance);
    endOnSides(a, b, tolerance);
    joinCrossingSides(b, a, tolerance);
    joinCrossingSides(a, b, tolerance);
  }
}

function pinSide(sheet: Sheet, side: number, target: Plane): boolean {
  const ends = [side, (side + 1) % sheet.points.length];
  return ends.map((vertex) => sheet.pin(vertex, target)).every(Boolean);
}

/** Makes a side pass through a point: by shifting it, or if one end cannot move, turning it. */
function leadThrough(sheet: Sheet, side: number, point: Point, tolerance: number): boolean {
  const ends = endsOf(sheet, side);
  const pivot = ends.find(({ firmness }) => firmness === 2)?.point;
  const turns = pivot !== undefined && distance(pivot, point) > tolerance;
  const { normal } = wallOf(turns ? [pivot, point] : [ends[0].point, ends[1].point], sheet.plane);
  return pinSide(sheet, side, { origin: point, normal });
}

/** Puts the vertices and sides that nearly lie on another sheet into its plane. */
function endOnFace(sheet: Sheet, other: Sheet, tolerance: number): void {
  const near = sheet.points.map((point) => Math.abs(heightAbove(other.plane, point)) <= tolerance);
  if (!near.includes(true)) return;
  const gapTo = distanceToPolygon(other);
  const outline = polygonSides(other.points);
  polygonSides(sheet.points).forEach((side, i) => {
    if (!near[i]) return;
    if (gapTo(side[0]) <= tolerance) sheet.pin(i, other.plane);
    const restsOnIt =
      near[(i + 1) % near.length] &&
      (gapTo(side[0]) <= tolerance || outline.some((s) => meetingPoint(s, side, tolerance)));
    if (restsOnIt) pinSide(sheet, i, other.plane);
  });
}

/** Where sides of coplanar sheets nearly run together, puts them on one line. */
function joinNeighbouringSides(a: Sheet, b: Sheet, tolerance: number): void {
  const sideOf = ({ points }: Sheet, i: number): Segment => [
    points[i],
    points[(i + 1) % points.length],
  ];
  for (let i = 0; i < a.points.length; i++) {
    for (let j = 0; j < b.points.length; j++) {
      const [first, second] = [sideOf(a, i), sideOf(b, j)];
      if (!(sharedLength(first, second, tolerance) > tolerance)) continue;
      // The wall runs through the two ends that are the least free to move.
      const ends = [endsOf(a, i), endsOf(b, j)].flat();
      const chords = ends.flatMap((p, k) =>
        ends.slice(k + 1).map((q) => ({
          side: [p.point, q.point] as const,
          firmness: p.firmness + q.firmness,
        })),
      );
      const shortest = Math.min(distance(...first), distance(...second)) / 2;
      const { side } = chords
        .filter((chord) => distance(...chord.side) >= shortest)
        .reduce((best, chord) => (chord.firmness > best.firmness ? chord : best));
      const wall = wallOf(side, a.plane);
      pinSide(a, i, wall);
      pinSide(b, j, wall);
    }
  }
}

function endsOf(sheet: Sheet, side: number) {
  return [side, (side + 1) % sheet.points.length].map((vertex) => ({
    point: sheet.points[vertex],
    firmness: sheet.holdsOn(vertex),
  }));
}

/** Puts the vertices that nearly lie on another sheet's outline onto it. */
function endOnSides(sheet: Sheet, other: Sheet, tolerance: number): void {
  sheet.points.forEach((point, i) => {
    if (Math.abs(heightAbove(other.plane, point)) > tolerance) return;
    polygonSides(other.points).forEach((side, j) => {
      if (distance(...side) <= tolerance || distanceToSegment3d(side, point) > tolerance) return;
      const wall = wallOf(side, other.plane);
      if (sheet.pin(i, wall)) pinSide(other, j, wall);
      else leadThrough(other, j, sheet.points[i], tolerance);
    });
  });
}

/** Shifts the sides that another sheet's outline passes close by, so that the two cross. */
function joinCrossingSides(sheet: Sheet, other: Sheet, tolerance: number): void {
  const heights = other.points.map((point) => heightAbove(sheet.plane, point));
  heights.forEach((from, j) => {
    const next = (j + 1) % heights.length;
    const to = heights[next];
    if (Math.min(from, to) >= -tolerance || Math.max(from, to) <= tolerance) return;
    const passing: Segment = [other.points[j], other.points[next]];
    const origin = pointAlong(passing, from / (from - to));
    polygonSides(sheet.points).forEach((side, i) => {
      if (distanceToSegment3d(side, origin) > tolerance || distance(...side) <= tolerance) return;
      if (leadThrough(sheet, i, origin, tolerance)) pinSide(other, j, wallOf(passing, other.plane));
    });
  });
}
