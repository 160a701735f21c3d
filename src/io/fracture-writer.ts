import Papa from "papaparse";
import { EllipticFracture, Fracture } from "../fracs/index.js";
import { Domain, type Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import { APERTURE_COLUMN, markedColumn, nameCell } from "./fracture-names.js";
import { ANGLE_KEYS, ELLIPSE_KEYS } from "./fracture-shape-columns.js";
import { withTwoEnds } from "./maps/traces.js";

/** The version of the layout that is written, and the newest that is read. */
export const FORMAT_VERSION = 1;

/**
 * Fractures as CSV text, from which `parseFractures` gives back their vertices or ellipses, tags,
 * apertures, columns and names exactly.
 *
 * @param domain - To record with them.
 */
export function formatFractures(fractures: readonly Fracture[], domain?: Domain): string {
  const dim = dimensionOf(fractures, domain);
  const most = (count: (fracture: Fracture) => number) =>
    fractures.reduce((greatest, fracture) => Math.max(greatest, count(fracture)), 0);
  const tagColumns = Array.from({ length: most(({ tags }) => tags.length) }, (_, i) => `tag${i}`);
  const hasApertures = fractures.some(({ aperture }) => aperture !== undefined);
  const others = [...new Set(fractures.flatMap(({ columns }) => Object.keys(columns)))];
  const keys = fractures.some((shape) => shape instanceof EllipticFracture) ? ELLIPSE_KEYS : [];
  const corners = domain?.isBox ? [domain.min, domain.max] : (domain?.vertices ?? []);
  const vertexCount = Math.max(
    2,
    corners.length,
    most((fracture) => pointsOf(fracture).length),
  );
  const header = [
    "shape",
    "name",
    ...tagColumns,
    ...(hasApertures ? [APERTURE_COLUMN] : []),
    ...others.map(markedColumn),
    ...keys.map((key) => (ANGLE_KEYS.includes(key) ? `${key} [rad]` : key)),
    ...Array.from(
      { length: dim * vertexCount },
      (_, i) => `${"xyz"[i % dim]}${Math.floor(i / dim)}`,
    ),
  ];
  const rowOf = (shape: string, points: readonly Point[], fracture?: Fracture) => [
    shape,
    nameCell(fracture?.name),
    ...tagColumns.map((_, i) => numberCell(fracture?.tags[i])),
    ...(hasApertures ? [numberCell(fracture?.aperture)] : []),
    ...others.map((name) => otherCell(fracture?.columns ?? {}, name)),
    ...keys.map((key) =>
      numberCell(fracture instanceof EllipticFracture ? fracture.ellipse[key] : undefined),
    ),
    ...points.flat().map(numberCell),
  ];
  const rows = [
    header,
    ...(domain ? [rowOf(domain.isBox ? "box" : "domain", corners)] : []),
    ...fractures.map((fracture) => rowOf(shapeOf(fracture), pointsOf(fracture), fracture)),
  ];
  return `# fissura-fractures ${FORMAT_VERSION}\n${Papa.unparse(rows, { newline: "\n" })}\n`;
}

function dimensionOf(fractures: readonly Fracture[], domain: Domain | undefined): number {
  if (!Array.isArray(fractures) || !fractures.every((shape) => shape instanceof Fracture)) {
    throw new InputError("Give a list of fractures to write, such as a network's `fractures`.");
  }
  if (domain !== undefined && !(domain instanceof Domain)) {
    throw new InputError("The domain to write must be a Domain, such as a network's `domain`.");
  }
  const dim = domain?.dim ?? fractures.at(0)?.ambientDim ?? 2;
  const misfit = fractures.find(({ ambientDim }) => ambientDim !== dim);
  if (!misfit) return dim;
  throw new InputError(
    `The table is ${dim}D, but ${misfit.toString()} is ${misfit.ambientDim}D. Write them to separate files.`,
  );
}

function shapeOf(fracture: Fracture): string {
  if (fracture instanceof EllipticFracture) return "ellipse";
  return fracture.ambientDim === 2 ? "line" : "polygon";
}

function pointsOf(fracture: Fracture): readonly Point[] {
  return fracture instanceof EllipticFracture ? [fracture.centre] : withTwoEnds(fracture.points);
}

function otherCell(columns: Fracture["columns"], name: string): string {
  const value = Object.hasOwn(columns, name) ? columns[name] : undefined;
  return typeof value === "string" ? nameCell(value) : numberCell(value);
}

/** The shortest text that reads back as the same number. */
function numberCell(value: number | undefined): string {
  return Object.is(value, -0) ? "-0" : String(value ?? "");
}
