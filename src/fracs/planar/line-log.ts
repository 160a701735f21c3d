import { distance, pointAlong } from "../../geometry/index.js";
import type { Domain, Move, Point, Segment } from "../../geometry/index.js";
import type { LayoutOptions, NetworkNotice } from "../fracture-network.js";
import type { LineFracture } from "../line-fracture.js";
import { inBoundaryError, snappedNotice } from "../notices.js";
import { usualTolerance } from "../resolution.js";
import { capitalized, constraintName, metres } from "../wording.js";
import { CONSTRAINT } from "./planar-graph.js";

/** A fracture or constraint, and what is left of it. */
export interface Line {
  readonly shape: LineFracture;
  /** The fracture's index, or `CONSTRAINT`. */
  readonly owner: number;
  readonly chain: readonly number[];
  readonly moves: readonly Move[];
  /** Unbroken stretches of the chain that are inside the domain and belong to no other line. */
  runs: number[][];
}

/** The stretches that a line lost for one reason. */
export class Loss {
  /** Their total length. */
  length = 0;
  /** The middle of the longest. */
  place: Point = [];
  #longest = -1;

  add(segment: Segment): void {
    const length = distance(...segment);
    this.length += length;
    if (length > this.#longest) [this.#longest, this.place] = [length, pointAlong(segment, 0.5)];
  }
}

/** Puts what happens to the lines of a network into notices. */
export class LineLog {
  readonly notices: NetworkNotice[] = [];
  private firstInBoundary?: Line;

  constructor(
    private readonly domain: Domain,
    private readonly options: LayoutOptions<LineFracture>,
  ) {}

  outlineMoved(moves: readonly Move[]): void {
    const mover = { subject: "The domain's boundary", fractures: [] };
    for (const { from, to } of moves) this.notices.push(snappedNotice(mover, from, to));
  }

  dropped(line: Line, reason: string, loss: Pick<Loss, "place" | "length">): void {
    this.report("dropped", [line], `was dropped: ${reason}`, loss);
  }

  /** For when no fracture is left: those that only outline their bounding box need a domain. */
  refuseIfAnyInBoundary(): void {
    if (this.firstInBoundary)
      throw inBoundaryError(subject(this.firstInBoundary), this.options.tolerance);
  }

  /** For a line with no part inside the domain. */
  absent(line: Line, outside: Loss, inBoundary: Loss): void {
    const { tolerance, isDomainGiven } = this.options;
    const { length, points } = line.shape;
    const drop = (reason: string, place = points[0]) =>
      this.dropped(line, reason, { place, length });
    if (length === 0) return drop("it has no length");
    if (line.chain.length === 1)
      return drop(`snapping with a tolerance of ${metres(tolerance)} shrinks it to a point`);
    // The mesh follows a constraint along the boundary anyway, so nothing is lost.
    if (line.owner < 0 && outside.length === 0) return;
    if (line.owner < 0 || (outside.length > 0 && inBoundary.length <= 4 * tolerance))
      return drop("it lies outside the domain", outside.place);
    // Only a fracture that the user put in a boundary of their own is a mistake in the model.
    const slack = usualTolerance(this.domain);
    if (isDomainGiven && line.moves.every(({ from, to }) => distance(from, to) <= slack))
      throw inBoundaryError(subject(line), tolerance);
    if (!isDomainGiven) this.firstInBoundary ??= line;
    drop(
      `it lies in the domain's boundary, to within ${metres(tolerance)}. Give a larger domain to keep it`,
      inBoundary.place,
    );
  }

  /** For a line with a part inside, even if another line has it. */
  changed(line: Line, outside: Loss, inBoundary: Loss, overlaps: ReadonlyMap<Line, Loss>): void {
    const isFracture = line.owner >= 0;
    const fractures = isFracture ? [line.owner] : [];
    const mover = line.moves.length > 0 && {
      subject: subject(line),
      fractures,
      name: line.shape.name,
    };
    if (mover)
      for (const { from, to } of line.moves) this.notices.push(snappedNotice(mover, from, to));
    const remainder = line.runs.length > 1 ? `, leaving ${line.runs.length} pieces` : "";
    const clip = (loss: Loss, where: string) =>
      this.report(
        "clipped",
        [line],
        `was clipped by ${metres(loss.length)} ${where}${remainder}`,
        loss,
      );
    if (outside.length > 0) clip(outside, "outside the domain");
    if (!isFracture) return;
    if (inBoundary.length > 0) clip(inBoundary, "in the domain's boundary");
    for (const [rival, overlap] of overlaps) {
      const length = metres(overlap.length);
      const outcome =
        rival === line
          ? `doubles back on itself for ${length}, which counts once`
          : `overlaps ${rival.shape.toString()} for ${length}, which was merged into the latter`;
      const rest = line.runs.length === 0 ? "; nothing else is left of it" : "";
      this.report("merged", [line, rival], outcome + rest, overlap);
    }
  }

  private report(
    kind: "clipped" | "dropped" | "merged",
    lines: Line[],
    predicate: string,
    { place, length: removed }: Pick<Loss, "place" | "length">,
  ): void {
    const fractures = [...new Set(lines.map((line) => line.owner))].filter((owner) => owner >= 0);
    const [message, { name }] = [`${subject(lines[0])} ${predicate}.`, lines[0].shape];
    this.notices.push({ kind, message, fractures, name, place, distance: 0, removed });
  }
}

function subject({ shape, owner }: Line): string {
  return capitalized(owner === CONSTRAINT ? constraintName(shape) : shape.toString());
}
