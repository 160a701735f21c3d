import type { MeshAttribute } from "../../meshes/index.js";
import { counted, type InputError } from "../../support/index.js";
import { isNumber, readNumbers, type TableCell } from "../table-numbers.js";
import { parseTable, type TableRow } from "../table.js";
import { fileError, quote } from "../text.js";
import { meshText, numericAttribute } from "./file-content.js";
import { numberIn } from "./words.js";

/** The nodes or the elements that a table has a row for. */
export interface TableTarget {
  readonly kind: "node" | "element";
  readonly count: number;
  /** What to call the values of a table that has no header. */
  readonly name?: string;
}

interface Column {
  readonly name: string;
  readonly cells: readonly TableCell[];
}

const ID = /^(?:(?:node|point|vertex|element|cell)[ _]?)?id$/i;
/** As ParaView names the components of an array. */
const COMPONENT = /^(.+):(\d+)$/;
const NO_VALUE = /^(?:|#?N\/?A|null|[-+]?nan|[-+]?inf(?:inity)?)$/i;

/** The columns of a table as attributes. Rows are in the mesh's order, or in that of a column `id`. */
export function parseAttributeTable(
  bytes: Uint8Array,
  fileName: string,
  target: TableTarget,
): MeshAttribute[] {
  const refuse = (line: number | undefined, message: string) => fileError(fileName, line, message);
  const { separator, rows } = parseTable(meshText(bytes, fileName), fileName);
  const { header, body } = splitHeader(rows, target, refuse);
  const width = header?.cells.length ?? body.at(0)?.cells.length ?? 0;
  const odd = body.find(({ cells }) => (header ? cells.length > width : cells.length !== width));
  if (odd) {
    throw refuse(
      odd.line,
      `This row has ${counted(odd.cells.length, "value")} instead of ${width}.`,
    );
  }
  const columns = Array.from({ length: width }, (_, k) => ({
    name: header?.cells[k] ?? `${target.name}:${k}`,
    cells: body.map(({ line, cells }) => ({ line, text: cells[k] ?? "" })),
  }));
  // One decimal mark holds for the whole table.
  const numeric = columns.filter(({ cells }) =>
    cells.every(({ text }) => isNumber(text) || NO_VALUE.test(text)),
  );
  const given = numeric.flatMap(({ cells }) => cells.filter(({ text }) => isNumber(text)));
  const numbers = readNumbers(given, separator, fileName);
  let next = 0;
  const valuesOf = new Map<Column, number[]>(
    numeric.map((column) => [
      column,
      column.cells.map(({ text }) => (isNumber(text) ? numbers[next++] : (numberIn(text) ?? NaN))),
    ]),
  );
  for (const column of columns) if (!valuesOf.has(column)) rejectStrayText(column, refuse);

  const ids = columns.find(({ name }) => ID.test(name));
  const rowOf = ids ? rowsByIds(ids, valuesOf.get(ids), refuse) : body.map((_, row) => row);
  const named = columns.filter((column) => column !== ids && column.name !== "");
  return [...groupComponents(named, header?.line, refuse)].map(([name, parts]): MeshAttribute => {
    const components = parts.length;
    const cells = rowOf.flatMap((row) => parts.map((part) => part.cells[row].text));
    if (!parts.every((part) => valuesOf.has(part)))
      return { name, components, type: "text", values: cells };
    const values = rowOf.flatMap((row) => parts.map((part) => valuesOf.get(part)?.[row] ?? NaN));
    return numericAttribute(
      name,
      components,
      Float64Array.from(values),
      cells.every((text) => /^[-+−]?\d+$/.test(text)),
    );
  });
}

type Refuse = (line: number | undefined, message: string) => InputError;

/** The header is the widest row before the values: a title may stand above it, and units below. */
function splitHeader(
  rows: readonly TableRow[],
  { kind, count, name }: TableTarget,
  refuse: Refuse,
) {
  const filled = rows.filter(({ isComment }) => !isComment);
  const hasNumber = ({ cells }: TableRow) =>
    cells.some((text) => isNumber(text) || numberIn(text) !== undefined);
  const firstNumeric = filled.findIndex(hasNumber);
  // A table of nothing but text shows no header, so its first row is taken for one.
  const body = filled.slice(firstNumeric < 0 ? 1 : firstNumeric);
  const above = rows.slice(0, body.length > 0 ? rows.indexOf(body[0]) : undefined);
  const fitting = above.filter(
    (row) => !hasNumber(row) && (!row.isComment || row.cells.length === body.at(0)?.cells.length),
  );
  const plain = fitting.filter(({ isComment }) => !isComment);
  const width = plain.reduce((most, { cells }) => Math.max(most, cells.length), 2);
  const header =
    plain.find(({ cells }) => cells.length === width) ?? plain.at(-1) ?? fitting.at(-1);
  if (body.length !== count) {
    throw refuse(
      undefined,
      `The table has ${counted(body.length, "row")} of values, but the mesh has ${counted(count, kind)}. ` +
        `Give one row for each ${kind}, under a row of names.`,
    );
  }
  if (!header && name === undefined) {
    throw refuse(undefined, 'The table has no row of names. Add one, or give one name in "names".');
  }
  return { header, body };
}

/** One slip would otherwise turn a column of numbers into text. */
function rejectStrayText({ name, cells }: Column, refuse: Refuse): void {
  const strays = cells.filter(({ text }) => !isNumber(text) && !NO_VALUE.test(text));
  if (strays.length >= cells.filter(({ text }) => isNumber(text)).length) return;
  const [{ line, text }] = strays;
  throw refuse(
    line,
    `${quote(text)} is not a number, as most values of ${quote(name)} are. Correct it.`,
  );
}

/** Ids may count from 0 or from 1: as there is one for each row, the least of them tells which. */
function rowsByIds({ cells }: Column, ids: number[] | undefined, refuse: Refuse): number[] {
  const first = ids?.includes(0) ? 0 : 1;
  const rowOf = cells.map(() => -1);
  cells.forEach(({ line, text }, row) => {
    const item = (ids?.[row] ?? NaN) - first;
    if (rowOf[item] !== -1) {
      throw refuse(
        line,
        `The id ${quote(text)} is repeated or out of range. Use each of ${first} to ${first + cells.length - 1} once.`,
      );
    }
    rowOf[item] = row;
  });
  return rowOf;
}

function groupComponents(columns: readonly Column[], line: number | undefined, refuse: Refuse) {
  const groups = new Map<string, Column[]>();
  for (const column of columns) {
    const [, name = column.name, place = "0"] = COMPONENT.exec(column.name) ?? [];
    const parts = groups.get(name) ?? [];
    if (Number(place) !== parts.length) {
      throw refuse(
        line,
        `The column ${quote(column.name)} is repeated or out of order. Name components name:0, name:1 and so on.`,
      );
    }
    groups.set(name, [...parts, column]);
  }
  return groups;
}
