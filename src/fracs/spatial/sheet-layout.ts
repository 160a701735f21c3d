import {
  breadthOf,
  distance,
  polygonContact,
  visitNearPairs,
  type Contact,
  type Domain,
} from "../../geometry/index.js";
import { InputError } from "../../support/index.js";
import type { LayoutOptions, NetworkNotice, PointIntersection } from "../fracture-network.js";
import { inFractureOrder } from "../notices.js";
import type { PlaneFracture } from "../plane-fracture.js";
import { resolution, roundOff } from "../resolution.js";
import { metres } from "../wording.js";
import { alignPlanes } from "./alignment.js";
import { Boundary } from "./boundary.js";
import type { Trace } from "./intersections.js";
import { SLANT_LIMIT, type Precision, type Sheet, type SheetPair } from "./sheet.js";
import { moveNotices, noticeOn } from "./sheet-notices.js";
import { snapOutlines } from "./snapping.js";

/** Two pieces of different fractures, the earlier first, and where they meet. */
interface Meeting extends Contact {
  readonly pair: SheetPair;
}

/** Fits polygons to a 3D domain and to each other, finds where they meet and reports each change. */
export class SheetLayout {
  readonly notices: NetworkNotice[] = [];
  readonly fractures: PlaneFracture[];
  readonly constraints: PlaneFracture[];
  readonly traces: Trace[];
  readonly pointContacts: PointIntersection[];
  /** The sheets that are still in the network: fractures by index, then constraints. */
  private readonly kept: Set<Sheet>;
  private readonly precision: Precision;

  constructor(
    fractures: readonly PlaneFracture[],
    domain: Domain,
    { constraints, tolerance, dropIsolated }: LayoutOptions<PlaneFracture>,
  ) {
    this.precision = { tolerance, resolution: resolution(domain), roundOff: roundOff(domain) };
    const boundary = new Boundary(domain, this.precision);
    const sheets = [
      ...fractures.flatMap((shape) => boundary.fit(shape, true, this.notices)),
      ...constraints.flatMap((shape) => boundary.fit(shape, false, this.notices)),
    ];
    this.kept = new Set(sheets);
    const pairs = nearPairs(sheets, SLANT_LIMIT * tolerance);
    alignPlanes(sheets, pairs, this.precision);
    snapOutlines(pairs, tolerance);
    this.dropCollapsed();

    const meetings = this.withoutOverlaps(this.meetingsAmong(pairs));
    const isLine = (ends: Trace["ends"]) => distance(...ends) > tolerance;
    this.traces = meetings.flatMap(({ pair, segments }) =>
      segments.filter(isLine).map((ends) => ({ ends, fractures: indicesOf(pair) })),
    );
    if (dropIsolated) this.dropIsolated(boundary);
    this.pointContacts = meetings
      .filter(({ pair }) => this.areKept(pair))
      .flatMap(({ pair, segments, points }) =>
        [...points, ...segments.filter((ends) => !isLine(ends)).map(([start]) => start)].map(
          (point) => ({ point: Object.freeze(point), fractures: indicesOf(pair) }),
        ),
      );

    const kept = [...this.kept];
    const moves = kept.flatMap((sheet) => moveNotices(sheet, sheet.moves()));
    this.notices = inFractureOrder([...this.notices, ...moves]);
    this.fractures = kept.filter((sheet) => sheet.isFracture).map((sheet) => sheet.toShape());
    this.constraints = kept.filter((sheet) => !sheet.isFracture).map((sheet) => sheet.toShape());
  }

  private areKept(pair: SheetPair): boolean {
    return pair.every((sheet) => this.kept.has(sheet));
  }

  private dropCollapsed(): void {
    const { resolution, tolerance } = this.precision;
    for (const sheet of this.kept) {
      if (breadthOf(sheet.points) > resolution) continue;
      const reason = `snapping with a tolerance of ${metres(tolerance)} leaves it no area`;
      this.notices.push(noticeOn("dropped", [sheet], `was dropped: ${reason}`));
      this.kept.delete(sheet);
    }
  }

  /** After snapping only what really touches counts, as it will in the mesh. */
  private meetingsAmong(pairs: readonly SheetPair[]): Meeting[] {
    return pairs.flatMap((pair) => {
      if (!pair[1].isFracture || !this.areKept(pair)) return [];
      const contact = polygonContact(...pair, this.precision.resolution);
      return contact ? { ...contact, pair } : [];
    });
  }

  private withoutOverlaps(meetings: readonly Meeting[]): Meeting[] {
    for (const { pair, overlap } of meetings) {
      if ((overlap !== "first" && overlap !== "second") || !this.areKept(pair)) continue;
      const [inner, outer] = overlap === "first" ? pair : pair.toReversed();
      const outcome = `lies within ${outer.name}, and was merged into the latter`;
      this.notices.push(noticeOn("merged", [inner, outer], outcome));
      this.kept.delete(inner);
    }
    const remaining = meetings.filter(({ pair }) => this.areKept(pair));
    const clash = remaining.find(({ overlap }) => overlap === "partly")?.pair;
    if (!clash) return remaining;
    throw new InputError(
      `${clash[0].subject} and ${clash[1].name} lie in one plane and overlap. Give their union as one polygon, or trim one of them to the edge of the other.`,
    );
  }

  private dropIsolated(boundary: Boundary): void {
    const sheets = [...this.kept].filter((sheet) => sheet.isFracture);
    const connected = new Set([
      ...this.traces.flatMap(({ fractures }) => fractures),
      ...indicesOf(sheets.filter((sheet) => boundary.isReachedBy(sheet))),
    ]);
    for (const sheet of sheets.filter(({ shape }) => !connected.has(shape.index))) {
      this.notices.push(noticeOn("dropped", [sheet], "was dropped: it is isolated"));
      this.kept.delete(sheet);
    }
  }
}

/** The pairs of pieces of different shapes that come within `reach` of each other. */
function nearPairs(sheets: readonly Sheet[], reach: number): SheetPair[] {
  const pairs: SheetPair[] = [];
  visitNearPairs(
    sheets.map(({ points }) => points),
    reach,
    (i, j) => {
      const [a, b] = [sheets[i], sheets[j]];
      if (a.shape !== b.shape && polygonContact(a, b, reach)) pairs.push([a, b]);
    },
  );
  return pairs;
}

function indicesOf(sheets: readonly Sheet[]): number[] {
  return sheets.map(({ shape }) => shape.index);
}
