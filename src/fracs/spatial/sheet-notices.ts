import { areaVector, distance, norm } from "../../geometry/index.js";
import type { NetworkNotice } from "../fracture-network.js";
import { snappedNotice, type Mover } from "../notices.js";
import type { Move, Sheet } from "./sheet.js";

function indicesOf(sheets: readonly Sheet[]): number[] {
  return sheets.filter((sheet) => sheet.isFracture).map((sheet) => sheet.shape.index);
}

function moverOf(sheet: Sheet): Mover {
  return { subject: sheet.subject, fractures: indicesOf([sheet]), name: sheet.shape.name };
}

/** A notice whose sentence starts with the first of the sheets. By default all of that one is lost. */
export function noticeOn(
  kind: "clipped" | "dropped" | "merged",
  sheets: readonly Sheet[],
  predicate: string,
  removed = norm(areaVector(sheets[0].points)),
  place = sheets[0].points[0],
): NetworkNotice {
  const [message, { name }] = [`${sheets[0].subject} ${predicate}.`, sheets[0].shape];
  return { kind, message, fractures: indicesOf(sheets), name, place, distance: 0, removed };
}

/** A notice for each move of a sheet's vertices. */
export function moveNotices(sheet: Sheet, moves: readonly Move[]): NetworkNotice[] {
  return moves.map(({ from, to }) => snappedNotice(moverOf(sheet), from, to));
}

/** One notice, of the longest move, for a sheet whose vertices were not quite in one plane. */
export function flatteningNotices(sheet: Sheet, tolerance: number): NetworkNotice[] {
  const moves = sheet.moves().sort((a, b) => distance(b.from, b.to) - distance(a.from, a.to));
  return moves.slice(0, 1).map(({ from, to }) => {
    const notice = snappedNotice(moverOf(sheet), from, to, "flattened by up to");
    if (distance(from, to) <= tolerance) return notice;
    const warning =
      'That is more than "tolerance": raise it if fractures are meant to end on this one.';
    return { ...notice, message: `${notice.message} ${warning}` };
  });
}
