import {
  distance,
  distanceToSegment,
  formatPoint,
  pointAlong,
  SegmentIndex,
  type Point,
  type Segment,
} from "../../geometry/index.js";
import { append, counted } from "../../support/index.js";
import { metres } from "../wording.js";
import { BOUNDARY, CONSTRAINT, edgeKey, type PlanarGraph } from "./planar-graph.js";

/** A distance is tiny if it is below both of these shares, of a cell and of the traces concerned. */
const SHARE_OF_CELL = 0.1;
const SHARE_OF_TRACE = 0.02;

/** A place where a map's inaccuracy may have parted what belongs together. */
export interface NearMiss {
  /** A tip that stops short of a fracture or the boundary, or a trace that runs beside another. */
  readonly kind: "gap" | "double";
  readonly place: Point;
  /** The least tolerance that joins the two. */
  readonly width: number;
}

/** The gaps and doubles that are tiny against cells of this size and against their traces. */
export function findNearMisses(graph: PlanarGraph, cellSize: number): NearMiss[] {
  const { vertices } = graph;
  const edges = graph.edges.filter(({ owner }) => owner !== CONSTRAINT);
  const segments = edges.map(({ from, to }): Segment => [vertices[from], vertices[to]]);
  const index = new SegmentIndex(segments);
  const lengths = new Map<number, number>();
  const edgesOf = new Map<number, number[]>();
  const ownersAt = new Map<number, number[]>();
  edges.forEach(({ from, to, owner }, i) => {
    lengths.set(owner, (lengths.get(owner) ?? 0) + distance(...segments[i]));
    if (owner !== BOUNDARY) append(edgesOf, owner, i);
    for (const vertex of [from, to]) append(ownersAt, vertex, owner);
  });
  const tinyFor = (owner: number) =>
    Math.min(SHARE_OF_CELL * cellSize, SHARE_OF_TRACE * (lengths.get(owner) ?? 0));
  /** By each other fracture that is a tiny distance from a point of this one, that distance. */
  const neighbours = (point: Point, owner: number) => {
    const found = new Map<number, number>();
    for (const i of index.near(point, point, tinyFor(owner))) {
      const [other, gap] = [edges[i].owner, distanceToSegment(segments[i], point)];
      if (other === owner || gap > Math.min(tinyFor(owner), tinyFor(other))) continue;
      found.set(other, Math.min(gap, found.get(other) ?? Infinity));
    }
    return found;
  };

  const ownerCount = edges.reduce((most, { owner }) => Math.max(most, owner), 0) + 2;
  const pairKey = (a: number, b: number) => edgeKey(a - BOUNDARY, b - BOUNDARY, ownerCount);
  const misses = new Map<number, NearMiss>();
  for (const [owner, own] of edgesOf) {
    const points = own.flatMap((i) => [0, 0.5, 1].map((at) => pointAlong(segments[i], at)));
    for (const other of neighbours(points[0], owner).keys()) {
      if (other === BOUNDARY) continue;
      let width = 0;
      for (let i = 0; i < points.length && width < Infinity; i++)
        width = Math.max(width, neighbours(points[i], owner).get(other) ?? Infinity);
      if (width < Infinity)
        misses.set(pairKey(owner, other), { kind: "double", place: points[0], width });
    }
  }
  const meeting = new Set<number>();
  for (const owners of ownersAt.values())
    for (const a of owners) for (const b of owners) if (a < b) meeting.add(pairKey(a, b));
  for (const [vertex, [owner, ...others]] of ownersAt) {
    if (others.length > 0 || owner === BOUNDARY) continue;
    for (const [other, width] of neighbours(vertices[vertex], owner)) {
      const key = pairKey(owner, other);
      // A fracture that reaches one side may still stop short of another.
      if (misses.has(key) || (meeting.has(key) && other !== BOUNDARY)) continue;
      misses.set(key, { kind: "gap", place: vertices[vertex], width });
    }
  }
  return [...misses.values()];
}

/** One notice of all near misses, with the tolerance that would close them; none if there are none. */
export function nearMissNotices(misses: readonly NearMiss[]): string[] {
  if (misses.length === 0) return [];
  const sorted = misses.toSorted((a, b) => a.width - b.width);
  const [narrowest, widest] = [sorted[0], sorted[sorted.length - 1]];
  const doubles = misses.filter(({ kind }) => kind === "double").length;
  const gaps = misses.length - doubles;
  const found = [
    ...(gaps > 0
      ? [`${counted(gaps, "tiny gap")} between a tip and a fracture or the boundary`]
      : []),
    ...(doubles > 0 ? [`${counted(doubles, "trace")} a hair beside another`] : []),
  ];
  const effects = [
    ...(gaps > 0 ? ["in tight rock a gap cuts a flow path"] : []),
    ...(doubles > 0 ? ["a trace that was digitized twice conducts twice"] : []),
  ];
  const example = `${misses.length > 1 ? "the narrowest is " : ""}${metres(narrowest.width)} at ${formatPoint(narrowest.place)}`;
  return [
    `The network has ${found.join(" and ")} (${example}). Nothing was changed there, but ${effects.join(", and ")}. ` +
      `If the map is not that accurate, set the network's "tolerance" to ${metres(roundedUp(widest.width))}, which joins ${misses.length > 1 ? "them all" : "it"}. ` +
      "Otherwise pressures in the thin cells there may overshoot by a percent or two.",
  ];
}

/** To two digits, and always above the value, so that round-off leaves no gap open. */
function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Math.ceil((1.001 * value) / unit) * unit;
}
