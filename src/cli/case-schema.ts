import * as z from "zod";
import { quote } from "../io/index.js";
import { InputError, suggest } from "../support/index.js";
import { type QuantityKind, toSi } from "./units.js";

/** The newest version of the case format that this program reads. */
export const CASE_VERSION = 1;

/** A number in SI, or text with a unit. Ranges are for the library to check. */
function quantity(kind: QuantityKind) {
  return z.union([z.number(), z.string()]).transform((given, context) => {
    try {
      return typeof given === "number" ? given : toSi(given, kind);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
}

/** An object that refuses unknown keys with a suggestion. */
function section<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `Unknown key. ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

function oneOf<const Names extends readonly string[]>(names: Names) {
  return z.enum(names, {
    error: ({ input }) => `${quote(String(input))} is not known. ${suggest(String(input), names)}`,
  });
}

function perFracture(kind: QuantityKind) {
  return z.union([quantity(kind), z.array(quantity(kind))]);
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
const shapes = z.union([z.array(z.union([vertices, ellipse])), path]);

const thermal = {
  thermalExpansion: quantity("thermal expansion"),
  specificHeatCapacity: quantity("heat capacity"),
  thermalConductivity: quantity("thermal conductivity"),
};

const boundaryPart = section({
  pressure,
  flux: quantity("velocity"),
  leakage: length,
  along: vertices,
  polygon: vertices,
  temperature: quantity("temperature"),
  displacement: z.array(length.nullable()),
  traction: z.array(pressure.nullable()),
}).partial();

/** The form of a case file. Which keys are needed depends on the command and on each other. */
export const caseSchema = section({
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
  }).partial(),
  network: section({ tolerance: length, dropIsolated: z.boolean() }).partial(),
  fluid: section({
    density: quantity("density"),
    viscosity: quantity("viscosity"),
    compressibility: quantity("compressibility"),
    ...thermal,
  }).partial(),
  solid: section({
    permeability: z.union([permeability, z.array(z.array(permeability))]),
    porosity: quantity("ratio"),
    density: quantity("density"),
    shearModulus: pressure,
    lameLambda: pressure,
    biotCoefficient: quantity("ratio"),
    ...thermal,
  }).partial(),
  fracture: section({
    aperture: perFracture("length"),
    permeability: perFracture("permeability"),
    normalPermeability: perFracture("permeability"),
    porosity: perFracture("ratio"),
    frictionCoefficient: perFracture("ratio"),
    dilationAngle: perFracture("angle"),
  }).partial(),
  gravity: z.boolean(),
  initial: section({ pressure, temperature: quantity("temperature") }).partial(),
  boundary: z.record(z.string(), boundaryPart),
  time: section({ end: quantity("time"), step: quantity("time") }),
  solver: section({
    linear: oneOf(["auto", "direct", "iterative", "csparse", "petsc"]),
    tolerance: z.number(),
    maxIterations: z.number(),
    ranks: z.number().int().min(1, "Give 1 or more."),
  }).partial(),
}).partial();

/** The content of a case file, in SI units. */
export type CaseSettings = z.output<typeof caseSchema>;
