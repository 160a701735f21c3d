/** Coordinates in metres: x and y, and z in three dimensions. */
export type Point = readonly number[];

/** A point as messages show it, such as "(0.25, 1)". */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (value) => Number(value.toPrecision(12))).join(", ")})`;
}
