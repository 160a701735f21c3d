import type { Repair } from "../grids/index.js";
import { append, withCommas } from "../support/index.js";
import { metres, squareMetres } from "./wording.js";

/** More sentences than this would scroll other notices away. */
const MOST_TOLD = 5;

/** What to tell the user of the repairs: each of a few, or else their count by kind. */
export function repairNotices(repairs: readonly Repair[], dim: 2 | 3): string[] {
  if (repairs.length <= MOST_TOLD) return repairs.map(({ message }) => message);
  const byKind = new Map<Repair["kind"], Repair[]>();
  for (const repair of repairs) append(byKind, repair.kind, repair);
  const counts = Array.from(byKind, ([kind, alike]) => {
    const furthest = alike.reduce((most, { distance }) => Math.max(most, distance), 0);
    const removed = alike.reduce((sum, repair) => sum + repair.removed, 0);
    const size = dim === 2 ? metres(removed) : squareMetres(removed);
    const extent =
      removed > 0 ? ` (${size} in all)` : furthest > 0 ? ` (by up to ${metres(furthest)})` : "";
    return { count: alike.length, text: `${withCommas(alike.length)} ${kind}${extent}` };
  });
  const list = counts.sort((a, b) => b.count - a.count).map(({ text }) => text);
  return [
    `The network needed ${withCommas(repairs.length)} repairs: ${list.join(", ")}. Each is listed in repairs.csv among a run's results, and in the grid's "repairs".`,
  ];
}
