import * as z from "zod";
import { LAYOUTS, type UnitKind } from "../io/index.js";
import { PETSC_CHOICES } from "../petsc/index.js";
import { readVarying, type Variable } from "./formula.js";
import { numberOrText, oneOf, quantity, schemaAddress, section } from "./schema-parts.js";
import type { QuantityKind } from "./units.js";

/** The newest version of the case format that this program reads. */
export const CASE_VERSION = 1;

/** Makes quantities that may also be formulas of these variables. */
function varyingWith(...variables: Variable[]) {
  return (kind: QuantityKind) => numberOrText((text) => readVarying(text, kind, variables));
}

const inSpace = varyingWith("x", "y", "z");
const inTime = varyingWith("t");
const inSpaceAndTime = varyingWith("x", "y", "z", "t");

/** Constants on top of an optional preset, whose name may also stand for the whole section. */
function material<const Presets extends readonly string[], Shape extends z.ZodRawShape>(
  presets: Presets,
  shape: Shape,
) {
  return z.preprocess(
    (given) => (typeof given === "string" ? { preset: given } : given),
    section({ preset: oneOf(presets), ...shape }).partial(),
  );
}

function perFracture(kind: UnitKind) {
  return z.union([
    quantity(kind),
    z.array(quantity(kind)),
    section({
      column: z.string(),
      unit: z.string().optional(),
      default: quantity(kind).optional(),
    }).transform((choice) => ({ ...choice, kind })),
  ]);
}

const length = quantity("length");
const pressure = quantity("pressure");
const permeability = quantity("permeability");

const POINT_ADVICE = "A point is [x, y], or [x, y, z] in 3D.";
const point = z.array(length).min(2, POINT_ADVICE).max(3, POINT_ADVICE);
const vertices = z.array(point).min(2, "Give two or more points, such as [[0, 0], [1, 1]].");
const path = z
  .string()
  .min(1, "The path is empty.")
  .regex(/^\P{Cc}*$/u, "In JSON a backslash starts an escape such as \\t. Use / in a path.");
const angle = quantity("angle");
const ellipse = section({
  centre: point,
  semiMajor: length,
  semiMinor: length.optional(),
  dip: angle,
  strike: angle,
  rotation: angle.optional(),
  vertexCount: z.number().optional(),
});
const shapeFile = section({
  file: path,
  layout: oneOf(LAYOUTS).optional(),
  encoding: z.string().optional(),
  decimalMark: oneOf(["point", "comma"]).optional(),
  unit: z.string().optional(),
  scale: length.optional(),
  layer: z.string().optional(),
});
const shapes = z.union([z.array(z.union([vertices, ellipse])), path, shapeFile]);

const thermal = {
  thermalExpansion: quantity("thermal expansion"),
  specificHeatCapacity: quantity("heat capacity"),
  thermalConductivity: quantity("thermal conductivity"),
};

const boundaryPart = section({
  along: vertices,
  polygon: vertices,
  pressure: inSpaceAndTime("pressure"),
  flux: inSpaceAndTime("velocity"),
  leakage: inSpaceAndTime("length"),
  concentration: inSpaceAndTime("ratio"),
  temperature: inSpaceAndTime("temperature"),
  heatFlux: inSpaceAndTime("heat flux"),
  displacement: z.array(inSpaceAndTime("length").nullable()),
  traction: z.array(inSpaceAndTime("pressure").nullable()),
}).partial();

const well = section({
  path: z.array(point).min(1, "Give its points from the head down, or one point in 2D."),
  radius: length,
  skin: z.number().optional(),
  open: z.array(z.array(length)).optional(),
  rate: inTime("mass rate").optional(),
  pressure: inTime("pressure").optional(),
  temperature: inTime("temperature").optional(),
  concentration: inTime("ratio").optional(),
});

const duration = quantity("time");

/** The form of a case file. Which keys are needed depends on the command and on each other. */
export const caseSchema = section({
  $schema: schemaAddress(),
  version: z.number().int().min(1, "Versions start at 1."),
  physics: oneOf(["flow", "thermoflow", "mechanics", "poromechanics", "thm"]),
  domain: section({ min: point, max: point, polygon: vertices, polyhedron: vertices }).partial(),
  fractures: shapes,
  constraints: shapes,
  mesh: section({
    type: oneOf(["simplex", "cartesian", "tensor"]),
    cellSize: length,
    fractureCellSize: length,
    minCellSize: length,
    snap: z.boolean(),
    x: z.array(length),
    y: z.array(length),
    z: z.array(length),
    file: path,
    fractureMaterials: z.array(z.union([z.number().int(), z.string()])),
  }).partial(),
  network: section({ tolerance: length, dropIsolated: z.boolean() }).partial(),
  fluid: material(["water"], {
    laws: z.array(oneOf(["waterViscosity", "liquidEnthalpy", "idealGas"])),
    density: quantity("density"),
    viscosity: quantity("viscosity"),
    compressibility: quantity("compressibility"),
    molarMass: quantity("molar mass"),
    ...thermal,
  }),
  solid: material(["granite"], {
    permeability: z.union([permeability, z.array(z.array(permeability))]),
    porosity: quantity("ratio"),
    density: quantity("density"),
    shearModulus: pressure,
    lameLambda: pressure,
    biotCoefficient: quantity("ratio"),
    ...thermal,
  }),
  fracture: section({
    aperture: perFracture("length"),
    permeability: perFracture("permeability"),
    normalPermeability: perFracture("permeability"),
    porosity: perFracture("ratio"),
    frictionCoefficient: perFracture("ratio"),
    dilationAngle: perFracture("angle"),
    normalStiffness: perFracture("stiffness"),
    maximumClosure: perFracture("length"),
  }).partial(),
  gravity: z.boolean(),
  initial: section({
    pressure: inSpace("pressure"),
    temperature: inSpace("temperature"),
    concentration: inSpace("ratio"),
    stress: z.array(z.array(inSpace("pressure"))),
    equilibrium: z.boolean(),
  }).partial(),
  reference: section({
    pressure,
    temperature: quantity("temperature"),
    concentration: quantity("ratio"),
  }).partial(),
  boundary: z.record(z.string(), boundaryPart),
  wells: z.record(z.string(), well),
  time: section({
    end: duration,
    step: duration,
    adaptive: z.boolean().optional(),
    minStep: duration.optional(),
    maxStep: duration.optional(),
    outputs: z.array(duration).optional(),
  }),
  solver: section({
    linear: oneOf(["auto", "direct", "iterative", "csparse", "petsc"]),
    tolerance: z.number(),
    maxIterations: z.number(),
    threads: z.number(),
    ranks: z.number().int().min(1, "Give 1 or more."),
    petsc: section({
      launcher: oneOf(PETSC_CHOICES.launcher),
      method: oneOf(PETSC_CHOICES.method),
      multigrid: oneOf(PETSC_CHOICES.multigrid),
      options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
    }).partial(),
  }).partial(),
}).partial();

/** The content of a case file, in SI units. */
export type CaseSettings = z.output<typeof caseSchema>;
