import { distance, formatPoint, type Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import type { NetworkNotice } from "./fracture-network.js";
import { metres } from "./wording.js";

/** Whom a notice is about. */
export interface Mover extends Pick<NetworkNotice, "fractures" | "name"> {
  /** Starts the sentence. */
  readonly subject: string;
}

/** The notice that a vertex has moved. */
export function snappedNotice(
  { subject, fractures, name }: Mover,
  from: Point,
  to: Point,
  how = "snapped by",
): NetworkNotice {
  const moved = distance(from, to);
  const message = `${subject} was ${how} ${metres(moved)}, from ${formatPoint(from)} to ${formatPoint(to)}.`;
  return {
    kind: "snapped",
    message,
    fractures,
    name,
    place: to,
    distance: moved,
    removed: 0,
    from,
    to,
  };
}

/** The refusal of a fracture that lies in the boundary. */
export function inBoundaryError(subject: string, tolerance: number): InputError {
  return new InputError(
    `${subject} lies in the domain's boundary, to within ${metres(tolerance)}, so it has rock on one side only. Remove it or give a larger domain.`,
  );
}

/** Notices by their first fracture, and then those of constraints. */
export function inFractureOrder(notices: readonly NetworkNotice[]): NetworkNotice[] {
  const rank = ({ fractures }: NetworkNotice) => fractures[0] ?? Number.MAX_SAFE_INTEGER;
  return notices.toSorted((a, b) => rank(a) - rank(b));
}
