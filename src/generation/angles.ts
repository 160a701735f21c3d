import type { Range } from "../support/index.js";

/** Angles between two multiples of π. */
export function angles(least: number, most: number, words: string): Range {
  return {
    // A right angle written with a few digits, such as 1.5708, may be rounded up.
    holds: (angle) => angle >= least * Math.PI * 1.0001 && angle <= most * Math.PI * 1.0001,
    words: `from ${words} radians`,
    advice: ' If it is in degrees, multiply it by π/180, or in a file write "60 deg".',
  };
}
