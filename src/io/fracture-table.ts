import { LineFracture } from "../fracs/index.js";
import {
  columnsByName,
  columnsByPosition,
  type FractureColumns,
  HEADER_ADVICE,
  isHeader,
  isUnitRow,
} from "./fracture-columns.js";
import { isNumber, readNumbers } from "./table-numbers.js";
import type { Table, TableRow } from "./table.js";
import { blamingLine, fileError, quote } from "./text.js";

const TOTAL_LABEL = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/**
 * Reads 2D fractures, in the file's order, from a table with a segment per row (`x0,y0,x1,y1`,
 * optionally after an id) or a vertex per row (`id,x,y`). The header is optional.
 */
export function readLineTable(
  { separator, rows: allRows }: Table,
  fileName: string,
): LineFracture[] {
  const { rows, columns } = findData(allRows, fileName);
  const cells = rows.flatMap((row) => coordinateCells(row, columns, fileName));
  rejectElevations(rows, columns, fileName);
  const values = readNumbers(cells, separator, fileName);
  const vertices = Array.from({ length: values.length / 2 }, (_, i) =>
    values.slice(2 * i, 2 * i + 2),
  );

  const fracture = (points: number[][], id: string | undefined, line: number) =>
    blamingLine(
      fileName,
      line,
      () => new LineFracture(points, { name: `${id ? `id ${id}, ` : ""}line ${line}` }),
    );
  if (columns.coordinates.length === 4) {
    return rows.map(({ cells, line }, i) =>
      fracture(vertices.slice(2 * i, 2 * i + 2), cells[columns.ids[0]], line),
    );
  }
  const { column, starts } = findPolylines(rows, columns.ids, fileName);
  return starts.map((start, i) =>
    fracture(vertices.slice(start, starts[i + 1]), rows[start].cells[column], rows[start].line),
  );
}

/** Separates titles, comments and the header from the rows of data. */
function findData(
  allRows: readonly TableRow[],
  fileName: string,
): { rows: TableRow[]; columns: FractureColumns } {
  const headerAt = findHeader(allRows);
  const below = allRows.slice(headerAt + 1).filter((row) => !row.isComment);
  const first = below.findIndex((row) => (headerAt < 0 ? looksLikeData(row) : !isUnitRow(row)));
  if (first < 0) {
    throw fileError(fileName, undefined, `There are no rows of coordinates. ${HEADER_ADVICE}`);
  }
  const [skipped, rows] = [below.slice(0, first), below.slice(first)];
  const total = rows.find(({ cells }) => TOTAL_LABEL.test(cells[0]));
  if (total) throw fileError(fileName, total.line, "A row of totals is no fracture. Remove it.");
  if (headerAt >= 0) {
    const header = allRows[headerAt];
    return {
      // Files joined end to end repeat their header.
      rows: rows.filter(({ cells }) => cells.join() !== header.cells.join()),
      columns: columnsByName(header, skipped, fileName),
    };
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
  return { rows, columns: columnsByPosition(rows, fileName) };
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

function coordinateCells(
  { cells, line }: TableRow,
  { coordinates, width }: FractureColumns,
  fileName: string,
) {
  if (cells.length > width) {
    throw fileError(
      fileName,
      line,
      `This row has ${cells.length} values, but the table has ${width} columns. ` +
        "Numbers with decimal commas need semicolons or tabs between them.",
    );
  }
  return coordinates.map((column) => {
    const text = cells[column] ?? "";
    if (isNumber(text)) return { text, line };
    const found = text === "" ? "is empty" : `holds ${quote(text)}`;
    const advice = looksLikeData({ cells, line, isComment: false })
      ? ""
      : " If this line is a remark, start it with #.";
    throw fileError(fileName, line, `Column ${column + 1} ${found} instead of a number.${advice}`);
  });
}

function rejectElevations(
  rows: readonly TableRow[],
  { elevations }: FractureColumns,
  fileName: string,
): void {
  const level = rows[0].cells[elevations[0]];
  const off = rows.find(({ cells }) => elevations.some((column) => cells[column] !== level));
  if (off) {
    throw fileError(
      fileName,
      off.line,
      "z varies, but fractures are read in 2D. Remove the z columns to use the map view.",
    );
  }
}

/** The id column that groups vertices into polylines, and the first row of each. */
function findPolylines(rows: readonly TableRow[], ids: readonly number[], fileName: string) {
  const groupings = ids.map((column) => ({
    column,
    starts: rows.flatMap(({ cells }, i) => (cells[column] === rows[i - 1]?.cells[column] ? [] : i)),
  }));
  // A column that differs on every row numbers the vertices, not the fractures.
  const grouping = groupings.filter(({ starts }) => starts.length < rows.length);
  const chosen = grouping.at(0) ?? groupings.at(0);
  if (!chosen || grouping.some(({ starts }) => starts.join() !== chosen.starts.join())) {
    const cause = chosen ? "Several columns could be" : "No column is";
    throw fileError(
      fileName,
      undefined,
      `${cause} the id that says which fracture a vertex belongs to. Keep one, named "id".`,
    );
  }
  const firstLines = new Map<string, number>();
  chosen.starts.forEach((start, i) => {
    const { cells, line } = rows[start];
    const id = cells[chosen.column] ?? "";
    const refuse = (message: string) => fileError(fileName, line, message);
    if (id === "") throw refuse("The id is empty. Repeat it on every row of a fracture.");
    if (firstLines.has(id)) {
      throw refuse(
        `Fracture ${id} began on line ${firstLines.get(id)} and other rows came between. ` +
          "Keep the rows of a fracture together, and give each fracture its own id.",
      );
    }
    if ((chosen.starts[i + 1] ?? rows.length) - start < 2) {
      throw refuse(
        `Fracture ${id} has only one vertex. Rows are read as id, x, y, and a fracture needs ` +
          "two or more in a row with the same id.",
      );
    }
    firstLines.set(id, line);
  });
  return chosen;
}
