import { InputError, rejectUnknownKeys } from "../../support/index.js";

/** Diffusion into the rock on both sides of each fracture. */
export interface MatrixDiffusion {
  /** The rock's porosity, from 0 to 1. */
  readonly porosity: number;
  /** In the rock's pore water, in m²/s. It is the effective diffusivity over the porosity. */
  readonly diffusivity: number;
  /** The thickness of rock between neighbouring fractures, in m. By default it has no limit. */
  readonly fractureSpacing?: number;
}

/** Parallel planes at which particles are timed. */
export interface ControlPlanes {
  /** The axis that they are perpendicular to. */
  readonly axis: "x" | "y" | "z";
  /** Where they cut it, in m and in any order. */
  readonly positions: readonly number[];
}

/** How to release particles, and what to record of them. */
export interface ParticleOptions {
  /** The number of particles. */
  readonly count: number;
  /** A whole number; 0 by default. A particle's fate depends only on this and its own number. */
  readonly seed?: number;
  /** "flux", the default, picks inlets in proportion to their flow rates; "uniform" takes them in turn. */
  readonly start?: "flux" | "uniform";
  /** None by default. */
  readonly matrixDiffusion?: MatrixDiffusion;
  /** Planes at which to record when each particle passes. */
  readonly controlPlanes?: ControlPlanes;
  /** Whether to keep the fractures that each particle passes through. */
  readonly fractureSequences?: boolean;
  /** Whether to keep the place and time of each particle at each node. */
  readonly trajectories?: boolean;
}

export const AXES = ["x", "y", "z"] as const;

/** Refuses options that would suit no flow. */
export function checkParticleOptions(options: ParticleOptions): void {
  const switches = ["fractureSequences", "trajectories"] as const;
  const keys = ["count", "seed", "start", "matrixDiffusion", "controlPlanes", ...switches];
  rejectUnknownKeys(options, keys, "the particle options");
  const { count, seed = 0, start = "flux", matrixDiffusion, controlPlanes } = options;
  demand(isWhole(count, 1), "The count of particles", "a whole number from 1", count);
  demand(isWhole(seed, 0), "The seed", "a whole number from 0", seed);
  demand(["flux", "uniform"].includes(start), "The start", '"flux" or "uniform"', start);
  for (const key of switches) {
    const value = options[key] ?? false;
    demand(typeof value === "boolean", `"${key}"`, "true or false", value);
  }
  if (matrixDiffusion !== undefined) checkDiffusion(matrixDiffusion);
  if (controlPlanes !== undefined) checkPlanes(controlPlanes);
}

function checkDiffusion(matrix: MatrixDiffusion): void {
  rejectUnknownKeys(matrix, ["porosity", "diffusivity", "fractureSpacing"], '"matrixDiffusion"');
  const { porosity, diffusivity, fractureSpacing: spacing = Infinity } = matrix;
  demand(isWithin(porosity, 0, 1), "The matrix porosity", "from 0 to 1", porosity);
  demand(isWithin(diffusivity, 0, 1), "The matrix diffusivity", "from 0 to 1 m²/s", diffusivity);
  demand(isWithin(spacing, 1e-9, Infinity), "The fracture spacing", "at least 1e-9 m", spacing);
}

function checkPlanes(planes: ControlPlanes): void {
  rejectUnknownKeys(planes, ["axis", "positions"], '"controlPlanes"');
  const { axis, positions } = planes;
  demand(AXES.includes(axis), "The axis of the control planes", '"x", "y" or "z"', axis);
  const isList = Array.isArray(positions);
  demand(isList, "The positions of the control planes", "a list of numbers", positions);
  for (const position of positions) {
    demand(Number.isFinite(position), "The position of a control plane", "a number", position);
  }
}

/** Unless `isMet`, says that the subject must be as expected, and what it is instead. */
export function demand(isMet: boolean, subject: string, expected: string, value: unknown): void {
  if (isMet) return;
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new InputError(`${subject} must be ${expected}, not ${shown}.`);
}

function isWhole(value: number, least: number): boolean {
  return Number.isSafeInteger(value) && value >= least;
}

function isWithin(value: unknown, least: number, most: number): boolean {
  return typeof value === "number" && value >= least && value <= most;
}
