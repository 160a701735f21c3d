import type { Point } from "../../geometry/index.js";
import type { LinearSolverName } from "../../linalg/index.js";
import type { NewtonSettings, TimeSchedule } from "../../numerics/index.js";
import { checkPetscSettings, type PetscSettings } from "../../petsc/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import type { Property, Tensor } from "./property.js";
import { checkNumber, ranges, type Range } from "./ranges.js";

/** The fluid at the initial pressure and temperature. */
export interface FluidParameters {
  /** In kg/m³. */
  readonly density?: number;
  /** In Pa s. */
  readonly viscosity?: number;
  /** In 1/Pa; 0 by default. */
  readonly compressibility?: number;
  /** Of volume, in 1/K; 0 by default. */
  readonly thermalExpansion?: number;
  /** At constant pressure, in J/(kg K). */
  readonly specificHeatCapacity?: number;
  /** In W/(m K). */
  readonly thermalConductivity?: number;
  /** In kg/mol, for an ideal gas. */
  readonly molarMass?: number;
}

/** The rock between the fractures. */
export interface SolidParameters {
  /** In m²; a number or a full tensor. */
  readonly permeability?: Property<number | Tensor>;
  /** 0.1 by default. */
  readonly porosity?: Property;
  /** Of the grains, in kg/m³. A model without a fluid takes it for the whole rock. */
  readonly density?: Property;
  /** Drained, in Pa. */
  readonly shearModulus?: Property;
  /** Lamé's first parameter, drained, in Pa. */
  readonly lameLambda?: Property;
  /** From the porosity up to 1; 1 by default. */
  readonly biotCoefficient?: Property;
  /** Of volume, which is three times that of length, in 1/K; 0 by default. */
  readonly thermalExpansion?: Property;
  /** Of the grains, in J/(kg K). */
  readonly specificHeatCapacity?: Property;
  /** Of the grains, in W/(m K). */
  readonly thermalConductivity?: Property;
}

/** The fractures. Intersections take their values from the fractures that meet there. */
export interface FractureParameters {
  /** In m; by default each fracture's own. With mechanics it is the residual one, to which any opening adds. */
  readonly aperture?: Property;
  /** Along the fracture, in m²; by default aperture² / 12. */
  readonly permeability?: Property;
  /** Across the fracture, in m²; by default the same as along it, before any opening. */
  readonly normalPermeability?: Property;
  /** By default that of the rock beside it, and 1 with mechanics. */
  readonly porosity?: Property;
  /** Coulomb's; 1 by default. */
  readonly frictionCoefficient?: Property;
  /** In radians: slip opens the fracture by its tangent. 0 by default. */
  readonly dilationAngle?: Property;
  /** Barton and Bandis's stiffness under no load, in Pa/m. It goes with `maximumClosure`. */
  readonly normalStiffness?: Property;
  /** How far unlimited compression would close an unloaded fracture, in m. By default it is rigid. */
  readonly maximumClosure?: Property;
}

/** The state that a run starts from. Pressure and temperature are also the laws' reference. */
export interface InitialParameters {
  /** In Pa; 0 by default. */
  readonly pressure?: number;
  /** In K. A model with heat needs it. */
  readonly temperature?: number;
  /** Of the tracer; 0 by default. */
  readonly concentration?: number;
  /** The total stress in place, in Pa and positive in tension, or a function of position. */
  readonly stress?: Tensor | ((point: Point) => Tensor);
  /**
   * Whether to start at rest; by default only if `stress` is given. Under gravity a uniform initial
   * pressure then holds at the top of the domain, and is hydrostatic below. The rock first settles,
   * and displacements count from there.
   */
  readonly equilibrium?: boolean;
}

/** How the equations are solved. The defaults, "auto", 1e-8 and 25 iterations (200 with contact), need no tuning. */
export interface SolverParameters extends Partial<NewtonSettings> {
  /** The linear solver. To use your own, override `linearSolver()`. */
  readonly linear?: LinearSolverName | "petsc";
  /** The number of MPI ranks for "petsc"; 1 by default. */
  readonly ranks?: number;
  /** How "petsc" runs. */
  readonly petsc?: PetscSettings;
  /** The most threads to work on; by default one for each core, up to 8. Results do not depend on it. */
  readonly threads?: number;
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
  /** The initial state. */
  readonly initial?: InitialParameters;
  /** The steps of a time-dependent run. */
  readonly time?: TimeSchedule;
  /** Solver settings. */
  readonly solver?: SolverParameters;
}

const KEYS = {
  fluid: [
    "density",
    "viscosity",
    "compressibility",
    "thermalExpansion",
    "specificHeatCapacity",
    "thermalConductivity",
    "molarMass",
  ],
  solid: [
    "permeability",
    "porosity",
    "density",
    "shearModulus",
    "lameLambda",
    "biotCoefficient",
    "thermalExpansion",
    "specificHeatCapacity",
    "thermalConductivity",
  ],
  fracture: [
    "aperture",
    "permeability",
    "normalPermeability",
    "porosity",
    "frictionCoefficient",
    "dilationAngle",
    "normalStiffness",
    "maximumClosure",
  ],
  initial: ["pressure", "temperature", "concentration", "stress", "equilibrium"],
  time: ["end", "step", "adaptive", "minStep", "maxStep", "outputs"],
  solver: ["linear", "ranks", "petsc", "tolerance", "maxIterations", "threads"],
} as const satisfies {
  [Group in keyof ModelParameters]: (keyof NonNullable<ModelParameters[Group]>)[];
};

/** The values that each numeric parameter may take. */
export const PARAMETER_RANGES = {
  "fluid.density": ranges.positive,
  "fluid.viscosity": ranges.positive,
  "fluid.compressibility": ranges.notNegative,
  "fluid.thermalExpansion": ranges.finite,
  "fluid.specificHeatCapacity": ranges.positive,
  "fluid.thermalConductivity": ranges.positive,
  "fluid.molarMass": ranges.positive,
  "solid.permeability": ranges.positive,
  "solid.porosity": ranges.fraction,
  "solid.density": ranges.positive,
  "solid.shearModulus": ranges.positive,
  "solid.lameLambda": ranges.finite,
  "solid.biotCoefficient": ranges.fraction,
  "solid.thermalExpansion": ranges.finite,
  "solid.specificHeatCapacity": ranges.positive,
  "solid.thermalConductivity": ranges.positive,
  "fracture.aperture": ranges.positive,
  "fracture.permeability": ranges.positive,
  "fracture.normalPermeability": ranges.positive,
  "fracture.porosity": ranges.fraction,
  "fracture.frictionCoefficient": ranges.notNegative,
  "fracture.dilationAngle": ranges.dilationAngle,
  "fracture.normalStiffness": ranges.positive,
  "fracture.maximumClosure": ranges.notNegative,
  "initial.pressure": ranges.finite,
  "initial.temperature": ranges.finite,
  "initial.concentration": ranges.finite,
  "time.end": ranges.positive,
  "time.step": ranges.positive,
  "time.minStep": ranges.positive,
  "time.maxStep": ranges.positive,
  "solver.tolerance": ranges.positive,
  "solver.maxIterations": ranges.counting,
  "solver.ranks": ranges.counting,
  "solver.threads": ranges.threads,
} satisfies Record<string, Range>;

export const DEFAULTS = {
  fluid: { compressibility: 0, thermalExpansion: 0 },
  solid: { porosity: 0.1, biotCoefficient: 1, thermalExpansion: 0 },
  fracture: { frictionCoefficient: 1, dilationAngle: 0 },
  initial: { pressure: 0 },
  solver: { linear: "auto", tolerance: 1e-8 },
} as const;

/** Checks all that can be checked without a grid, so that a slip shows before meshing starts. */
export function checkParameters(parameters: ModelParameters): void {
  rejectUnknownKeys(parameters, [...Object.keys(KEYS), "gravity"], "the model's parameters");
  checkFlag("gravity", parameters.gravity);
  checkFlag("initial.equilibrium", parameters.initial?.equilibrium);
  checkFlag("time.adaptive", parameters.time?.adaptive);
  if (hasInSituStress(parameters) && !startsAtRest(parameters)) {
    throw new InputError("initial.stress is a state of rest. Leave out initial.equilibrium.");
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
  checkSolver(parameters.solver ?? {});
}

function checkSolver({ linear, ranks = 1, petsc }: SolverParameters): void {
  if (petsc !== undefined) checkPetscSettings(petsc);
  if (linear === "petsc" || ranks === 1) return;
  throw new InputError(
    'solver.ranks applies only to solver.linear "petsc". The built-in solvers use solver.threads.',
  );
}

function checkFlag(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "boolean")
    throw new InputError(`${name} must be true or false.`);
}

/** Densities refer to this, and fluxes are computed from departures from it to keep their digits. */
export function referencePressure(parameters: ModelParameters): number {
  return parameters.initial?.pressure ?? DEFAULTS.initial.pressure;
}

/** Densities, enthalpies and thermal stresses refer to this. */
export function referenceTemperature(parameters: ModelParameters): number {
  return required("initial.temperature", parameters.initial?.temperature);
}

export function hasInSituStress({ initial }: ModelParameters): boolean {
  return initial?.stress !== undefined;
}

export function startsAtRest(parameters: ModelParameters): boolean {
  return parameters.initial?.equilibrium ?? hasInSituStress(parameters);
}

/** The value of a parameter that has no default. */
export function required<T>(name: string, value: T | undefined): T {
  if (value === undefined)
    throw new InputError(`${name} is missing, and has no default. Give it in SI units.`);
  return value;
}
