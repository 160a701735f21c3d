import { createRequire } from "node:module";
import type { MathJsInstance, Unit } from "mathjs";
import { quote } from "../io/index.js";
import { InputError } from "../support/index.js";

/** The SI unit of each kind of quantity, and an example for messages. */
export const QUANTITIES = {
  length: { si: "m", example: "2 mm" },
  time: { si: "s", example: "30 day" },
  pressure: { si: "Pa", example: "4 MPa" },
  velocity: { si: "m/s", example: "1 m/day" },
  diffusivity: { si: "m^2/s", example: "3e-3 m^2/year" },
  density: { si: "kg/m^3", example: "1 g/cm^3" },
  viscosity: { si: "Pa s", example: "1 cP" },
  permeability: { si: "m^2", example: "100 mD" },
  compressibility: { si: "1/Pa", example: "4e-10 1/Pa" },
  temperature: { si: "K", example: "20 degC" },
  "thermal expansion": { si: "1/K", example: "2e-4 1/K" },
  "heat capacity": { si: "J/(kg K)", example: "4.2 kJ/(kg K)" },
  "thermal conductivity": { si: "W/(m K)", example: "3 W/(m K)" },
  "heat flux": { si: "W/m^2", example: "60 mW/m^2" },
  "mass rate": { si: "kg/s", example: "20 kg/s" },
  "molar mass": { si: "kg/mol", example: "16 g/mol" },
  stiffness: { si: "Pa/m", example: "100 GPa/m" },
  angle: { si: "rad", example: "5 deg" },
  ratio: { si: "", example: "20 %" },
} as const;

/** A kind of physical quantity. */
export type QuantityKind = keyof typeof QUANTITIES;

/** What hydrogeologists give in place of a quantity, by its unit, and how to convert it. */
const MISTAKEN_FOR: Partial<Record<QuantityKind, readonly [unit: string, advice: string]>> = {
  permeability: ["m/s", "For water at 20 °C, a hydraulic conductivity of 1 m/s is 1.02e-7 m^2"],
  pressure: ["m", "A column of 1 m of water is 9.8 kPa"],
  "mass rate": ["m^3/s", "Multiply by the density: 1 L/s of water is 1 kg/s"],
};

/** One darcy passes 1 cm/s of a fluid of 1 cP under 1 atm/cm. In m². */
const DARCY = 1e-7 / 101_325;

/** Units that mathjs lacks. Each prefix is spelt out, lest a slip such as "MD" be a valid unit. */
const EXTRA_UNITS: Record<string, [definition: string, ...aliases: string[]]> = {
  darcy: [`${DARCY} m^2`, "D", "Darcy"],
  millidarcy: ["1e-3 darcy", "mD", "md"],
  microdarcy: ["1e-6 darcy", "uD"],
  nanodarcy: ["1e-9 darcy", "nD"],
  poise: ["0.1 Pa s"],
  centipoise: ["1e-3 Pa s", "cP", "cp"],
  d: ["1 day"],
  yr: ["1 year", "a"],
  kyr: ["1e3 year", "ka"],
  Myr: ["1e6 year", "Ma"],
};

/** What typesetting and word processors make of a minus sign. */
export const DASHES = /[−–]/g;

const NUMBER_AND_UNIT = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/is;

let math: MathJsInstance | undefined;

/** mathjs with the extra units. Only a case that has a unit pays for loading it. */
export function loadMath(): MathJsInstance {
  if (math) return math;
  // The one-file build loads in a quarter of the time that the package's thousand modules take.
  math = createRequire(import.meta.url)("mathjs/lib/browser/math.js") as MathJsInstance;
  for (const [name, [definition, ...aliases]] of Object.entries(EXTRA_UNITS)) {
    math.createUnit(name, { definition, aliases }, { override: true });
  }
  return math;
}

/** A unit as people type it, in the notation of mathjs. */
function normalize(unit: string): string {
  return unit
    .replace(/⁻?[¹²³]/g, (power) => `^${power}`)
    .normalize("NFKC")
    .replace(DASHES, "-")
    .replaceAll("μ", "u")
    .replace(/°\s*([CF])/g, "deg$1")
    .replace("°", "deg")
    .replace(/(?<=\p{L})[.·⋅](?=\p{L})|\s[·⋅]\s/gu, " ")
    .replace(/(?<=\p{L})(-?\d)(?![\p{L}\d])/gu, "^$1")
    .replace(/^1\s*\//, "/");
}

/** The powers of kilogram, metre, second and kelvin, and of mathjs's other base units. */
export type Dimension = readonly number[];

/** A number with a unit of any dimension. */
export interface Measure {
  /** In SI units. */
  readonly value: number;
  readonly dimension: Dimension;
  /** Whether the unit's zero is not the SI unit's, as for degC. */
  readonly hasOffset: boolean;
}

type Refusal = (cause: string) => InputError;

function split(text: string, refuse: Refusal): { amount: number; unit: string } {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim().replace(DASHES, "-")) ?? [];
  if (digits === undefined) throw refuse("does not start with a number");
  if (unit.startsWith(",")) throw refuse("has a comma, but the decimal mark must be a point");
  if (!Number.isFinite(Number(digits))) throw refuse("is too large");
  return { amount: Number(digits), unit };
}

function parseUnit(amount: number, unit: string): Unit {
  return loadMath().Unit.parse(`${amount} ${normalize(unit)}`);
}

function convert(amount: number, unit: string, refuse: Refusal): Measure {
  let given;
  try {
    given = parseUnit(amount, unit);
  } catch {
    throw refuse("has an unknown unit (capitals matter)");
  }
  const value = given.toSI().toNumber();
  if (!Number.isFinite(value)) throw refuse("is too large");
  return {
    // Conversion leaves round-off: 1 g/cm^3 would be 999.9999999999999.
    value: Number(value.toPrecision(15)),
    dimension: given.dimensions,
    hasOffset: parseUnit(0, unit).toSI().toNumber() !== 0,
  };
}

/** The dimension of a kind of quantity. */
export function dimensionOf(kind: QuantityKind): Dimension {
  return kind === "ratio" ? [] : parseUnit(1, QUANTITIES[kind].si).dimensions;
}

/** Whether two dimensions agree. Missing powers are 0. */
export function isSameDimension(a: Dimension, b: Dimension): boolean {
  return (a.length < b.length ? b : a).every((_, i) => Math.abs((a[i] ?? 0) - (b[i] ?? 0)) < 1e-9);
}

/** Reads text such as "30 K/km", whatever its dimension. */
export function readMeasure(text: string): Measure {
  const refuse = (cause: string) =>
    new InputError(
      `${quote(`[${text}]`)} ${cause}. Square brackets hold a number and its unit, as in [4 MPa].`,
    );
  const { amount, unit } = split(text, refuse);
  if (unit === "") throw refuse("has no unit");
  return convert(amount, unit, refuse);
}

/** The SI value of text such as "4 MPa". The text is parsed as a unit, never as an expression. */
export function toSi(text: string, kind: QuantityKind): number {
  const { si, example } = QUANTITIES[kind];
  const refuse = (cause: string) =>
    new InputError(
      `${quote(text)} ${cause}. Give a number${si && ` in ${si}`}, or text such as "${example}".`,
    );
  const { amount, unit } = split(text, refuse);
  if (unit === "") return amount;
  if (kind === "ratio" && unit === "%") return Number((amount / 100).toPrecision(15));
  const { value, dimension } = convert(amount, unit, refuse);
  if (kind !== "ratio" && isSameDimension(dimension, dimensionOf(kind))) return value;
  const [other, advice] = MISTAKEN_FOR[kind] ?? [];
  const isMistaken = other && isSameDimension(dimension, parseUnit(1, other).dimensions);
  throw refuse(`is not in a unit of ${kind}${isMistaken ? `. ${advice}` : ""}`);
}
