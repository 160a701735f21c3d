import { extentOf } from "../extent.js";
import { type Cloud, type Lattice } from "./scan.js";

/** How far, in spacings, rounding in a file may have moved a point from its node. */
const TOLERANCE = 0.01;
/** Coordinates with few digits always lie on some lattice, but leave most of it empty. */
const LEAST_FILLED = 0.5;

/** The regular grid that the points lie on, if they do. */
export function latticeOf({ x, y }: Cloud): Lattice | undefined {
  const alongX = stepsOf(x);
  const alongY = alongX && stepsOf(y);
  if (!alongX || !alongY || LEAST_FILLED * alongX.count * alongY.count > x.length) return undefined;
  return {
    shape: [alongX.count, alongY.count],
    spacing: [alongX.step, alongY.step],
    origin: [alongX.first, alongY.first],
  };
}

/** The evenly spaced values, two or more, that all coordinates are close to. */
export function stepsOf(coordinates: Float64Array) {
  const [first, last] = extentOf(coordinates);
  const sorted = coordinates.toSorted();
  const gaps = sorted.subarray(1).map((value, k) => value - sorted[k]);
  const [, widest] = extentOf(gaps);
  if (!(widest > 0)) return undefined;
  const strides = gaps.filter((gap) => gap > 2 * TOLERANCE * widest).sort();
  const usual = strides[(strides.length - 1) >> 1];
  const steps = strides.reduce((sum, gap) => sum + Math.round(gap / usual), 0);
  const step = (last - first) / steps;
  const fits = sorted.every((value) => {
    const place = (value - first) / step;
    return Math.abs(place - Math.round(place)) <= TOLERANCE;
  });
  return fits ? { first, step, count: steps + 1 } : undefined;
}

/** Whether the samples of two grids are at the same places, to within rounding. */
export function isSameLattice(a: Lattice, b: Lattice): boolean {
  return [0, 1].every((axis) => {
    const atStart = a.origin[axis] - b.origin[axis];
    const atEnd = atStart + (a.shape[axis] - 1) * (a.spacing[axis] - b.spacing[axis]);
    const apart = Math.max(Math.abs(atStart), Math.abs(atEnd));
    return a.shape[axis] === b.shape[axis] && apart <= TOLERANCE * a.spacing[axis];
  });
}
