import { LineFracture, type Fracture } from "../../fracs/index.js";
import type { Point } from "../../geometry/index.js";
import { counted, InputError } from "../../support/index.js";
import type { Reading } from "../fracture-options.js";
import { checkCount } from "../limits.js";
import { fileError } from "../text.js";
import { metresPerUnit, type CoordinateSystem } from "./coordinate-system.js";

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
    points: trace.points.map(([x, y]) => [x * scale, y * scale]),
  }));
  return linesOf(flat, reading);
}

/** Traces as fractures. Those of one point or none are left out with a notice. */
export function linesOf(traces: readonly Trace[], { fileName, notify }: Reading): LineFracture[] {
  const isLine = ({ points }: Trace) => points.length >= 2;
  const lines = traces.filter(isLine).map(({ points, ...options }) => {
    try {
      return new LineFracture(points, options);
    } catch (error) {
      throw error instanceof InputError ? fileError(fileName, undefined, error.message) : error;
    }
  });
  if (lines.length === 0) {
    const advice = "Give the layer of the traces, not one of points or polygons.";
    throw fileError(fileName, undefined, `There are no lines. ${advice}`);
  }
  const empty = traces.filter((trace) => !isLine(trace));
  if (empty.length > 0) {
    notify(
      `Left out ${counted(empty.length, "trace")} of one point or none, first ${empty[0].name}.`,
    );
  }
  return lines;
}
