import { countMissing, reversed, spacingPair } from "../../surfaces/gridding/index.js";
import type { Notify, Scan } from "../../surfaces/gridding/index.js";
import { counted, withCommas } from "../../support/index.js";
import { decodeText, fileError, quote } from "../text.js";
import { isEsriGrid, parseEsriGrid } from "./esri-grid.js";
import { blankMarks } from "./missing-values.js";
import { isNpy, parseNpy } from "./npy.js";
import { parseNumberTable } from "./number-table.js";
import type { SurfaceFileOptions } from "./options.js";
import type { RawGrid, RawPoints, RawSurface } from "./raw-surface.js";
import { savedGrid } from "./saved-surface.js";
import { interpretTable } from "./table-layout.js";

/** A file's surface in m, not yet gridded. */
export interface ParsedScan {
  readonly name: string;
  readonly scan: Scan;
  /** Whether the file says where its values lie. */
  readonly isPlaced: boolean;
  /** Whether the unit of its heights was given or stated, and not assumed. */
  readonly hasUnit: boolean;
}

/** The longest string that V8 can hold. */
const MAX_TEXT_BYTES = 2 ** 29 - 24;
const ONLY_HEIGHTS = "Only the heights have a unit, so x and y are taken to be in m.";
const DECIMAL_MARKS = { point: ".", comma: "," } as const;
const METRES: [RegExp, number][] = [
  [/^(?:m|met(?:re|er)s?)$/i, 1],
  [/^cm$/i, 1e-2],
  [/^(?:mm|millimet(?:re|er)s?)$/i, 1e-3],
  [/^(?:[uµμ]m|microns?|micromet(?:re|er)s?)$/i, 1e-6],
  [/^nm$/i, 1e-9],
  [/^(?:in|inch(?:es)?)$/i, 0.0254],
  [/^(?:ft|feet)$/i, 0.3048],
];

/** Reads a file of any of the formats, which its content tells apart. */
export function parseScan(
  content: Uint8Array | string,
  name: string,
  options: SurfaceFileOptions,
  notify: Notify,
): ParsedScan {
  const tell = (notice: string) => notify(`${name}: ${notice}`);
  const raw = parseRaw(content, name, options, tell);
  return "columns" in raw ? pointsOf(raw, name, options, tell) : gridOf(raw, name, options, tell);
}

function parseRaw(
  content: Uint8Array | string,
  name: string,
  options: SurfaceFileOptions,
  tell: Notify,
): RawSurface {
  if (typeof content !== "string" && isNpy(content)) {
    return interpretTable(parseNpy(content, name), name, options, tell);
  }
  if (content.length > MAX_TEXT_BYTES) {
    throw fileError(
      name,
      undefined,
      "Text of over 512 MB cannot be read. Save it as NumPy's .npy.",
    );
  }
  const text = decodeText(content, name);
  const decimal = options.decimalMark && DECIMAL_MARKS[options.decimalMark];
  if (isEsriGrid(text)) return parseEsriGrid(text, name, decimal);
  const table = parseNumberTable(text, name, tell, decimal);
  return savedGrid(table, name) ?? interpretTable(table, name, options, tell);
}

function gridOf(raw: RawGrid, name: string, options: SurfaceFileOptions, tell: Notify): ParsedScan {
  const { unit = 1, heightUnit = unit, missing = "refuse" } = options;
  const { shape } = raw;
  const stated = [raw.noData, options.noData].filter((mark) => mark !== undefined);
  const marks = blankMarks(raw.values, stated);
  const lacking = countMissing(raw.values);
  if (lacking === raw.values.length) throw fileError(name, undefined, "Every value is missing.");
  const absence = `${counted(lacking, "value")} of ${withCommas(raw.values.length)} ${lacking === 1 ? "is" : "are"} missing${marksOf(marks)}`;
  if (lacking > 0 && missing === "refuse") {
    const first = raw.values.findIndex(Number.isNaN);
    const row = Math.floor(first / shape[0]);
    throw fileError(
      name,
      raw.lines?.[row],
      `${absence}, first in row ${row + 1}, column ${(first % shape[0]) + 1}. Set the option "missing" to interpolate, or to zero if the walls touch there.`,
    );
  }
  if (lacking > 0) tell(`${absence}${missing === "zero" ? ", and taken as 0" : ""}.`);
  const blank = missing === "zero" ? 0 : NaN;
  const values = raw.values.map((value) => (Number.isNaN(value) ? blank : value * heightUnit));

  if (options.firstRow && raw.firstRow && options.firstRow !== raw.firstRow) {
    tell(`The file says that its first row is the ${raw.firstRow} one, which holds.`);
  }
  if (raw.isInMetres && (unit !== 1 || heightUnit !== 1)) {
    tell("Fissura writes such a file in m, but the unit given scales it once more.");
  } else if (raw.spacing && options.heightUnit && !options.unit && !options.spacing) {
    tell(ONLY_HEIGHTS);
  }
  const own = raw.spacing?.map((step) => step * unit) ?? [unit, unit];
  const spacing = spacingPair(options.spacing ?? [own[0], own[1]]);
  if (raw.spacing && own.some((step, axis) => Math.abs(step / spacing[axis] - 1) > 1e-9)) {
    tell(`The spacing given replaces the file's own, ${own.join(" by ")}. Nothing is resampled.`);
  } else if (!raw.spacing && options.spacing === undefined) {
    tell("No spacing is given, so the samples are taken to be one unit of the file apart.");
  }
  const [x, y] = [0, 1].map((axis) =>
    raw.origin ? raw.origin[axis] * unit * (spacing[axis] / own[axis]) : spacing[axis] / 2,
  );
  const isFromNorth = (raw.firstRow ?? options.firstRow) === "north";
  return {
    name,
    scan: {
      values: isFromNorth ? reversed(values, shape, false, true) : values,
      grid: { shape, spacing, origin: [x, y] },
    },
    isPlaced: raw.origin !== undefined,
    hasUnit: raw.isInMetres ?? (options.unit ?? options.heightUnit) !== undefined,
  };
}

function pointsOf(
  { columns, units }: RawPoints,
  name: string,
  options: SurfaceFileOptions,
  tell: Notify,
): ParsedScan {
  const { missing = "interpolate", noData } = options;
  const marks = blankMarks(columns[2], noData === undefined ? [] : [noData]);
  const isLost = columns[2].map((z, k) => Number(Number.isNaN(z + columns[0][k] + columns[1][k])));
  const lacking = isLost.reduce((sum, lost) => sum + lost, 0);
  if (lacking > 0) {
    const absence = `A value is missing${marksOf(marks)} in ${counted(lacking, "point")} of ${withCommas(isLost.length)}`;
    if (missing === "refuse") {
      throw fileError(name, undefined, `${absence}, first in row ${isLost.indexOf(1) + 1}.`);
    }
    tell(
      `${absence}. ${missing === "zero" ? "Such heights are taken as 0" : "Those are left out"}.`,
    );
  }
  const isKept = (k: number) =>
    !isLost[k] ||
    (missing === "zero" &&
      [columns[0][k], columns[1][k]].every((at) => !Number.isNaN(at) && !marks.includes(at)));
  const given = [options.unit, options.unit, options.heightUnit ?? options.unit];
  const scales = unitsOf(units, given, name, tell);
  const [x, y, z] = columns.map((column, axis) =>
    column.filter((_, k) => isKept(k)).map((value) => (value || 0) * (scales[axis] ?? 1)),
  );
  return { name, scan: { x, y, z }, isPlaced: true, hasUnit: scales[2] !== undefined };
}

/** The unit of x, y and z in m. An option and a header that disagree are refused. */
function unitsOf(
  stated: RawPoints["units"],
  given: readonly (number | undefined)[],
  name: string,
  tell: Notify,
): (number | undefined)[] {
  const scales = stated.map((text, axis) => {
    const metres = METRES.find(([pattern]) => pattern.test(text ?? ""))?.[1];
    const option = given[axis];
    if (text === undefined || metres === undefined) return option;
    if (option === undefined || Math.abs(option / metres - 1) < 1e-9) return metres;
    throw fileError(
      name,
      undefined,
      `The header has ${"xyz"[axis]} in ${quote(text)}, but the unit given is ${option} m. Leave the unit out, or correct the header.`,
    );
  });
  const unknown = scales.findIndex((scale) => scale === undefined);
  if (unknown >= 0 && stated.some((text) => text !== undefined)) {
    const text = stated[unknown];
    tell(
      `The header gives ${"xyz"[unknown]} ${text === undefined ? "no unit" : `the unknown unit ${quote(text)}`}, so it is taken to be in m.`,
    );
  } else if (unknown >= 0 && scales[2] !== undefined) {
    tell(ONLY_HEIGHTS);
  } else if (stated.some((text, axis) => text !== undefined && given[axis] === undefined)) {
    tell(
      `Converted x, y and z to m from the header's ${stated.map((text) => text ?? "-").join(", ")}.`,
    );
  }
  return scales;
}

function marksOf(marks: readonly number[]): string {
  return marks.length > 0 ? ` (marked ${marks.slice(0, 3).join(" or ")})` : "";
}
