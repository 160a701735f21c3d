import type { Fracture } from "../fracs/index.js";
import { boundingBox, distance, formatPoint } from "../geometry/index.js";
import { HEADER_ADVICE } from "./fracture-columns.js";
import type { Reading } from "./fracture-options.js";
import { fileError } from "./text.js";

/** A straight piece is implausible if it is longer than this, and than so many times the map. */
const [LONGEST_LIKELY, MOST_MAP_WIDTHS] = [1e5, 10];

/**
 * Looks in the lines of a table, still in its units, for numbers that are no coordinates: zeros that
 * pad a row, or ids and properties that leap away from map coordinates.
 *
 * @param isGuess - Whether the columns were told from their number alone.
 */
export function checkLines(
  fractures: readonly Fracture[],
  isGuess: boolean,
  { fileName, notify }: Reading,
): void {
  if (fractures.at(0)?.ambientDim !== 2) return;
  const padded = fractures.find(
    ({ originalPoints: points }) =>
      points.length > 2 &&
      points
        .slice(-2)
        .flat()
        .every((value) => value === 0),
  );
  if (padded) {
    const message = `The row of ${String(padded)} seems to be padded with zeros. Leave those cells empty.`;
    throw fileError(fileName, undefined, message);
  }
  if (fractures.length === 1) return;
  const { min, max } = boundingBox(fractures.map(({ points }) => points[0]));
  const longest = Math.max(LONGEST_LIKELY, MOST_MAP_WIDTHS * distance(min, max));
  for (const fracture of fractures) {
    for (const [from, to] of fracture.segments()) {
      if (distance(from, to) <= longest) continue;
      const doubt = `As read, ${String(fracture)} leaps from ${formatPoint(from)} to ${formatPoint(to)}, so some of these may be no coordinates.`;
      if (!isGuess) return notify(doubt);
      throw fileError(
        fileName,
        undefined,
        `${doubt} If they are, give the option "layout". ${HEADER_ADVICE}`,
      );
    }
  }
}
