import type { Point } from "./point.js";

/** The 3D vector from `b` to `a`. */
export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** The 3D point `factor` times `step` away from `start`. */
export function moved(start: Point, step: Point, factor: number): Point {
  return [start[0] + factor * step[0], start[1] + factor * step[1], start[2] + factor * step[2]];
}

/** The scalar product of two 3D vectors. */
export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The vector product of two 3D vectors. */
export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The length of a 3D vector. */
export function norm(a: Point): number {
  return Math.sqrt(dot(a, a));
}

/** A 3D vector scaled to length 1, without negative zeros. */
export function unit(a: Point): Point {
  const length = norm(a);
  return [a[0] / length + 0, a[1] / length + 0, a[2] / length + 0];
}

/** Entry `index` of a flat array of 3D points or vectors. */
export function pointAt(values: Float64Array, index: number): Point {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}
