import type { Point } from "../geometry/index.js";

/** A change that was made to the fractures, constraints or domain given, so that they mesh. */
export interface Repair {
  /**
   * Something was moved (`snapped`), cut off at the boundary (`clipped`), given to a fracture that
   * it overlaps (`merged`) or left out whole (`dropped`). Snapping to the lines of a Cartesian grid
   * can also make two fractures meet (`joined`) or no longer meet (`parted`).
   */
  readonly kind: "snapped" | "clipped" | "merged" | "dropped" | "joined" | "parted";
  /** The change in a sentence. */
  readonly message: string;
  /** The indices of the fractures concerned, the changed one first; empty if it concerns none. */
  readonly fractures: readonly number[];
  /** The name of the changed fracture or constraint, if it has one. */
  readonly name?: string | undefined;
  /** Where to look: the place that a point was moved to, or one on what was removed. */
  readonly place: Point;
  /** How far something was moved, in m; 0 if nothing was. */
  readonly distance: number;
  /** The length in m, or in 3D the area in m², that was taken out; 0 if nothing was. */
  readonly removed: number;
}

/** The number of repairs of each kind that occurs. */
export function countRepairs(repairs: readonly Repair[]): Partial<Record<Repair["kind"], number>> {
  const counts: Partial<Record<Repair["kind"], number>> = {};
  for (const { kind } of repairs) counts[kind] = (counts[kind] ?? 0) + 1;
  return counts;
}
