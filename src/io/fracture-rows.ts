import { counted } from "../support/index.js";
import { coordinateOf, HEADER_ADVICE, isHeader, isUnitRow } from "./fracture-columns.js";
import { isNumber, readNumbers, type DecimalMark } from "./table-numbers.js";
import type { Table, TableRow } from "./table.js";
import { fileError, quote } from "./text.js";

const TOTAL_LABEL = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/** A table of fractures without its titles and comments. */
export interface FractureRows {
  readonly fileName: string;
  readonly separator: string;
  readonly header: TableRow | undefined;
  /** The rows of units between the header and the data. */
  readonly units: readonly TableRow[];
  readonly rows: readonly TableRow[];
  /** The decimal mark, if the user gave it. */
  readonly decimal?: DecimalMark;
  /** The metres in a unit of length, if the user gave them. */
  readonly scale?: number;
}

/** Separates titles, comments and the header from the rows of data, of which there may be none. */
export function findFractureRows(
  { separator, rows: allRows }: Table,
  fileName: string,
): FractureRows {
  const headerAt = findHeader(allRows);
  const below = allRows.slice(headerAt + 1).filter((row) => !row.isComment);
  const first = below.findIndex((row) => (headerAt < 0 ? looksLikeData(row) : !isUnitRow(row)));
  const [skipped, rows] = first < 0 ? [[], []] : [below.slice(0, first), below.slice(first)];
  const total = rows.find(({ cells }) => TOTAL_LABEL.test(cells[0]));
  if (total) throw fileError(fileName, total.line, "A row of totals is no fracture. Remove it.");
  if (headerAt >= 0) {
    const header = allRows[headerAt];
    // Files joined end to end repeat their header.
    const data = rows.filter(({ cells }) => cells.join() !== header.cells.join());
    return { fileName, separator, header, units: skipped, rows: data };
  }
  const unknown = skipped.findLast(
    ({ cells }) => cells.length > 2 || (cells.length === 2 && cells.some(isNumber)),
  );
  if (unknown) {
    throw fileError(
      fileName,
      unknown.line,
      `No x and y columns are among ${quote(unknown.cells.join(", "))}. ${HEADER_ADVICE} ` +
        "Coordinates are in metres. If this line is a title, start it with #.",
    );
  }
  return { fileName, separator, header: undefined, units: [], rows };
}

/** For each row, the numbers in the columns chosen for it. One decimal mark holds for all. */
export function numbersIn(
  { rows, separator, fileName, decimal }: FractureRows,
  columnsOf: (row: TableRow) => readonly number[],
): number[][] {
  const cells = rows.map((row) =>
    columnsOf(row).map((column) => numberCell(row, column, fileName)),
  );
  const values = readNumbers(cells.flat(), separator, fileName, decimal);
  let end = 0;
  return cells.map(({ length }) => values.slice(end, (end += length)));
}

/** Coordinates in a row as points with `dim` of them each. */
export function asPoints(values: readonly number[], dim: number): number[][] {
  const count = Math.floor(values.length / dim);
  return Array.from({ length: count }, (_, i) => values.slice(dim * i, dim * (i + 1)));
}

/** What messages call a fracture from a file. */
export function rowName(id: string | undefined, line: number): string {
  return `${id ? `id ${id}, ` : ""}line ${line}`;
}

/** Refuses a row that has more cells than the table has columns. */
export function checkWidth({ cells, line }: TableRow, width: number, fileName: string): void {
  if (cells.length <= width) return;
  throw fileError(
    fileName,
    line,
    `This row has ${cells.length} values, but the table has ${width} columns. ` +
      "Numbers with decimal commas need semicolons or tabs between them.",
  );
}

/** Between blanks an empty cell leaves no trace, and those after it would move to other columns. */
export function checkNoGaps(
  { cells, line }: TableRow,
  { header, separator, fileName }: FractureRows,
): void {
  if (separator !== " " || !header || cells.length >= header.cells.length) return;
  throw fileError(
    fileName,
    line,
    `This row has ${cells.length} values for the header's ${header.cells.length} words, and blanks do not show which is missing. ` +
      "Write NA for an empty value and names without blanks, or separate the columns with commas.",
  );
}

/** Tells of rows that are left out as comments, but might have a first cell such as "#12". */
export function noteCommentedRows(
  all: Table,
  { header }: FractureRows,
  notify: (message: string) => void,
): void {
  if (!header || coordinateOf(header.cells[0])) return;
  const hidden = all.rows.filter(
    (row) => row.isComment && row.line > header.line && row.cells.filter(isNumber).length >= 2,
  );
  if (hidden.length === 0) return;
  notify(
    `Left out ${counted(hidden.length, "row")} of numbers with a comment sign in front, first line ${hidden[0].line}. If it is part of a label, remove it.`,
  );
}

function numberCell(row: TableRow, column: number, fileName: string) {
  const [text = "", line] = [row.cells.at(column), row.line];
  if (isNumber(text)) return { text, line };
  const found = text === "" ? "is empty" : `holds ${quote(text)}`;
  const advice = looksLikeData(row) ? "" : " If this line is a remark, start it with #.";
  throw fileError(fileName, line, `Column ${column + 1} ${found} instead of a number.${advice}`);
}

/** The position of the header, or -1. */
function findHeader(rows: readonly TableRow[]): number {
  const opening = rows.findIndex(
    (row) => !row.isComment && (isHeader(row) || row.cells.filter(isNumber).length >= 3),
  );
  if (opening >= 0 && isHeader(rows[opening])) return opening;
  // A comment that only mentions x and y is no header: it has to be as wide as the data.
  const first = rows.findIndex((row) => !row.isComment && looksLikeData(row));
  return rows.findLastIndex(
    (row, i) => i < first && row.cells.length === rows[first].cells.length && isHeader(row),
  );
}

/** Errs towards data, so that a mistyped first row is reported instead of skipped as a title. */
function looksLikeData({ cells }: TableRow): boolean {
  if (cells.filter(isNumber).length >= 2) return true;
  const parts = cells.join(" ").split(/[\s,;|]+/);
  const numbers = parts.filter(isNumber).length;
  return numbers >= 3 && numbers >= parts.length - 1;
}
