import { incircle, orient2d } from "robust-predicates";

/** Twice the area of triangle abc: positive if counterclockwise with y up. The sign is exact. */
export function orientation(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
): number {
  // The library's y axis points down.
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** Positive if d is inside the circle through the counterclockwise a, b, c. The sign is exact. */
export const inCircle = incircle;
