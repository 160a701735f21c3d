import { spacingPair } from "../../surfaces/gridding/index.js";
import { InputError, rejectUnknownKeys, suggest } from "../../support/index.js";

/** How to read a file of heights or apertures. */
export interface SurfaceFileOptions {
  /** Whether a table is a matrix of values or has a row for each point. Needed if it could be both. */
  readonly layout?: "grid" | "points";
  /** The file's unit of length in m, such as 1e-3. By default that in its header, or else 1. */
  readonly unit?: number;
  /** The unit of the heights or apertures in m, if it is not that of x and y. */
  readonly heightUnit?: number;
  /**
   * Between samples in m, or along x and along y. A matrix has by default the spacing that it states,
   * or one `unit`. Points are interpolated at this spacing, by default about their own.
   */
  readonly spacing?: number | readonly [number, number];
  /** Where the first row of a matrix lies: at the least y (the default), or at the greatest as in an image. */
  readonly firstRow?: "south" | "north";
  /**
   * Whether a table's first row, first column or both hold numbers that label the others. By default
   * they do if they step evenly and the values beside them do not.
   */
  readonly labels?: "none" | "row" | "column" | "both";
  /** That of a table. Needed only if all its numbers could be read both ways, as 1,250 can. */
  readonly decimalMark?: "point" | "comma";
  /** The columns of a point's x, y and z, from 0. By default those so named, or the first three. */
  readonly columns?: readonly [number, number, number];
  /** The number that stands for a missing value. By default the usual ones, such as -9999, are found. */
  readonly noData?: number;
  /** What becomes of missing values. By default a matrix with any is refused, and points are bridged. */
  readonly missing?: "refuse" | "interpolate" | "zero";
}

export const SURFACE_CHOICES = {
  layout: ["grid", "points"],
  firstRow: ["south", "north"],
  labels: ["none", "row", "column", "both"],
  decimalMark: ["point", "comma"],
  missing: ["refuse", "interpolate", "zero"],
};

const KEYS = [
  ...Object.keys(SURFACE_CHOICES),
  "unit",
  "heightUnit",
  "spacing",
  "columns",
  "noData",
];

export function checkFileOptions(options: SurfaceFileOptions, moreKeys: string[] = []): void {
  rejectUnknownKeys(options, [...KEYS, ...moreKeys], "the options of a surface file");
  for (const key of ["layout", "firstRow", "labels", "decimalMark", "missing"] as const) {
    const [given, valid] = [options[key], SURFACE_CHOICES[key]];
    if (given === undefined || valid.includes(given)) continue;
    throw new InputError(`The option ${key} is "${given}". ${suggest(String(given), valid)}`);
  }
  for (const key of ["unit", "heightUnit"] as const) {
    const given = options[key];
    if (given === undefined || (Number.isFinite(given) && given > 0)) continue;
    throw new InputError(`The option ${key} is ${given}. Give a length in m, such as 1e-3 for mm.`);
  }
  const { spacing, columns, noData } = options;
  if (spacing !== undefined) spacingPair(spacing);
  if (noData !== undefined && !Number.isFinite(noData)) {
    throw new InputError(`The option noData is ${noData}. Give a finite number.`);
  }
  if (columns === undefined) return;
  const isIndex = (column: number) => Number.isInteger(column) && column >= 0;
  if (columns?.length !== 3 || !columns.every(isIndex) || new Set(columns).size !== 3) {
    throw new InputError("The columns must be three different whole numbers, for x, y and z.");
  }
  if (options.layout === "grid") throw new InputError("Columns are chosen for points, not a grid.");
}
