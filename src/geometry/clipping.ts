import { exactlyOn, heightAbove, type FlatPolygon, type Plane } from "./plane.js";
import type { Point } from "./point.js";
import { pointAlong } from "./segments.js";
import { cross, dot, minus } from "./vectors.js";

/** A vertex of the outline, or the place where a side passes through the cut. */
interface Stop {
  readonly point: Point;
  readonly height: number;
}

/**
 * The pieces of a polygon that lie below a plane. Vertices within `tolerance` of the plane count as
 * lying in it. A polygon that loses nothing is returned as it is.
 */
export function clipPolygon(
  { points, plane }: FlatPolygon,
  cut: Plane,
  tolerance: number,
): (readonly Point[])[] {
  const heights = points.map((point) => {
    const height = heightAbove(cut, point);
    return Math.abs(height) <= tolerance ? 0 : height;
  });
  if (heights.every((height) => height < 0)) return [points];
  const stops = points.flatMap((point, i): Stop[] => {
    const j = (i + 1) % points.length;
    const own = { point, height: heights[i] };
    if (heights[i] * heights[j] >= 0) return [own];
    // Starting from the kept end gives the same point whichever way round the polygon runs.
    const [low, high] = heights[i] < 0 ? [i, j] : [j, i];
    const fraction = heights[low] / (heights[low] - heights[high]);
    const crossing = exactlyOn(cut, pointAlong([points[low], points[high]], fraction));
    return [own, { point: crossing, height: 0 }];
  });
  const sides = new Map<Stop, Stop>();
  stops.forEach((stop, i) => {
    const next = stops[(i + 1) % stops.length];
    if (stop.height < 0 || next.height < 0) sides.set(stop, next);
  });
  const pieces = loops(sides, closingSides(stops, sides, cross(plane.normal, cut.normal)));
  const isWhole = pieces.length === 1 && pieces[0].length === points.length;
  return isWhole && heights.every((height) => height <= 0) ? [points] : pieces;
}

/** Along the cut, joins each place where the outline leaves to the next where it comes back. */
function closingSides(
  stops: readonly Stop[],
  sides: ReadonlyMap<Stop, Stop>,
  direction: Point,
): Map<Stop, Stop> {
  const arrivals = new Set(sides.values());
  const onCut = stops
    .filter((stop) => stop.height === 0 && (arrivals.has(stop) || sides.has(stop)))
    .sort((a, b) => dot(minus(a.point, b.point), direction));
  const closing = new Map<Stop, Stop>();
  for (let i = 0, open = 0; i < onCut.length - 1; i++) {
    open += Number(arrivals.has(onCut[i])) - Number(sides.has(onCut[i]));
    if (open > 0) closing.set(onCut[i], onCut[i + 1]);
    if (open < 0) closing.set(onCut[i + 1], onCut[i]);
  }
  return closing;
}

/** Where a notch touches the cut, turning onto the cut parts the pieces on either side of it. */
function loops(sides: Map<Stop, Stop>, closing: ReadonlyMap<Stop, Stop>): Point[][] {
  const pieces: Point[][] = [];
  for (const first of sides.keys()) {
    const piece: Point[] = [];
    for (let stop = first, next = sides.get(stop); next; next = sides.get(stop)) {
      sides.delete(stop);
      piece.push(stop.point);
      stop = closing.get(next) ?? next;
      if (stop !== next) piece.push(next.point);
    }
    pieces.push(piece);
  }
  return pieces;
}
