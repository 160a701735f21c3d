import * as z from "zod";
import { SIDES } from "../geometry/index.js";
import { quote } from "../io/index.js";
import { InputError } from "../support/index.js";
import { numberOrText, oneOf, quantity, schemaAddress, section } from "./schema-parts.js";
import { dimensionOf, isSameDimension, readMeasure, type QuantityKind } from "./units.js";

/** The newest version of the format that this program reads. */
export const GENERATION_VERSION = 1;

function perLength(text: string): number {
  const refusal = new InputError(
    `${quote(text)} is no intensity. Give a number in 1/m, or text such as "0.2 m^2/m^3" or "5 1/km".`,
  );
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    const { value, dimension } = readMeasure(text);
    const inverse = dimensionOf("length").map((power) => -power);
    if (isSameDimension(dimension, inverse)) return value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw refusal;
}

const number = z.number();
const length = quantity("length");
const angle = quantity("angle");
/** Angles wrap around, so a deviation in degrees would pass unnoticed. */
const spread = angle.refine(
  (radians) => radians <= Math.PI / 2,
  'A deviation must be at most π/2 radians. If it is in degrees, write "5 deg".',
);

/** The distributions of a quantity, by the names and parameters that the library gives them. */
function lawsOf(value: ReturnType<typeof quantity>, deviation = value) {
  const bounds = { min: value.optional(), max: value.optional() };
  return {
    constant: value,
    uniform: section({ min: value, max: value }),
    normal: section({ mean: value, deviation, ...bounds }),
    logNormal: section({
      mean: value,
      deviation,
      median: value,
      sigma: number,
      ...bounds,
    }).partial(),
    exponential: section({ mean: value, ...bounds }),
    powerLaw: section({ exponent: number, min: value, max: value }),
  };
}

function drawn(kind: QuantityKind) {
  const value = quantity(kind);
  return z.union([value, section(lawsOf(value, kind === "angle" ? spread : value)).partial()]);
}

const POINT_ADVICE = "A point is [x, y], or [x, y, z] in 3D.";
const point = z.array(length).min(2, POINT_ADVICE).max(3, POINT_ADVICE);

const region = section({
  min: point,
  max: point,
  polygon: z.array(point),
  polyhedron: z.array(point),
  cylinder: section({ start: point, end: point, radius: length, sides: number.optional() }),
  surface: section({
    file: z
      .string()
      .min(1, "The path is empty.")
      .regex(/^\P{Cc}*$/u, "In JSON a backslash starts an escape such as \\t. Use / in a path."),
    scale: number.optional(),
    tolerance: length.optional(),
    solid: number.optional(),
    sides: number.optional(),
  }),
}).partial();

const orientation = section({
  fisher: section({ dip: angle, strike: angle, kappa: number }),
  vonMises: section({ strike: angle, kappa: number, dip: angle.optional() }),
  strike: drawn("angle"),
  dip: drawn("angle"),
}).partial();

const bySize = section({ factor: length, exponent: number, sigma: number.optional() });

const family = section({
  name: z.string().optional(),
  shape: oneOf(["segment", "disc", "ellipse", "quadrilateral", "polygon"]),
  size: drawn("length"),
  count: number.optional(),
  intensity: numberOrText(perLength).optional(),
  region: region.optional(),
  margin: length.optional(),
  position: z.array(drawn("length")).optional(),
  orientation: orientation.optional(),
  aspectRatio: drawn("ratio").optional(),
  rotation: drawn("angle").optional(),
  vertexCount: drawn("ratio").optional(),
  aperture: z.union([length, section({ ...lawsOf(length), bySize }).partial()]).optional(),
});

const sides = z.array(oneOf(SIDES));

const limits = {
  minDistance: length.optional(),
  minAngle: angle.optional(),
  minIntersectionLength: length.optional(),
  minEdgeDistance: length.optional(),
};

/** The form of the file that `fissura generate` reads. */
export const generationSchema = section({
  $schema: schemaAddress().optional(),
  version: number.int().min(1, "Versions start at 1.").optional(),
  domain: region,
  seed: number.int().min(0, "Give a whole number from 0.").optional(),
  families: z.array(family).min(1, "Give one or more families."),
  rules: section({
    ...limits,
    within: section(limits),
    between: section(limits),
    pairs: z.array(section({ families: z.array(z.union([number, z.string()])), ...limits })),
    boundary: section(limits),
    tolerance: length,
  })
    .partial()
    .optional(),
  maxAttempts: number.optional(),
  dropIsolated: z
    .union([z.boolean(), section({ touching: sides, joining: sides }).partial()])
    .optional(),
});

/** The content of such a file, in SI units. */
export type GenerationSettings = z.output<typeof generationSchema>;
export type FamilySettings = z.output<typeof family>;
export type RegionSettings = z.output<typeof region>;
export type DrawnSettings = z.output<ReturnType<typeof drawn>>;
