import {
  Arrangement,
  pointAlong,
  polygonEncloses,
  type Domain,
  type Point,
} from "../../geometry/index.js";
import type { LayoutOptions, NetworkNotice } from "../fracture-network.js";
import type { LineFracture } from "../line-fracture.js";
import { inFractureOrder } from "../notices.js";
import { roundOff } from "../resolution.js";
import { LineLog, Loss, type Line } from "./line-log.js";
import { linePieces } from "./line-pieces.js";
import { BOUNDARY, CONSTRAINT, edgeKey, junctions } from "./planar-graph.js";
import type { GraphEdge, PlanarGraph } from "./planar-graph.js";

/** Decides which parts of the fractures and constraints stay, and reports on the rest. */
export class LineLayout {
  readonly notices: NetworkNotice[];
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
  private readonly log: LineLog;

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
    this.log = new LineLog(domain, options);
    this.log.outlineMoved(arrangement.moves(0));
    this.claimOutline(outline);
    const fractureLines = this.lines.slice(0, fractures.length);
    const constraintLines = this.lines.slice(fractures.length);
    for (const line of this.longestFirst(fractureLines)) this.claim(line);
    if (this.claims.size === 0) this.log.refuseIfAnyInBoundary();
    if (options.dropIsolated) this.dropIsolated();
    for (const [index, reason] of options.leftOut) this.drop(this.lines[index], reason);
    for (const line of constraintLines) this.claim(line);
    this.notices = inFractureOrder(this.log.notices);
    this.graph = { vertices: this.vertices, edges: this.edges() };
    this.fractures = fractureLines.flatMap((line) => this.pieces(line));
    this.constraints = constraintLines.flatMap((line) => this.pieces(line));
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
    if (line.runs.length === 0 && overlaps.size === 0) this.log.absent(line, outside, inBoundary);
    else this.log.changed(line, outside, inBoundary, overlaps);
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
    if (loss.length > 0) this.log.dropped(line, reason, loss);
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
