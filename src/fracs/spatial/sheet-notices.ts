import { distance } from "../../geometry/index.js";
import type { NetworkNotice } from "../fracture-network.js";
import { snappedNotice } from "../notices.js";
import type { Move, Sheet } from "./sheet.js";

function indicesOf(sheets: readonly Sheet[]): number[] {
  return sheets.filter((sheet) => sheet.isFracture).map((sheet) => sheet.shape.index);
}

/** A notice whose sentence starts with the first of the sheets. */
export function noticeOn(
  kind: "clipped" | "dropped" | "merged",
  sheets: readonly Sheet[],
  predicate: string,
): NetworkNotice {
  return { kind, message: `${sheets[0].subject} ${predicate}.`, fractures: indicesOf(sheets) };
}

/** A notice for each move of a sheet's vertices. */
export function moveNotices(sheet: Sheet, moves: readonly Move[]): NetworkNotice[] {
  return moves.map(({ from, to }) => snappedNotice(sheet.subject, indicesOf([sheet]), from, to));
}

/** One notice, of the longest move, for a sheet whose vertices were not quite in one plane. */
export function flatteningNotices(sheet: Sheet, tolerance: number): NetworkNotice[] {
  const moves = sheet.moves().sort((a, b) => distance(b.from, b.to) - distance(a.from, a.to));
  return moves.slice(0, 1).map(({ from, to }) => {
    const notice = snappedNotice(sheet.subject, indicesOf([sheet]), from, to, "flattened by up to");
    if (distance(from, to) <= tolerance) return notice;
    const warning =
      'That is more than "tolerance": raise it if fractures are meant to end on this one.';
    return { ...notice, message: `${notice.message} ${warning}` };
  });
}
