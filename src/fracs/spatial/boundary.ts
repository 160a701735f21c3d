import {
  areaVector,
  breadthOf,
  clipPolygon,
  heightAbove,
  liesIn,
  norm,
  planeOf,
  type Domain,
  type Plane,
  type Point,
} from "../../geometry/index.js";
import type { NetworkNotice } from "../fracture-network.js";
import { inBoundaryError } from "../notices.js";
import type { PlaneFracture } from "../plane-fracture.js";
import { metres, squareMetres } from "../wording.js";
import { Sheet, type Precision } from "./sheet.js";
import { flatteningNotices, moveNotices, noticeOn } from "./sheet-notices.js";

/** The sides of a convex 3D domain, which shapes are snapped and clipped to. */
export class Boundary {
  /** Their planes, facing outwards. */
  readonly sides: readonly Plane[];

  constructor(
    domain: Domain,
    private readonly precision: Precision,
  ) {
    this.sides = domain.faces.map((face) => planeOf(face.map(([x, y, z]) => [x, y, z])));
  }

  /** The flat pieces of a shape inside the domain. What that takes is added to `notices`. */
  fit(shape: PlaneFracture, isFracture: boolean, notices: NetworkNotice[]): Sheet[] {
    const { tolerance, resolution } = this.precision;
    // Frozen arrays, such as those of a fracture, are slow to read.
    const outline = shape.points.map((point) => [point[0], point[1], point[2]]);
    const given = new Sheet(shape, isFracture, outline, shape.plane, this.precision);
    given.layIn(shape.plane);
    const whole = given.withOutline(given.points);
    // A vertex that was given on a side returns to it, however far flattening has taken it.
    const warp = outline.reduce((w, p) => Math.max(w, Math.abs(heightAbove(shape.plane, p))), 0);
    const reach = 2 * (tolerance + warp);
    const isClear = (side: Plane) => outline.every((point) => heightAbove(side, point) < -reach);
    if (this.sides.every(isClear) && breadthOf(whole.points) > tolerance) {
      notices.push(...flatteningNotices(given, tolerance));
      return [this.tidied(whole, notices)];
    }
    this.snap(whole, tolerance + warp);

    const outlines = this.clip(whole);
    const pieces = outlines.filter((points) => breadthOf(points) > tolerance);
    if (pieces.some((points) => this.sides.some((side) => this.liesIn(side, points)))) {
      if (isFracture) throw inBoundaryError(whole.subject, tolerance);
      // The mesh follows the boundary anyway.
      return [];
    }
    if (pieces.length === 0) {
      const reason =
        breadthOf(shape.points) > 2 * tolerance
          ? "it lies outside the domain"
          : `it is no wider than the tolerance, ${metres(tolerance)}`;
      notices.push(noticeOn("dropped", [whole], `was dropped: ${reason}`));
      return [];
    }
    const moves = whole.moves().filter(({ to }) => pieces.some((points) => points.includes(to)));
    notices.push(...flatteningNotices(given, tolerance), ...moveNotices(whole, moves));
    const lost = pieces.reduce((rest, points) => rest - areaOf(points), areaOf(whole.points));
    if (pieces.length > 1 || lost > resolution * Math.sqrt(shape.area)) {
      const remainder = pieces.length > 1 ? `, leaving ${pieces.length} pieces` : "";
      const change = `was clipped by ${squareMetres(Math.max(lost, 0))} outside the domain${remainder}`;
      const cutOff = whole.points.find((point) => !pieces.some((kept) => kept.includes(point)));
      notices.push(noticeOn("clipped", [whole], change, Math.max(lost, 0), cutOff));
    }
    return pieces.map((points) => this.tidied(whole.withOutline(points), notices));
  }

  /** Clipping makes new vertices, which may be close to another side or to an old vertex. */
  private tidied(piece: Sheet, notices: NetworkNotice[]): Sheet {
    this.snap(piece, this.precision.tolerance);
    piece.weld();
    notices.push(...moveNotices(piece, piece.moves()));
    const sheet = piece.withOutline(piece.outline());
    this.snap(sheet, this.precision.resolution);
    return sheet;
  }

  /** Brings back the vertices that joining a sheet to others has taken out of the domain. */
  confine(sheet: Sheet): void {
    const { tolerance, resolution } = this.precision;
    for (let i = 0; i < sheet.points.length; i++) {
      const beyond = (side: Plane) => heightAbove(side, sheet.points[i]);
      if (this.sides.every((side) => beyond(side) <= resolution)) continue;
      sheet.release(i);
      for (const side of this.sides.toSorted((a, b) => beyond(b) - beyond(a))) {
        sheet.pin(i, side, tolerance + Math.max(beyond(side), 0));
      }
    }
  }

  /** Whether a sheet reaches the boundary along an edge, and not just with a corner. */
  isReachedBy({ points }: Sheet): boolean {
    return this.sides.some((side) =>
      points.some((point, i) => this.liesIn(side, [point, points[(i + 1) % points.length]])),
    );
  }

  private liesIn(side: Plane, points: readonly Point[]): boolean {
    return liesIn(side, points, this.precision.tolerance);
  }

  private snap(sheet: Sheet, gap: number): void {
    for (let i = 0; i < sheet.points.length; i++) {
      for (const side of this.sides) sheet.pin(i, side, gap);
    }
  }

  private clip({ points, plane }: Sheet): (readonly Point[])[] {
    let pieces: (readonly Point[])[] = [points];
    for (const side of this.sides) {
      pieces = pieces.flatMap((piece) =>
        this.liesIn(side, piece)
          ? [piece]
          : clipPolygon({ points: piece, plane }, side, this.precision.resolution),
      );
    }
    return pieces;
  }
}

function areaOf(points: readonly Point[]): number {
  return norm(areaVector(points));
}
