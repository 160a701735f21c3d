import { areCoplanar, liesIn, polygonContact } from "../../geometry/index.js";
import { SLANT_LIMIT, type Sheet, type SheetPair } from "./sheet.js";

/**
 * Lays sheets that touch and are nearly coplanar in one plane, that of the largest fracture among
 * them. Each sheet is in one of the groups returned, which start with the sheet that stayed.
 */
export function coplanarGroups(
  sheets: readonly Sheet[],
  pairs: readonly SheetPair[],
  tolerance: number,
): Sheet[][] {
  const mates = new Map(sheets.map((sheet) => [sheet, [] as Sheet[]]));
  for (const [a, b] of pairs) {
    if (!areCoplanar(a, b, tolerance) || !polygonContact(a, b, tolerance)) continue;
    mates.get(a)?.push(b);
    mates.get(b)?.push(a);
  }
  // Sizes that differ by round-off tie, and the earlier sheet stays.
  const size = ({ shape }: Sheet) => Math.round(Math.sqrt(shape.area) / (Math.PI * tolerance));
  const ungrouped = new Set(
    sheets.toSorted((a, b) => Number(b.isFracture) - Number(a.isFracture) || size(b) - size(a)),
  );
  const groups: Sheet[][] = [];
  for (const leader of ungrouped) {
    ungrouped.delete(leader);
    const group = [leader];
    for (const member of group) {
      for (const mate of mates.get(member) ?? []) {
        const fits = liesIn(leader.plane, mate.points, SLANT_LIMIT * tolerance);
        if (!fits || !ungrouped.delete(mate)) continue;
        mate.layIn(leader.plane);
        group.push(mate);
      }
    }
    groups.push(group);
  }
  return groups;
}
