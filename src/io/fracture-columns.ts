import { isNumber } from "./table-numbers.js";
import { unitNamed } from "./table-units.js";
import type { TableRow } from "./table.js";
import { fileError, quote } from "./text.js";

/** Which columns of a table hold what. */
export interface FractureColumns {
  /** x and y of a vertex, or x and y of a segment's start and then of its end. */
  readonly coordinates: readonly number[];
  /** Columns that may label the fractures, the likeliest first. */
  readonly ids: readonly number[];
  /** Columns of z, which have to be constant in 2D. */
  readonly elevations: readonly number[];
  /** The most cells that a row may have. */
  readonly width: number;
}

/** The fix for a table whose columns cannot be told. */
export const HEADER_ADVICE =
  'Name the columns in a header: "x0,y0,x1,y1" for a segment per row, "id,x,y" for a vertex ' +
  'per row, or "x0,y0,z0,x1,y1,z1,x2,y2,z2" for a polygon per row; other columns may stand beside them.';

/** The fix for rows of x and y that could mean something else. */
export const SAY_POLYLINES =
  'If each row is the x and y of a polyline, as in FracPaQ, give the option "layout": "polylines".';

const AXIS = "x|y|z|easting|northing|east|north";
const END = "\\d+|start|begin|from|first|a|end|stop|to|last|b";
const COORDINATE_NAME = new RegExp(`^(?:(${AXIS})(${END})?|(?:p?(${END}))(${AXIS}))$`);
const ID_NAME =
  /^(?:f|fid|frac|fracture|trace|fault|line|polyline|object|o(?=id)|origfid)?(?:id|no|nr|number|name|label|index)?$/;
/** Columns that group rows as an id would, but are none. */
const PROPERTY = /apert|width|^(?:set|family|elev|height|depth|dip|strike|azimuth|length)/i;
const NO_LENGTH = /^(?:px|pixels?|dd|deg|degrees?|°)$/;

function isUnit(word: string): boolean {
  return NO_LENGTH.test(word) || unitNamed(word, "length") !== undefined;
}

/** The words and numbers of a name, in lower case. */
export function words(name: string): string[] {
  return name
    .toLowerCase()
    .replace(/(?<!\p{L})(?:us[ _-]?(?:survey )?f(?:ee|oo)?t|f(?:ee|oo)?t[ _-]us)(?!\p{L})/u, "ftus")
    .split(/[^\p{L}\d°]+/u)
    .filter((word) => word !== "");
}

/** A name without what stands between its first opening and its last closing bracket. */
export function withoutBrackets(name: string): string {
  const [start, end] = [
    name.search(/[([]/),
    Math.max(name.lastIndexOf(")"), name.lastIndexOf("]")),
  ];
  return start >= 0 && end > start ? name.slice(0, start) + name.slice(end + 1) : name;
}

/** The axis that a column's name refers to, and which end of a segment: "" for a vertex. */
export function coordinateOf(name: string): { axis: string; end: string } | undefined {
  const bare = words(withoutBrackets(name))
    .filter((word, i) => i === 0 || !isUnit(word))
    .join("")
    .replace(/point|pt|vertex|coordinate|coord|position|pos|utm/g, "")
    .replace("rechtswert", "x")
    .replace("hochwert", "y");
  const match = COORDINATE_NAME.exec(bare);
  if (!match) return undefined;
  const axis = (match[1] ?? match[4]).replace(/^e.*/, "x").replace(/^n.*/, "y");
  return { axis, end: match[2] ?? match[3] ?? "" };
}

/** Orders the vertices that columns refer to. */
export function rankOfEnd(end: string): number {
  if (/^\d/.test(end)) return Number(end);
  return /^(?:end|stop|to|last|b)$/.test(end) ? Infinity : -1;
}

/** Whether a row names both an x and a y column. */
export function isHeader({ cells }: TableRow): boolean {
  const axes = cells.map((cell) => coordinateOf(cell)?.axis);
  return axes.includes("x") && axes.includes("y");
}

/** Whether a row holds only units or dashes, as may stand right below a header. */
export function isUnitRow({ cells }: TableRow): boolean {
  const names = cells.flatMap(words);
  return !cells.some(isNumber) && (names.every(isUnit) || names.filter(isUnit).length >= 2);
}

/** Reads the columns from a header; `below` are the rows between it and the data. */
export function columnsByName(
  header: TableRow,
  below: readonly TableRow[],
  fileName: string,
  scale?: number,
): FractureColumns {
  const named = header.cells.map((name, column) => ({ name, column, ...coordinateOf(name) }));
  const along = (axis: string) =>
    named
      .filter((entry) => entry.axis === axis)
      .sort((a, b) => rankOfEnd(a.end ?? "") - rankOfEnd(b.end ?? ""));
  const [x, y, z] = [along("x"), along("y"), along("z")];
  const paired = x.length === y.length && x.every((entry, i) => entry.end === y[i].end);
  if (!paired || x.length > 2 || (x.length === 1 && x[0].end !== "")) {
    const found = [...x, ...y].map(({ name }) => quote(name)).join(", ");
    throw fileError(
      fileName,
      header.line,
      `The columns ${found} make neither one vertex nor the two ends of a segment. ${HEADER_ADVICE}`,
    );
  }
  const coordinates = x.flatMap((entry, i) => [entry.column, y[i].column]);
  for (const row of [header, ...below])
    rejectOtherUnits(row, [...coordinates, ...z.map(({ column }) => column)], fileName, scale);
  const others = named.filter(({ axis }) => axis === undefined);
  const ids = others.filter(({ name }) => name !== "" && ID_NAME.test(words(name).join("")));
  const third = named.length === 3 ? others.filter(({ name }) => !PROPERTY.test(name)) : [];
  return {
    coordinates,
    ids: (ids.length === 0 ? third : ids).map(({ column }) => column),
    elevations: z.map(({ column }) => column),
    width: named.length,
  };
}

/** Refuses columns of lengths that a row marks with a unit of other than `scale` metres. */
export function rejectOtherUnits(
  row: TableRow,
  columns: readonly number[],
  fileName: string,
  scale?: number,
): void {
  for (const column of columns) {
    const unit = words(row.cells[column] ?? "").findLast(isUnit);
    if (unit === undefined) continue;
    const metres = unitNamed(unit, "length")?.size;
    const isPixel = unit.startsWith("p");
    if (isPixel ? scale !== undefined : metres === (scale ?? 1)) continue;
    const option = isPixel ? '"scale", the metres in a pixel' : `"unit": ${quote(unit)}`;
    const advice = metres || isPixel ? `Give the option ${option}.` : "Project the map first.";
    const fault = scale ? "the options say otherwise" : "coordinates must be in metres";
    throw fileError(
      fileName,
      row.line,
      `Column ${column + 1} is in ${quote(unit)}, but ${fault}. ${advice}`,
    );
  }
}

/** Refuses a header that names more than the vertices of a layout that is read by position. */
export function checkBareHeader(
  header: TableRow,
  below: readonly TableRow[],
  axes: "xy" | "xyz",
  fileName: string,
  scale?: number,
): void {
  const stray = header.cells.find(
    (name, at) => coordinateOf(name)?.axis !== axes[at % axes.length],
  );
  if (stray !== undefined) {
    const message = `With this "layout", a row holds only ${[...axes].join(", ")} for each vertex, but there is a column ${quote(stray)} out of turn. Leave out "layout", or the header.`;
    throw fileError(fileName, header.line, message);
  }
  for (const row of [header, ...below])
    rejectOtherUnits(row, [...header.cells.keys()], fileName, scale);
}

/** Tells the columns of a table without a header from their number, where that leaves no doubt. */
export function columnsByPosition(
  rows: readonly TableRow[],
  fileName: string,
  areSegments: boolean,
): FractureColumns {
  const width = rows[0].cells.length;
  const refuse = (cause: string) => fileError(fileName, rows[0].line, `${cause} ${HEADER_ADVICE}`);
  if (width === 3) return { coordinates: [1, 2], ids: [0], elevations: [], width };
  if (width === 4) {
    if (!areSegments && couldBeVertices(rows)) {
      throw refuse("The columns could be x0, y0, x1, y1 or id, x, y, z.");
    }
    return { coordinates: [0, 1, 2, 3], ids: [], elevations: [], width };
  }
  if (width === 5) {
    if (!startWithIds(rows)) throw refuse("There are 5 columns, and the first may not be an id.");
    return { coordinates: [1, 2, 3, 4], ids: [0], elevations: [], width };
  }
  throw refuse(
    `This row has ${width} values, which is neither a segment, an id with a vertex nor a polygon.` +
      (width > 5 && width % 2 === 0 ? ` ${SAY_POLYLINES}` : ""),
  );
}

const isInteger = (text: string) => /^-?\d+$/.test(text);

/** Whether the first column could number several polylines: it counts them, or the last is a constant z. */
function couldBeVertices(rows: readonly TableRow[]): boolean {
  const first = rows.map(({ cells }) => cells[0]);
  const ids = [...new Set(first)].map(Number);
  return (
    ids.length > 1 &&
    first.every((id, i) => isInteger(id) && (id === first[i - 1] || id === first[i + 1])) &&
    (ids.every((id, i) => id === ids[0] + i) ||
      rows.every(({ cells }) => cells[3] === rows[0].cells[3]))
  );
}

/** Whether the first column holds ids, rather than x0 with a property in the last column. */
function startWithIds(rows: readonly TableRow[]): boolean {
  const first = rows.map(({ cells }) => cells[0]);
  if (first.every((id) => id !== "" && !isNumber(id))) return true;
  if (!first.every(isInteger) || new Set(first).size < first.length) return false;
  const countsUp = first.every((id, i) => Number(id) === Number(first[0]) + i);
  return countsUp || rows.some(({ cells }) => cells.length > 3 && !isInteger(cells[3]));
}
