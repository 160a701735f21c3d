import {
  Arrangement,
  distance,
  pointAlong,
  polygonEncloses,
  type Domain,
  type Move,
  type Point,
} from "../../geometry/index.js";
import type { LayoutOptions, NetworkNotice } from "../fracture-network.js";
import type { LineFracture } from "../line-fracture.js";
import { inBoundaryError, inFractureOrder, snappedNotice } from "../notices.js";
import { roundOff, usualTolerance } from "../resolution.js";
import { capitalized, constraintName, metres } from "../wording.js";
import { Loss } from "./line-losses.js";
import { linePieces } from "./line-pieces.js";
import { BOUNDARY, CONSTRAINT, edgeKey, junctions } from "./planar-graph.js";
import type { GraphEdge, PlanarGraph } from "./planar-graph.js";

/** A fracture or constraint, and what is left of it. */
interface Line {
  readonly shape: LineFracture;
  /** The fracture's index, or `CONSTRAINT`. */
  readonly owner: number;
  readonly chain: readonly number[];
  readonly moves: readonly Move[];
  /** Unbroken stretches of the chain that are inside the domain and belong to no other line. */
  runs: number[][];
}

/** Decides which parts of the fractures and constraints stay, and reports on the rest. */
export class LineLayout {
  readonly notices: NetworkNotice[] = [];
  readonly graph: PlanarGraph;
  readonly fractures: LineFracture[];
  readonly constraints: LineFracture[];
  private readonly vertices: readonly Point[];
  private readonly lines: readonly Line[];
  private readonly outline: readonly Point[];
  private readonly outlineVertices: ReadonlySet<number>;
  private readonly outlineEdges = new Map<number, GraphEdge>();
  private readonly outlineKeys = new Set<number>();
  private readonly claims = new Map<number, Line>();
  private firstInBoundary?: Line;

  /** Each fracture's `index` must be its position. */
  constructor(
    fractures: readonly LineFracture[],
    private readonly domain: Domain,
    private readonly options: LayoutOptions<LineFracture>,
  ) {
    const shapes = [...fractures, ...options.constraints];
    const arrangement = new Arrangement(
      domain.vertices,
      shapes.map((shape) => shape.points),
      fractures.length,
      options.tolerance,
      roundOff(domain),
    );
    const [outline, ...chains] = arrangement.chains;
    this.vertices = arrangement.vertices;
    this.outline = outline.slice(1).map((vertex) => this.vertices[vertex]);
    this.outlineVertices = new Set(outline);
    this.lines = shapes.map((shape, i) => {
      const owner = i < fractures.length ? i : CONSTRAINT;
      return { shape, owner, chain: chains[i], moves: arrangement.moves(i + 1), runs: [] };
    });
    for (const { from, to } of arrangement.moves(0))
      this.notices.push(
        snappedNotice({ subject: "The domain's boundary", fractures: [] }, from, to),
      );
    this.claimOutline(outline);
    const fractureLines = this.lines.slice(0, fractures.length);
    const constraintLines = this.lines.slice(fractures.length);
    for (const line of this.longestFirst(fractureLines)) this.claim(line);
    if (this.claims.size === 0 && this.firstInBoundary)
      throw inBoundaryError(subject(this.firstInBoundary), options.tolerance);
    if (options.dropIsolated) this.dropIsolated();
    for (const [index, reason] of options.leftOut) this.drop(this.lines[index], reason);
    for (const line of constraintLines) this.claim(line);
    this.notices = inFractureOrder(this.notices);
    this.graph = { vertices: this.vertices, edges: this.edges() };
    this.fractures = fractureLines.flatMap((line) => this.pieces(line));
    this.constraints = constraintLines.flatMap((line) => this.pieces(line));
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

  /** Where snapping has pinched a sharp corner shut, its two sides cancel. */
  private claimOutline(outline: readonly number[]): void {
    for (let i = 1; i < outline.length; i++) {
      const [from, to] = [outline[i - 1], outline[i]];
      const key = edgeKey(from, to, this.vertices.length);
      this.outlineKeys.add(key);
      if (!this.outlineEdges.delete(key)) this.outlineEdges.set(key, { from, to, owner: BOUNDARY });
    }
  }

  /** An overlap goes to the longer fracture, so that a short one never cuts a long one in two. */
  private longestFirst(lines: readonly Line[]): Line[] {
    // Lengths that differ by round-off tie, and the earlier fracture wins.
    const rank = ({ shape }: Line) => Math.round(shape.length / (Math.PI * this.options.tolerance));
    return lines.toSorted((a, b) => rank(b) - rank(a));
  }

  private claim(line: Line): void {
    const overlaps = new Map<Line, Loss>();
    const [outside, inBoundary] = [new Loss(), new Loss()];
    let isInside = false;
    for (let i = 1; i < line.chain.length; i++) {
      const [from, to] = [line.chain[i - 1], line.chain[i]];
      const segment = [this.vertices[from], this.vertices[to]] as const;
      const key = edgeKey(from, to, this.vertices.length);
      if (i === 1 || this.outlineVertices.has(from)) {
        isInside = polygonEncloses(this.outline, pointAlong(segment, 0.5));
      }
      const rival = this.claims.get(key);
      if (this.outlineKeys.has(key)) inBoundary.add(segment);
      else if (!isInside) outside.add(segment);
      else if (rival) {
        const overlap = overlaps.get(rival) ?? new Loss();
        overlaps.set(rival, overlap);
        overlap.add(segment);
      } else {
        this.claims.set(key, line);
        const run = line.runs.at(-1);
        if (run?.at(-1) === from) run.push(to);
        else line.runs.push([from, to]);
      }
    }
    if (line.runs.length === 0 && overlaps.size === 0)
      this.reportAbsence(line, outside, inBoundary);
    else this.reportChanges(line, outside, inBoundary, overlaps);
  }

  /** For a line with no part inside the domain. */
  private reportAbsence(line: Line, outside: Loss, inBoundary: Loss): void {
    const { tolerance, isDomainGiven } = this.options;
    const { length, points } = line.shape;
    const drop = (reason: string, place = points[0]) =>
      this.report("dropped", [line], `was dropped: ${reason}`, { place, length });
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

  private reportChanges(
    line: Line,
    outside: Loss,
    inBoundary: Loss,
    overlaps: ReadonlyMap<Line, Loss>,
  ): void {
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

  private dropIsolated(): void {
    const meetings = junctions(this.edges()).filter(({ fractures }) => fractures.length > 1);
    const connected = new Set(meetings.flatMap(({ fractures }) => fractures));
    for (const line of this.lines) {
      if (line.runs.length === 0 || connected.has(line.owner)) continue;
      if (line.runs.flat().some((vertex) => this.outlineVertices.has(vertex))) continue;
      this.drop(line, "it is isolated");
    }
  }

  private drop(line: Line, reason: string): void {
    const loss = new Loss();
    for (const run of line.runs.splice(0)) {
      for (let i = 1; i < run.length; i++) {
        loss.add([this.vertices[run[i - 1]], this.vertices[run[i]]]);
        this.claims.delete(edgeKey(run[i - 1], run[i], this.vertices.length));
      }
    }
    if (loss.length > 0) this.report("dropped", [line], `was dropped: ${reason}`, loss);
  }

  private edges(): GraphEdge[] {
    const interior = this.lines.flatMap(({ runs, owner }) =>
      runs.flatMap((run) => run.slice(1).map((to, i) => ({ from: run[i], to, owner }))),
    );
    return [...this.outlineEdges.values(), ...interior];
  }

  private pieces({ shape, runs }: Line): LineFracture[] {
    const stretches = runs.map((run) => run.map((vertex) => this.vertices[vertex]));
    return linePieces(shape, stretches, roundOff(this.domain));
  }
}

function subject({ shape, owner }: Line): string {
  return capitalized(owner === CONSTRAINT ? constraintName(shape) : shape.toString());
}
