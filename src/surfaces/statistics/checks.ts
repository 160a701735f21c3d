import { checked, InputError, type Range, shown, withCommas } from "../../support/index.js";
import { SurfaceField } from "../surface-field.js";

/** Refuses anything but one field. */
export function checkField(field: unknown, statistic: string): void {
  if (field instanceof SurfaceField) return;
  throw new InputError(
    `Give a SurfaceField for ${statistic}, such as fracture.aperture. For all three fields of a fracture, call surfaceStatistics.`,
  );
}

/** The whole numbers from one to another. */
export function whole(least: number, most: number): Range {
  return {
    holds: (value) => Number.isInteger(value) && value >= least && value <= most,
    words: `a whole number from ${least} to ${withCommas(most)}`,
  };
}

/** The values for x and y of an option that is one number for both, or one for each. */
export function checkedPair(
  given: unknown,
  rangeOf: (axis: number) => Range,
  what: string,
): [number, number] {
  const both: readonly unknown[] = Array.isArray(given) ? given : [given, given];
  if (both.length !== 2) {
    throw new InputError(`${what} must be one number, or two for x and y, not ${shown(given)}.`);
  }
  return [
    checked(both[0], rangeOf(0), `${what} along x`),
    checked(both[1], rangeOf(1), `${what} along y`),
  ];
}
