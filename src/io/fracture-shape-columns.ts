import {
  coordinateOf,
  rankOfEnd,
  rejectOtherUnits,
  withoutBrackets,
  words,
} from "./fracture-columns.js";
import { isMarkedColumn } from "./fracture-names.js";
import type { TableRow } from "./table.js";
import { fileError, quote } from "./text.js";

/** The properties of an ellipse besides its centre, in the order in which they are written. */
export const ELLIPSE_KEYS = [
  "semiMajor",
  "semiMinor",
  "dip",
  "strike",
  "rotation",
  "vertexCount",
] as const;

/** Those that are angles. */
export const ANGLE_KEYS: readonly string[] = ["dip", "strike", "rotation"];

/** Columns that would be ignored, though their names suggest a property that has a default. */
const LOOKALIKES = {
  semiMinor: /semi(?!major$)|minor|short|width|axis|aspect|^b$/,
  rotation: /^rot|rake|pitch|plunge/,
  vertexCount: /vertex|vertices/,
};

const ANGLE_UNIT = /^(?:rad|radians?|deg|degrees?|°)$/;
const UNIT = /^(?:m|met(?:er|re)s?|rad|radians?|deg|degrees?|°)$/;

/** Which columns of a table with a fracture per row hold what. A missing one is -1. */
export interface ShapeColumns {
  readonly shape: number;
  readonly name: number;
  readonly id: number;
  readonly tags: readonly number[];
  /** The columns of x, y and in 3D z, for each vertex. */
  readonly vertices: readonly (readonly number[])[];
  /** The columns of an ellipse's properties. */
  readonly ellipse: ReadonlyMap<string, number>;
}

/** A column's name without its case, blanks and unit. */
function keyOf(name: string): string {
  const bare = words(withoutBrackets(name).replace("°", " °"));
  return bare.filter((word) => !UNIT.test(word)).join("");
}

/** Whether a header is that of polylines, polygons or ellipses, or that which `formatFractures` writes. */
export function namesShapes({ cells }: TableRow, firstRow: TableRow | undefined): boolean {
  const keys = cells.map(keyOf);
  const shape = firstRow ? (firstRow.cells[keys.indexOf("shape")] ?? "") : "line";
  const isTagged = keys.includes("shape") && keys.includes("name");
  return (
    (isTagged && /^(?:line|polygon|ellipse|box|domain)$/i.test(shape)) ||
    keys.includes("semimajor") ||
    (keys.includes("dip") && keys.some((key) => /radius|major/.test(key))) ||
    cells.filter((cell) => coordinateOf(cell)?.axis === "z").length >= 3 ||
    namesPolylines(cells)
  );
}

/** Whether a header numbers three or more vertices. */
function namesPolylines(cells: readonly string[]): boolean {
  const numbered = cells.map(coordinateOf).filter((at) => at?.axis === "x" && /^\d/.test(at.end));
  return numbered.length >= 3;
}

/** Reads the columns from a header; `units` are the rows between it and the data. */
export function shapeColumns(
  header: TableRow,
  units: readonly TableRow[],
  fileName: string,
  scale: number | undefined,
): ShapeColumns {
  const keys = header.cells.map((name) => (isMarkedColumn(name) ? "" : keyOf(name)));
  const columnOf = (key: string) => {
    if (keys.indexOf(key) === keys.lastIndexOf(key)) return keys.indexOf(key);
    throw fileError(fileName, header.line, `Two columns are named ${quote(key)}. Keep one.`);
  };
  const vertices = vertexColumns(header, fileName);
  const ellipse = new Map(
    ELLIPSE_KEYS.map((key) => [key, columnOf(key.toLowerCase())] as const).filter(
      ([, at]) => at >= 0,
    ),
  );
  if (ellipse.has("semiMajor")) refuseLookalikes(header, fileName);
  const lengths = [...vertices.flat(), ...[columnOf("semimajor"), columnOf("semiminor")]];
  for (const row of [header, ...units]) rejectOtherUnits(row, lengths, fileName, scale);
  const tags = keys
    .filter((key) => /^tags?\d*$/.test(key))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return {
    shape: columnOf("shape"),
    name: columnOf("name"),
    id: keys.findIndex((key) => /^(?:f|frac|fracture)?id$/.test(key)),
    tags: tags.map(columnOf),
    vertices,
    ellipse,
  };
}

function refuseLookalikes({ cells, line }: TableRow, fileName: string): void {
  const keys = cells.map(keyOf);
  for (const [key, pattern] of Object.entries(LOOKALIKES)) {
    const stray = keys.findIndex((other) => pattern.test(other));
    if (stray < 0 || keys.includes(key.toLowerCase())) continue;
    throw fileError(
      fileName,
      line,
      `The column ${quote(cells[stray])} would be ignored. Name it ${quote(key)} if it is that, or else remove it.`,
    );
  }
}

/** The radians in one unit of a column of angles. Field data are in degrees, so none is assumed. */
export function angleUnit(
  header: TableRow,
  units: readonly TableRow[],
  column: number,
  fileName: string,
): number {
  const unit = [header, ...units]
    .flatMap(({ cells }) => words((cells[column] ?? "").replace("°", " °")))
    .find((word) => ANGLE_UNIT.test(word));
  if (unit) return unit.startsWith("rad") ? 1 : Math.PI / 180;
  const name = header.cells[column];
  throw fileError(
    fileName,
    header.line,
    `The column ${quote(name)} could be in degrees or radians. Name it ${quote(`${name} [deg]`)} or ${quote(`${name} [rad]`)}.`,
  );
}

function vertexColumns({ cells, line }: TableRow, fileName: string): number[][] {
  const named = cells.map((name, column) => ({ column, ...coordinateOf(name) }));
  const axes = ["x", "y", "z"]
    .map((axis) =>
      named
        .filter((entry) => entry.axis === axis)
        .sort((a, b) => rankOfEnd(a.end ?? "") - rankOfEnd(b.end ?? "")),
    )
    .filter((entries) => entries.length > 0);
  const ends = axes.map((entries) => entries.map(({ end }) => end).join());
  const isMixed = axes[0].length > 1 && axes[0][0].end === "" && axes[0][1].end !== "";
  if (isMixed || ends.some((list) => list !== ends[0])) {
    throw fileError(
      fileName,
      line,
      'The columns of x, y and z do not match up into vertices. Name them "x0,y0,z0,x1,y1,z1" and so on.',
    );
  }
  return axes[0].map((_, i) => axes.map((entries) => entries[i].column));
}
