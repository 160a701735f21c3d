import { distanceToSegment, type Point } from "../../geometry/index.js";
import type { LineFracture } from "../line-fracture.js";

/** Stretches of a shape as fractures, without the vertices that only mark a crossing. */
export function linePieces(
  shape: LineFracture,
  runs: readonly (readonly Point[])[],
  roundOff: number,
): LineFracture[] {
  const given = new Set(shape.points.map(String));
  return runs.map((points) => {
    const matters = (point: Point, i: number) =>
      i === 0 ||
      i === points.length - 1 ||
      distanceToSegment([points[i - 1], points[i + 1]], point) > roundOff ||
      given.has(String(point));
    const kept = [...points.keys()].filter((i) => matters(points[i], i));
    const rest = kept
      .slice(1)
      .flatMap((to, i) => bendsAndEnd(points.slice(kept[i], to + 1), 4 * roundOff));
    return shape.copy({ points: [points[0], ...rest] });
  });
}

/**
 * The vertices after the first that keep a stretch within `slack` of all its points. Two crossings
 * close together can share a bend, though each seems in line with its neighbours.
 */
function bendsAndEnd(points: readonly Point[], slack: number): Point[] {
  const end = points[points.length - 1];
  const gaps = points.map((point) => distanceToSegment([points[0], end], point));
  const bend = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  if (gaps[bend] <= slack) return [end];
  return [points.slice(0, bend + 1), points.slice(bend)].flatMap((part) =>
    bendsAndEnd(part, slack),
  );
}
