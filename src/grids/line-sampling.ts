import type { Point } from "../geometry/index.js";
import type { Grid } from "./grid.js";

/**
 * The cell that holds each of `count` evenly spaced points from `from` to `to`, or -1. A point
 * within `tolerance` of several cells goes to the first. Cells are taken to be convex.
 */
export function cellsAlongLine(
  grid: Grid,
  from: Point,
  to: Point,
  count: number,
  tolerance: number,
): Int32Array {
  const found = new Int32Array(count).fill(-1);
  const step = from.map((value, a) => (to[a] - value) / Math.max(count - 1, 1));
  const { start, items } = grid.cellFaces;
  for (let cell = 0; cell < grid.cellCount; cell++) {
    // Each face cuts away the samples beyond it.
    let first = 0;
    let last = count - 1;
    for (let k = start[cell]; k < start[cell + 1] && first <= last; k++) {
      const face = items[k];
      let beyond = -tolerance * grid.faceAreas[face];
      let rate = 0;
      for (let a = 0; a < from.length; a++) {
        const normal = grid.outwardNormal(cell, face, a);
        beyond += normal * (from[a] - grid.faceCentres[3 * face + a]);
        rate += normal * step[a];
      }
      if (rate > 0) last = Math.min(last, Math.floor(-beyond / rate));
      else if (rate < 0) first = Math.max(first, Math.ceil(-beyond / rate));
      else if (beyond > 0) last = -1;
    }
    for (let i = first; i <= last; i++) {
      const point = from.map((value, a) => value + i * step[a]);
      if (found[i] < 0 && distanceFromPlane(grid, cell, point) <= tolerance) found[i] = cell;
    }
  }
  return found;
}

/** The distance from the point, line or plane in which a cell lies. */
function distanceFromPlane(grid: Grid, cell: number, point: Point): number {
  if (grid.dim === grid.ambientDim) return 0;
  const centre = grid.cellCentre(cell);
  const spanning: Point[] = [];
  const offsetAcross = (target: Point) =>
    spanning.reduce(
      (rest, direction) => {
        const along = rest.reduce((sum, value, a) => sum + value * direction[a], 0);
        return rest.map((value, a) => value - along * direction[a]);
      },
      target.map((value, a) => value - centre[a]),
    );
  for (const face of grid.cellFaces.at(cell).subarray(0, grid.dim)) {
    const direction = offsetAcross(grid.faceCentre(face));
    spanning.push(direction.map((value) => value / Math.hypot(...direction)));
  }
  return Math.hypot(...offsetAcross(point));
}
