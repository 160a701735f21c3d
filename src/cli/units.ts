import { createRequire } from "node:module";
import type { MathJsInstance } from "mathjs";
import { quote } from "../io/index.js";
import { InputError } from "../support/index.js";

/** The SI unit of each kind of quantity, and an example for messages. */
export const QUANTITIES = {
  length: { si: "m", example: "2 mm" },
  time: { si: "s", example: "30 day" },
  pressure: { si: "Pa", example: "4 MPa" },
  velocity: { si: "m/s", example: "1 m/day" },
  density: { si: "kg/m^3", example: "1 g/cm^3" },
  viscosity: { si: "Pa s", example: "1 cP" },
  permeability: { si: "m^2", example: "100 mD" },
  compressibility: { si: "1/Pa", example: "4e-10 1/Pa" },
  temperature: { si: "K", example: "20 degC" },
  "thermal expansion": { si: "1/K", example: "2e-4 1/K" },
  "heat capacity": { si: "J/(kg K)", example: "4.2 kJ/(kg K)" },
  "thermal conductivity": { si: "W/(m K)", example: "3 W/(m K)" },
  angle: { si: "rad", example: "5 deg" },
  ratio: { si: "", example: "20 %" },
} as const;

/** A kind of physical quantity. */
export type QuantityKind = keyof typeof QUANTITIES;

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

const NUMBER_AND_UNIT = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/is;

let math: MathJsInstance | undefined;

function loadMath(): MathJsInstance {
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
    .replaceAll("−", "-")
    .replaceAll("μ", "u")
    .replace(/°\s*([CF])/g, "deg$1")
    .replace("°", "deg")
    .replace(/(?<=\p{L})[.·⋅](?=\p{L})|\s[·⋅]\s/gu, " ")
    .replace(/(?<=\p{L})(-?\d)(?![\p{L}\d])/gu, "^$1")
    .replace(/^1\s*\//, "/");
}

/** The SI value of text such as "4 MPa". The text is parsed as a unit, never as an expression. */
export function toSi(text: string, kind: QuantityKind): number {
  const { si, example } = QUANTITIES[kind];
  const refuse = (cause: string) =>
    new InputError(
      `${quote(text)} ${cause}. Give a number${si && ` in ${si}`}, or text such as "${example}".`,
    );
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim().replaceAll("−", "-")) ?? [];
  if (digits === undefined) throw refuse("does not start with a number");
  if (unit.startsWith(",")) throw refuse("has a comma, but the decimal mark must be a point");
  let value = Number(digits);
  if (kind === "ratio" && unit === "%") value /= 100;
  else if (unit !== "" && Number.isFinite(value)) {
    const { Unit } = loadMath();
    const parse = (amount: number, name: string) => Unit.parse(`${amount} ${normalize(name)}`);
    let given;
    try {
      given = parse(value, unit);
    } catch {
      throw refuse("has an unknown unit (capitals matter)");
    }
    if (kind === "ratio" || !given.equalBase(parse(1, si))) {
      throw refuse(`is not in a unit of ${kind}`);
    }
    value = given.toSI().toNumber();
  }
  if (!Number.isFinite(value)) throw refuse("is too large");
  // Conversion leaves round-off: 1 g/cm^3 would be 999.9999999999999.
  return unit === "" ? value : Number(value.toPrecision(15));
}
