import type { MixedDimensionalGrid } from "../../grids/index.js";
import { DEFAULTS, type ModelParameters } from "../core/parameters.js";

import type { Findings } from "../core/run-state.js";

/** What a run did and what reproduces it; the content of `summary.json`. */
export interface RunSummary extends Findings {
  /** The version of the result files' format. */
  readonly formatVersion: number;
  /** The version of Fissura; undefined in a browser. */
  readonly libraryVersion: string | undefined;
  /** The number of cells by dimension. */
  readonly cells: Readonly<Record<string, number>>;
  /** The number of unknowns. */
  readonly unknowns: number;
  /** The steps that converged; 0 in a stationary run. */
  readonly timeSteps: number;
  /** Over all steps and stages, failed ones included. */
  readonly newtonIterations: number;
  /** The names of the linear solvers that were used. */
  readonly linearSolver?: string;
  /** The final outward fluid mass rate by part of the boundary, in kg/s (per metre in 2D). */
  readonly boundaryFlux: Readonly<Record<string, number>>;
  /** Wall time by phase, and `total`. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The peak memory of the whole process; undefined in a browser. */
  readonly peakMemoryMb: number | undefined;
  /** What meshing changed in the geometry, and other things to know. */
  readonly notices: readonly string[];
  /** The parameters with their defaults filled in. Functions and per-cell lists are only named. */
  readonly parameters: Readonly<Record<string, unknown>>;
}

export const RESULT_FORMAT_VERSION = 1;

export function cellsByDimension(mdg: MixedDimensionalGrid): Record<string, number> {
  return Object.fromEntries(mdg.grids.map(({ dim, cellCount }) => [dim, cellCount]));
}

/** The record, the parameters and the defaults, as plain data. Earlier ones win, key by key. */
export function resolvedParameters(
  parameters: ModelParameters,
  record: object = {},
): Record<string, unknown> {
  const resolved: Record<string, unknown> = {};
  const isGroup = (value: unknown): value is object => value?.constructor === Object;
  for (const layer of [{ gravity: false, ...DEFAULTS }, parameters, record]) {
    const plain = JSON.parse(JSON.stringify(layer, abbreviate)) as Record<string, unknown>;
    for (const [key, value] of Object.entries(plain)) {
      const earlier = resolved[key];
      resolved[key] = isGroup(earlier) && isGroup(value) ? { ...earlier, ...value } : value;
    }
  }
  return resolved;
}

function abbreviate(key: string, value: unknown): unknown {
  if (typeof value === "function") return "(function)";
  if (key === "perCell") return "(list)";
  return value instanceof Float64Array ? Array.from(value) : value;
}
