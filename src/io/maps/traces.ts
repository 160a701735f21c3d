import { LineFracture, type Fracture } from "../../fracs/index.js";
import type { Point } from "../../geometry/index.js";
import { counted } from "../../support/index.js";
import type { Reading } from "../fracture-options.js";
import { checkCount } from "../limits.js";
import { valueOf, type DecimalMark } from "../table-numbers.js";
import { blamingLine, fileError } from "../text.js";
import { metresPerUnit, type CoordinateSystem } from "./coordinate-system.js";

const NUMERAL = /^-?(?:0|[1-9]\d{0,14})(?:[.,]\d+)?(?:e[-+]\d{1,2})?$/i;

/** A line on a map, in the file's units. Points may have an elevation. */
export interface Trace {
  readonly points: readonly Point[];
  readonly name: string;
  readonly columns?: Fracture["columns"];
}

/** A trace for each part of a feature, or an empty one if it has none. */
export function tracesOfParts(
  parts: readonly (readonly Point[])[],
  name: string,
  columns: Fracture["columns"] | undefined,
): Trace[] {
  if (parts.length < 2) return [{ points: parts[0] ?? [], name, columns }];
  return parts.map((points, i) => ({ points, name: `${name}, part ${i + 1}`, columns }));
}

/** The fractures of a map, seen from above and in metres. */
export function linesOfMap(
  traces: readonly Trace[],
  system: CoordinateSystem,
  reading: Reading,
): LineFracture[] {
  const all = traces.flatMap(({ points }) => points);
  checkCount(all.length, "vertices", reading.fileName);
  if (all.length === 0) return linesOf(traces, reading);
  const scale = metresPerUnit(system, all, reading);
  const elevations = new Set(all.map((point) => point[2]).filter(Number.isFinite));
  if (elevations.size > 1) {
    reading.notify("The lines have elevations, which are left out: the map is seen from above.");
  }
  const flat = traces.map((trace) => ({
    ...trace,
    columns: withNumbers(trace.columns ?? {}, reading.decimal ?? "."),
    points: trace.points.map(([x, y]) => [x * scale, y * scale]),
  }));
  return linesOf(flat, reading);
}

/** A single point as a line of no length, which keeps its place in the list until a network drops it. */
export function withTwoEnds<Vertex>(points: readonly Vertex[]): Vertex[] {
  return points.length === 1 ? [points[0], points[0]] : [...points];
}

/** Traces as fractures. Those without any point are left out with a notice. */
export function linesOf(traces: readonly Trace[], { fileName, notify }: Reading): LineFracture[] {
  if (traces.every(({ points }) => points.length < 2)) {
    const advice = "Give the layer of the traces, not one of points or polygons.";
    throw fileError(fileName, undefined, `There are no lines. ${advice}`);
  }
  const lines = traces
    .filter(({ points }) => points.length > 0)
    .map(({ points, ...options }) =>
      blamingLine(fileName, undefined, () => new LineFracture(withTwoEnds(points), options)),
    );
  const empty = traces.filter(({ points }) => points.length === 0);
  if (empty.length > 0) {
    notify(`Left out ${counted(empty.length, "trace")} without points, first ${empty[0].name}.`);
  }
  return lines;
}

/** Numbers are often typed into a map's columns of text. Labels such as "007" stay text. */
function withNumbers(columns: Fracture["columns"], mark: DecimalMark): Fracture["columns"] {
  const entries = Object.entries(columns).map(([name, cell]) => {
    const isPlain =
      typeof cell === "string" && NUMERAL.test(cell) && !cell.includes(mark === "." ? "," : ".");
    return [name, isPlain ? valueOf(cell, mark) : cell] as const;
  });
  return Object.fromEntries(entries);
}
