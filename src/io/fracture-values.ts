import { Fracture } from "../fracs/index.js";
import { ANY, checked, counted, InputError, rejectUnknownKeys, suggest } from "../support/index.js";
import type { Reading } from "./fracture-options.js";
import {
  checkedUnit,
  inSi,
  splitUnit,
  unitNamed,
  type Unit,
  type UnitKind,
} from "./table-units.js";
import { isAscii, quote } from "./text.js";

/** A column of the fractures' file that gives a parameter. */
export interface ColumnChoice {
  /** Its name. Capitals, and a unit at the end of the name, may be left out. */
  readonly column: string;
  /** The unit of its values, such as "mm", "mD" or "deg". Default: that in its name, or else SI. */
  readonly unit?: string;
  /** The value, in SI, of fractures that have none. Default: they are refused. */
  readonly default?: number;
}

const MISSING = /^(?:#?n\/?a|nan|null|none|-+|)$/i;

/** Without a unit, apertures and permeabilities above these are more likely in mm and mD than in SI. */
const WIDEST_LIKELY = 0.01;
const MOST_LIKELY: Partial<Record<UnitKind, number>> = {
  length: WIDEST_LIKELY,
  permeability: 1e-5,
};

/**
 * The value in SI that each fracture has in a column of its file, for a model's
 * `{ perFracture }` or the options of a graph.
 */
export function columnValues(fractures: readonly Fracture[], choice: ColumnChoice): number[] {
  return valuesOfKind(fractures, choice, undefined);
}

/** The same, where it is known what the values measure. */
export function valuesOfKind(
  fractures: readonly Fracture[],
  choice: ColumnChoice,
  kind: UnitKind | undefined,
): number[] {
  if (!Array.isArray(fractures) || !fractures.every((shape) => shape instanceof Fracture)) {
    throw new InputError("Give a list of fractures, such as `await readFractures(path)`.");
  }
  rejectUnknownKeys(choice, ["column", "unit", "default"], "the choice of a column");
  if (typeof choice.column !== "string") throw new InputError('Give "column", as text.');
  if (choice.default !== undefined) checked(choice.default, ANY, '"default"');
  if (fractures.length === 0) return [];
  const name = findColumn(columnNames(fractures), choice.column);
  const unit = unitOf(name, choice.unit, kind);
  const cells = fractures.map((fracture: Fracture) => cellOf(fracture, name));
  return cells.map((cell, i) => {
    if (typeof cell === "number") {
      if (unit) return inSi(cell, unit);
      if (cell <= ((kind && MOST_LIKELY[kind]) ?? Infinity)) return cell;
      const units = kind === "length" ? '"mm" or "m"' : '"mD" or "m^2"';
      throw new InputError(
        `The column ${quote(name)} names no unit, and ${cell} is unlikely to be in SI. Give its "unit", such as ${units}.`,
      );
    }
    if (cell === undefined && choice.default !== undefined) return choice.default;
    const place = `The column ${quote(name)} of ${String(fractures[i])}`;
    if (cell === undefined) {
      const all = counted(cells.filter((other) => other === undefined).length, "fracture");
      throw new InputError(`${place} is empty. Fill it in, or give a "default" for ${all}.`);
    }
    const advice = /^[-\d.,]+$/.test(cell)
      ? ', or read the file with the option "decimalMark"'
      : "";
    throw new InputError(`${place} holds ${quote(cell)}, not one number. Correct it${advice}.`);
  });
}

/** Gives fractures that have no aperture that of a column of this name, where its unit is beyond doubt. */
export function withApertures(
  fractures: readonly Fracture[],
  { scale = 1 }: Reading,
): readonly Fracture[] {
  const names = columnNames(fractures).filter((name) =>
    /^aperture(?:[ _]m)?$/i.test(splitUnit(name).bare),
  );
  if (names.length !== 1) return fractures;
  const cells = fractures.map((fracture) => cellOf(fracture, names[0]));
  // A shapefile cuts names to ten letters, which makes "aperture_m" of "aperture_mm".
  const isLikelyMetres =
    (scale === 1 || /m$/i.test(names[0])) &&
    cells.every((cell) => typeof cell !== "number" || cell <= WIDEST_LIKELY);
  const unit = unitNamed(splitUnit(names[0]).unit ?? (isLikelyMetres ? "m" : ""), "length");
  return fractures.map((fracture, i) => {
    const cell = cells[i];
    const aperture = unit && typeof cell === "number" ? inSi(cell, unit) : 0;
    const isUsable = aperture > 0 && aperture < Infinity && fracture.aperture === undefined;
    return isUsable ? fracture.copy({ aperture }) : fracture;
  });
}

function columnNames(fractures: readonly Fracture[]): string[] {
  return [...new Set(fractures.flatMap(({ columns }) => Object.keys(columns)))];
}

function cellOf({ columns }: Fracture, name: string): number | string | undefined {
  const cell = Object.hasOwn(columns, name) ? columns[name] : "";
  return typeof cell === "string" && MISSING.test(cell) ? undefined : cell;
}

function findColumn(names: readonly string[], wanted: string): string {
  if (names.includes(wanted)) return wanted;
  const plain = (name: string) => name.normalize().trim().toLowerCase();
  const alike = names.filter((name) =>
    [name, splitUnit(name).bare].some((form) => plain(form) === plain(wanted)),
  );
  if (alike.length === 1) return alike[0];
  if (alike.length > 1) {
    const list = alike.map(quote).join(" and ");
    throw new InputError(`The columns ${list} could each be ${quote(wanted)}. Give a whole name.`);
  }
  const advice =
    names.length === 0 ? "Read them from a file that names its columns." : suggest(wanted, names);
  const encoding = isAscii(wanted) ? "" : ' If names are garbled, give the file\'s "encoding".';
  throw new InputError(
    `No fracture has a value in a column ${quote(wanted)}. ${advice}${encoding}`,
  );
}

function unitOf(name: string, given: string | undefined, kind?: UnitKind): Unit | undefined {
  const named = splitUnit(name).unit;
  if (given !== undefined) {
    const unit = checkedUnit(given, kind);
    const other = named === undefined ? undefined : unitNamed(named);
    if (!other || (other.size === unit.size && other.kind === unit.kind)) return unit;
    throw new InputError(`The column ${quote(name)} names another unit than ${quote(given)}.`);
  }
  const unit = named === undefined ? undefined : unitNamed(named, kind);
  if (unit || (named === undefined && kind !== "angle")) return unit;
  throw new InputError(
    named === undefined
      ? `The column ${quote(name)} could be in degrees or radians. Give "unit": "deg" or "rad".`
      : `The column ${quote(name)} is in no known unit${kind ? ` of ${kind}` : ""}. Give its "unit".`,
  );
}
