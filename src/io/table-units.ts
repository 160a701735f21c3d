import { InputError, shown } from "../support/index.js";

const DARCY = 1e-7 / 101_325;

/** The units that columns may be in: the size of each in SI, and its spellings, the usual one first. */
const UNITS = {
  length: [
    [1, "m metre metres meter meters"],
    [1e3, "km kilometre kilometres kilometer kilometers"],
    [0.1, "dm"],
    [0.01, "cm centimetre centimetres centimeter centimeters"],
    [1e-3, "mm millimetre millimetres millimeter millimeters"],
    [1e-6, "um μm micron microns micrometre micrometres micrometer micrometers"],
    [1e-9, "nm"],
    [0.3048, "ft foot feet"],
    [1200 / 3937, "us-ft ftUS"],
    [0.0254, "in inch inches"],
    [0.9144, "yd yard yards"],
    [1609.344, "mi mile miles"],
  ],
  permeability: [
    [1, "m^2"],
    [1e-4, "cm^2"],
    [1e-6, "mm^2"],
    [1e-12, "um^2 μm^2"],
    [DARCY, "D darcy"],
    [1e-3 * DARCY, "mD millidarcy"],
    [1e-6 * DARCY, "uD μD microdarcy"],
    [1e-9 * DARCY, "nD nanodarcy"],
  ],
  angle: [
    [1, "rad radian radians"],
    [Math.PI / 180, "deg degree degrees °"],
  ],
  stiffness: [
    [1, "Pa/m"],
    [1e6, "MPa/m"],
    [1e9, "GPa/m MPa/mm"],
    [1e12, "GPa/mm"],
  ],
  ratio: [
    [1, "1 -"],
    [0.01, "% percent"],
  ],
} as const;

/** What a column may measure. */
export type UnitKind = keyof typeof UNITS;

export interface Unit {
  readonly kind: UnitKind;
  /** In SI units. */
  readonly size: number;
}

function kindsOf(kind: UnitKind | undefined): UnitKind[] {
  return kind ? [kind] : (Object.keys(UNITS) as UnitKind[]);
}

/** Shapefiles have their names in capitals, so case is not heeded. "m²" is "m^2", and "µ" is "μ". */
function plain(spelling: string): string {
  return spelling.normalize("NFKC").toLowerCase().replace(/[\s^]/g, "");
}

let bySpelling: ReadonlyMap<string, Unit> | undefined;

/** The unit of this spelling, if there is one of this kind, or of any. */
export function unitNamed(name: string, kind?: UnitKind): Unit | undefined {
  bySpelling ??= new Map(
    kindsOf(undefined).flatMap((each) =>
      UNITS[each].flatMap(([size, spellings]) =>
        spellings.split(" ").map((spelling) => [plain(spelling), { kind: each, size }] as const),
      ),
    ),
  );
  const unit = bySpelling.get(plain(name));
  return kind === undefined || unit?.kind === kind ? unit : undefined;
}

/** The same for a unit that the user gave, which is refused if there is none. */
export function checkedUnit(name: unknown, kind?: UnitKind): Unit {
  const unit = typeof name === "string" ? unitNamed(name, kind) : undefined;
  if (unit) return unit;
  const usual = kindsOf(kind).flatMap((each) =>
    UNITS[each].map(([, spellings]) => spellings.split(" ")[0]),
  );
  throw new InputError(
    `${shown(name)} is not a known unit${kind ? ` of ${kind}` : ""}. Choose from: ${usual.join(", ")}.`,
  );
}

/** A column's name without its unit, and that unit as in "width [mm]", "width (mm)" or "width_mm". */
export function splitUnit(name: string): { bare: string; unit: string | undefined } {
  const match =
    /[([]([^()[\]]*)[)\]]$/.exec(name) ??
    // Shorter units, as in "k_m" or "width_in", could be anything.
    /(?:(?<=\S)[ _]|(?<=^aperture))([kcmuµμ]m|microns?|ft|md|deg|rad)$/i.exec(name);
  if (!match) return { bare: name, unit: undefined };
  return { bare: name.slice(0, match.index).trim(), unit: match[1].trim() };
}

/** A value in SI, without the round-off that would make 0.3 mm differ from 3e-4. */
export function inSi(value: number, { size }: Unit): number {
  return size === 1 ? value : Number((value * size).toPrecision(15));
}
