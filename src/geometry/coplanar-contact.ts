import { distanceToPolygon, inPlane, type FlatPolygon } from "./plane.js";
import { distance, type Point } from "./point.js";
import { polygonEncloses, polygonSides } from "./polygon.js";
import {
  crossingPoint,
  distanceToSegment,
  nearestFraction,
  pointAlong,
  SegmentIndex,
  type Segment,
} from "./segments.js";
import { distanceToSegment3d } from "./segments-3d.js";
import { dot } from "./vectors.js";

/** Where two polygons meet. */
export interface Contact {
  /** The lines along which they meet. */
  readonly segments: readonly Segment[];
  /** The points, off those lines, at which they touch. */
  readonly points: readonly Point[];
  /** Whether they share an area; if one lies wholly within the other, which. Of equals, the second. */
  readonly overlap: "none" | "partly" | "first" | "second";
}

/** A stretch of one outline, and where it runs: `beside` is along the other, from outside it. */
interface Run {
  readonly side: number;
  readonly fractions: readonly [number, number];
  readonly place: "inside" | "outside" | "beside" | "along";
}

/** Where two polygons in one plane meet, if they do. */
export function coplanarContact(
  a: FlatPolygon,
  b: FlatPolygon,
  tolerance: number,
): Contact | undefined {
  const local = inPlane(a.plane);
  const ring = dot(a.plane.normal, b.plane.normal) > 0 ? b.points : b.points.toReversed();
  const [first, second] = [a.points.map(local), ring.map(local)];
  const runs = [runsOf(first, second, tolerance), runsOf(second, first, tolerance)];
  const isWithin = ({ place }: Run) => place === "inside" || place === "along";
  if (runs.flat().some(isWithin)) {
    const [firstWithin, secondWithin] = runs.map((outline) => outline.every(isWithin));
    const overlap = secondWithin ? "second" : firstWithin ? "first" : "partly";
    return { segments: [], points: [], overlap };
  }
  const sides = polygonSides(a.points);
  const segments = runs[0]
    .filter(({ place }) => place === "beside")
    .map(({ side, fractions: [from, to] }): Segment => {
      return [pointAlong(sides[side], from), pointAlong(sides[side], to)];
    });
  const points: Point[] = [];
  for (const [own, other] of [
    [a, b],
    [b, a],
  ]) {
    const gapTo = distanceToPolygon(other);
    for (const point of own.points.filter((vertex) => gapTo(vertex) <= tolerance)) {
      const isKnown =
        segments.some((segment) => distanceToSegment3d(segment, point) <= 2 * tolerance) ||
        points.some((known) => distance(known, point) <= 2 * tolerance);
      if (!isKnown) points.push(point);
    }
  }
  return segments.length + points.length > 0 ? { segments, points, overlap: "none" } : undefined;
}

/** Cuts a 2D outline wherever it meets another. Both run counterclockwise. */
function runsOf(outline: readonly Point[], other: readonly Point[], tolerance: number): Run[] {
  const otherSides = polygonSides(other);
  const index = new SegmentIndex(otherSides);
  return polygonSides(outline).flatMap((own, side) => {
    const near = index.near(...own, tolerance).map((i) => otherSides[i]);
    const cuts = near
      .flatMap((theirs) => [
        ...theirs.filter((end) => distanceToSegment(own, end) <= tolerance),
        crossingPoint(own, theirs),
      ])
      .flatMap((point) => (point ? nearestFraction(own, point) : []));
    const stops = [0, ...cuts, 1].sort((p, q) => p - q);
    return stops.slice(1).flatMap((to, i): Run[] => {
      const ends = [pointAlong(own, stops[i]), pointAlong(own, to)] as const;
      if (distance(...ends) <= tolerance) return [];
      const mate = near.find((s) => ends.every((end) => distanceToSegment(s, end) <= tolerance));
      const run = { side, fractions: [stops[i], to] as const };
      if (mate) return [{ ...run, place: runTheSameWay(own, mate) ? "along" : "beside" }];
      return [
        { ...run, place: polygonEncloses(other, pointAlong(ends, 0.5)) ? "inside" : "outside" },
      ];
    });
  });
}

function runTheSameWay([a, b]: Segment, [c, d]: Segment): boolean {
  return (b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1]) > 0;
}
