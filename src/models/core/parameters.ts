import type { LinearSolverName } from "../../linalg/index.js";
import type { NewtonSettings, TimeSchedule } from "../../numerics/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import type { Property, Tensor } from "./property.js";
import { checkNumber, ranges, type Range } from "./ranges.js";

/** The fluid at the initial pressure. */
export interface FluidParameters {
  /** In kg/m³. */
  readonly density: number;
  /** In Pa s. */
  readonly viscosity: number;
  /** In 1/Pa; 0 by default. */
  readonly compressibility?: number;
}

/** The rock between the fractures. */
export interface SolidParameters {
  /** In m²; a number or a full tensor. */
  readonly permeability?: Property<number | Tensor>;
  /** 0.1 by default. */
  readonly porosity?: Property;
}

/** The fractures. Intersections take their values from the fractures that meet there. */
export interface FractureParameters {
  /** In m. */
  readonly aperture?: Property;
  /** Along the fracture, in m²; by default aperture² / 12. */
  readonly permeability?: Property;
  /** Across the fracture, in m²; by default the same as along it. */
  readonly normalPermeability?: Property;
  /** By default that of the rock beside it. */
  readonly porosity?: Property;
}

/** How the equations are solved. The defaults, "auto", 1e-8 and 25, need no tuning. */
export interface SolverParameters extends Partial<NewtonSettings> {
  /** The linear solver. To use your own, override `linearSolver()`. */
  readonly linear?: LinearSolverName;
}

/** What a model's constructor takes, in SI units. */
export interface ModelParameters {
  /** The fluid. */
  readonly fluid?: FluidParameters;
  /** The rock. */
  readonly solid?: SolidParameters;
  /** The fractures. */
  readonly fracture?: FractureParameters;
  /** Whether 9.80665 m/s² acts down the last axis; false by default. */
  readonly gravity?: boolean;
  /** The initial state, which is also the reference for densities. Each value is 0 by default. */
  readonly initial?: { readonly pressure?: number; readonly concentration?: number };
  /** The steps of a time-dependent run. */
  readonly time?: TimeSchedule;
  /** Solver settings. */
  readonly solver?: SolverParameters;
}

const KEYS = {
  fluid: ["density", "viscosity", "compressibility"],
  solid: ["permeability", "porosity"],
  fracture: ["aperture", "permeability", "normalPermeability", "porosity"],
  initial: ["pressure", "concentration"],
  time: ["end", "step"],
  solver: ["linear", "tolerance", "maxIterations"],
} as const satisfies {
  [Group in keyof ModelParameters]: (keyof NonNullable<ModelParameters[Group]>)[];
};

/** The values that each numeric parameter may take. */
export const PARAMETER_RANGES = {
  "fluid.density": ranges.positive,
  "fluid.viscosity": ranges.positive,
  "fluid.compressibility": ranges.notNegative,
  "solid.permeability": ranges.positive,
  "solid.porosity": ranges.fraction,
  "fracture.aperture": ranges.positive,
  "fracture.permeability": ranges.positive,
  "fracture.normalPermeability": ranges.positive,
  "fracture.porosity": ranges.fraction,
  "initial.pressure": ranges.finite,
  "initial.concentration": ranges.finite,
  "time.end": ranges.positive,
  "time.step": ranges.positive,
  "solver.tolerance": ranges.positive,
  "solver.maxIterations": ranges.counting,
} satisfies Record<string, Range>;

export const DEFAULTS = {
  fluid: { compressibility: 0 },
  solid: { porosity: 0.1 },
  initial: { pressure: 0 },
  solver: { linear: "auto", tolerance: 1e-8, maxIterations: 25 },
} as const;

/** Checks all that can be checked without a grid, so that a slip shows before meshing starts. */
export function checkParameters(parameters: ModelParameters): void {
  rejectUnknownKeys(parameters, [...Object.keys(KEYS), "gravity"], "the model's parameters");
  if (![true, false, undefined].includes(parameters.gravity)) {
    throw new InputError("gravity must be true or false.");
  }
  const rangeOf: Record<string, Range | undefined> = PARAMETER_RANGES;
  for (const [group, keys] of Object.entries(KEYS)) {
    const values: unknown = Reflect.get(parameters, group);
    if (values === undefined) continue;
    if (typeof values !== "object" || values === null) {
      throw new InputError(`${group} must be an object with some of: ${keys.join(", ")}.`);
    }
    rejectUnknownKeys(values, keys, group);
    const mayVary = group === "solid" || group === "fracture";
    for (const [key, value] of Object.entries(values)) {
      const range = rangeOf[`${group}.${key}`];
      const isChecked = mayVary ? typeof value === "number" : value !== undefined;
      if (range && isChecked) checkNumber(`${group}.${key}`, value, range);
    }
  }
}

/** Densities refer to this, and fluxes are computed from departures from it to keep their digits. */
export function referencePressure(parameters: ModelParameters): number {
  return parameters.initial?.pressure ?? DEFAULTS.initial.pressure;
}

/** The value of a parameter that has no default. */
export function required<T>(name: string, value: T | undefined): T {
  if (value === undefined)
    throw new InputError(`${name} is missing, and has no default. Give it in SI units.`);
  return value;
}
