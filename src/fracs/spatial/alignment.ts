import {
  areCoplanar,
  cross,
  dot,
  heightAbove,
  liesIn,
  minus,
  moved,
  norm,
  polygonContact,
  projectOnto,
  sharedLength,
  unit,
  type Plane,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import { SLANT_LIMIT, type Precision, type Sheet, type SheetPair } from "./sheet.js";

/** Sheets that touch and share a plane, which therefore moves as one. */
interface Group {
  readonly sheets: Sheet[];
  /** A group gives way to those of lower rank. */
  readonly rank: number;
  plane: Plane;
  /** Where it meets groups of lower rank. */
  readonly traces: { readonly segment: Segment; readonly other: Group }[];
}

/**
 * Closes the gaps that moving single vertices cannot: lays neighbours that are nearly coplanar in
 * one plane, and makes planes that nearly pass through one line do so. Smaller sheets give way.
 */
export function alignPlanes(
  sheets: readonly Sheet[],
  pairs: readonly SheetPair[],
  precision: Precision,
): void {
  const { tolerance } = precision;
  const groups = coplanarGroups(sheets, pairs, tolerance);
  for (const [a, b] of pairs) {
    const [first, second] = [groups.get(a), groups.get(b)];
    if (!first || !second || first === second) continue;
    const [other, own] = first.rank < second.rank ? [first, second] : [second, first];
    for (const segment of polygonContact(a, b, tolerance)?.segments ?? []) {
      own.traces.push({ segment, other });
    }
  }
  for (const group of new Set(groups.values())) passThroughSharedLines(group, precision);
}

/** The group of each sheet, in the order of their ranks. */
function coplanarGroups(
  sheets: readonly Sheet[],
  pairs: readonly SheetPair[],
  tolerance: number,
): Map<Sheet, Group> {
  const mates = new Map(sheets.map((sheet) => [sheet, [] as Sheet[]]));
  for (const [a, b] of pairs) {
    if (!areCoplanar(a, b, tolerance) || !polygonContact(a, b, tolerance)) continue;
    mates.get(a)?.push(b);
    mates.get(b)?.push(a);
  }
  // Sizes that differ by round-off tie, and the earlier sheet stays.
  const size = ({ shape }: Sheet) => Math.round(Math.sqrt(shape.area) / (Math.PI * tolerance));
  const ranked = sheets.toSorted(
    (a, b) => Number(b.isFracture) - Number(a.isFracture) || size(b) - size(a),
  );
  const groups = new Map<Sheet, Group>();
  for (const [rank, leader] of ranked.entries()) {
    if (groups.has(leader)) continue;
    const group: Group = { sheets: [leader], rank, plane: leader.plane, traces: [] };
    groups.set(leader, group);
    for (const member of group.sheets) {
      for (const mate of mates.get(member) ?? []) {
        if (groups.has(mate) || !liesIn(group.plane, mate.points, SLANT_LIMIT * tolerance))
          continue;
        mate.layIn(group.plane);
        group.sheets.push(mate);
        groups.set(mate, group);
      }
    }
  }
  return groups;
}

function passThroughSharedLines(group: Group, { tolerance, roundOff }: Precision): void {
  const { traces, sheets } = group;
  let [plane, anchors] = [group.plane, [] as readonly Point[]];
  const directions = traces.map(({ segment: [a, b] }) => minus(b, a));
  for (let j = 1; j < traces.length; j++) {
    for (let i = 0; i < j; i++) {
      if (!mayBeParallel(directions[i], directions[j], tolerance)) continue;
      if (sharedLength(traces[i].segment, traces[j].segment, tolerance) <= tolerance) continue;
      const [first, second] = [traces[i].other.plane, traces[j].other.plane];
      if (norm(cross(first.normal, second.normal)) < 1e-3) continue;
      const line = traces[j].segment.map((end) => ontoBoth(first, second, end));
      const fit = line.reduce((sofar, point) => through(sofar, point, tolerance, roundOff), {
        plane,
        anchors,
      });
      if (sheets.every(({ points }) => liesIn(fit.plane, points, SLANT_LIMIT * tolerance))) {
        ({ plane, anchors } = fit);
      }
    }
  }
  if (plane === group.plane) return;
  group.plane = plane;
  for (const sheet of sheets) sheet.layIn(plane);
}

/** A quick test that spares most pairs of lines the full one. */
function mayBeParallel(a: Point, b: Point, tolerance: number): boolean {
  const [aa, bb] = [dot(a, a), dot(b, b)];
  return aa * bb * (1 - 1e-12) - dot(a, b) ** 2 <= 4 * tolerance ** 2 * Math.max(aa, bb);
}

/** The nearest point on the line where two planes meet. */
function ontoBoth(first: Plane, second: Plane, point: Point): Point {
  const start = projectOnto(first, point);
  const way = moved(second.normal, first.normal, -dot(first.normal, second.normal));
  return moved(start, way, -heightAbove(second, start) / dot(way, way));
}

/** A plane, and up to three points that it has to keep passing through. */
interface AnchoredPlane {
  readonly plane: Plane;
  readonly anchors: readonly Point[];
}

/** The plane shifted or turned as little as it takes to reach a point, if its anchors let it. */
function through(
  anchored: AnchoredPlane,
  point: Point,
  tolerance: number,
  roundOff: number,
): AnchoredPlane {
  const { plane, anchors } = anchored;
  if (anchors.length === 3) return anchored;
  const origin = anchors.at(0) ?? point;
  let normal = plane.normal;
  if (anchors.length > 0) {
    const offset = minus(point, origin);
    const hinge = anchors.length === 2 ? unit(minus(anchors[1], origin)) : undefined;
    const lever = hinge ? moved(offset, hinge, -dot(offset, hinge)) : offset;
    if (norm(lever) <= tolerance) return anchored;
    normal = unit(moved(normal, lever, -dot(normal, lever) / dot(lever, lever)));
  }
  const isThere = Math.abs(heightAbove(plane, point)) <= roundOff;
  return { plane: isThere ? plane : { origin, normal }, anchors: [...anchors, point] };
}
