import type { MixedDimensionalGrid, Repair } from "../../grids/index.js";
import { DEFAULTS, type ModelParameters } from "../core/parameters.js";
import { runStateOf, type Balance, type Findings } from "../core/run-state.js";

/** One accepted step, with its accounts. */
export interface StepRecord {
  /** At the end of the step, in s; 0 in a stationary run. */
  readonly time: number;
  /** In s; left out in a stationary run. */
  readonly stepSize?: number;
  /** Those of attempts that were discarded included. */
  readonly newtonIterations: number;
  /**
   * By variable, for each Newton iteration of the accepted attempt: its largest update as a share of
   * its size, which estimates the error before that iteration.
   */
  readonly newtonErrors?: Readonly<Record<string, readonly number[]>>;
  /** From the third adaptive step on: the estimated error it added, as a share of the change so far. */
  readonly timeError?: number;
  /** Of the fluid, if the model has flow. */
  readonly mass?: Balance;
  /** If the model has heat. */
  readonly energy?: Balance;
}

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
  /** The steps that were accepted; 0 in a stationary run. */
  readonly timeSteps: number;
  /** The attempts in which the solver failed. */
  readonly failedSteps: number;
  /** The adaptive attempts that converged, but were too inaccurate. */
  readonly rejectedSteps: number;
  /** Over all steps and stages, failed ones included. */
  readonly newtonIterations: number;
  /** The Krylov iterations within those; 0 if every system was factorized. */
  readonly linearIterations: number;
  /** The names of the linear solvers that were used. */
  readonly linearSolver?: string;
  /** The final outward fluid mass rate by part of the boundary, in kg/s (per metre in 2D). */
  readonly boundaryFlux: Readonly<Record<string, number>>;
  /** One entry for each accepted step; a stationary run has one. */
  readonly balances: readonly StepRecord[];
  /** The times, in s, that the run was resumed at, if it was. */
  readonly resumedAt?: readonly number[];
  /** Wall time by phase, and `total`; of a resumed run, only its last part. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The peak memory of the whole process; undefined in a browser. */
  readonly peakMemoryMb: number | undefined;
  /** The number of repairs to the network by kind, if it needed any. `repairs.csv` lists them. */
  readonly repairs?: Readonly<Partial<Record<Repair["kind"], number>>>;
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
    for (const [key, value] of Object.entries(asPlainData(layer))) {
      const earlier = resolved[key];
      resolved[key] = isGroup(earlier) && isGroup(value) ? { ...earlier, ...value } : value;
    }
  }
  return resolved;
}

export function asPlainData(settings: object): Record<string, unknown> {
  return JSON.parse(JSON.stringify(settings, abbreviate)) as Record<string, unknown>;
}

/** The accounts of the step that has just been solved. */
export function readBalances(model: object): Pick<StepRecord, "mass" | "energy"> {
  const { balances, stopwatch } = runStateOf(model);
  const { mass, energy } = balances;
  return stopwatch.time("output", () => ({
    ...(mass && { mass: mass() }),
    ...(energy && { energy: energy() }),
  }));
}

function abbreviate(key: string, value: unknown): unknown {
  if (typeof value === "function") return "(function)";
  if (key === "perCell") return "(list)";
  return value instanceof Float64Array ? Array.from(value) : value;
}
