import { distance, distanceToSegment, type Point } from "../../geometry/index.js";
import { nearestLine } from "./grid-lines.js";

/** The route along grid lines that comes closest to a polyline. */
export interface GridPath {
  /** Neighbouring grid nodes, numbered with x fastest. */
  readonly nodes: number[];
  /** The furthest that the route strays from the polyline. */
  readonly offset: number;
  /** The place on the route where it does so. */
  readonly furthest: Point;
}

/** Moves ends and bends to their nearest nodes and joins them, by a staircase where oblique. */
export function gridPath(
  points: readonly Point[],
  [x, y]: readonly (readonly number[])[],
  tolerance: number,
): GridPath {
  const bends = withoutStraightVertices(points, tolerance);
  let [i, j] = [nearestLine(x, bends[0][0]), nearestLine(y, bends[0][1])];
  const nodes = [i + j * x.length];
  let furthest = [x[i], y[j]];
  let offset = distance(furthest, bends[0]);
  const stray = (by: number) => {
    if (by > offset) [offset, furthest] = [by, [x[i], y[j]]];
  };
  for (let k = 1; k < bends.length; k++) {
    const gap = (column: number, row: number) =>
      distanceToSegment([bends[k - 1], bends[k]], [x[column], y[row]]);
    const [endI, endJ] = [nearestLine(x, bends[k][0]), nearestLine(y, bends[k][1])];
    while (i !== endI || j !== endJ) {
      const [nextI, nextJ] = [i + Math.sign(endI - i), j + Math.sign(endJ - j)];
      const alongX = j === endJ || (i !== endI && gap(nextI, j) <= gap(i, nextJ) + tolerance);
      if (alongX) i = nextI;
      else j = nextJ;
      const node = i + j * x.length;
      // A step straight back would leave a spur that the polyline does not have.
      if (node === nodes.at(-2)) nodes.pop();
      else nodes.push(node);
      stray(gap(i, j));
    }
    stray(distance([x[i], y[j]], bends[k]));
  }
  return { nodes, offset, furthest };
}

/** A vertex in the middle of a straight stretch need not be at a node. */
function withoutStraightVertices(points: readonly Point[], tolerance: number): Point[] {
  const kept = [points[0]];
  for (let i = 1; i < points.length - 1; i++) {
    const [before, after] = [kept[kept.length - 1], points[i + 1]];
    const staysOnAxis = points[i].some(
      (v, axis) =>
        Math.max(Math.abs(v - before[axis]), Math.abs(after[axis] - before[axis])) <= tolerance,
    );
    if (!staysOnAxis || distanceToSegment([before, after], points[i]) > tolerance)
      kept.push(points[i]);
  }
  return [...kept, points[points.length - 1]];
}
