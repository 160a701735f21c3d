import { LineFracture } from "../fracs/index.js";
import { InputError } from "../support/index.js";
import {
  columnsByName,
  columnsByPosition,
  type FractureColumns,
  HEADER_ADVICE,
  isHeader,
} from "./fracture-columns.js";
import { isNumber, readNumbers } from "./table-numbers.js";
import { parseTable, type TableRow } from "./table.js";
import { fileError, quote } from "./text.js";

/**
 * Reads 2D fractures, in the file's order, from a table with a segment per row (`x0,y0,x1,y1`,
 * optionally after an id) or a vertex per row (`id,x,y`). The header is optional.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractures(content: Uint8Array | string, fileName: string): LineFracture[] {
  const { separator, rows: allRows } = parseTable(content, fileName);
  const { rows, columns } = findData(allRows, fileName);
  const cells = rows.flatMap((row) => coordinateCells(row, columns, fileName));
  rejectElevations(rows, columns, fileName);
  const values = readNumbers(cells, separator, fileName);
  const vertices = Array.from({ length: values.length / 2 }, (_, i) =>
    values.slice(2 * i, 2 * i + 2),
  );

  const fracture = (points: number[][], id: string | undefined, line: number) => {
    try {
      return new LineFracture(points, { name: `${id ? `id ${id}, ` : ""}line ${line}` });
    } catch (error) {
      throw error instanceof InputError ? fileError(fileName, line, error.message) : error;
    }
  };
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
  const first = firstDataRow(allRows);
  if (first < 0) {
    throw fileError(fileName, undefined, `There are no rows of coordinates. ${HEADER_ADVICE}`);
  }
  const above = allRows.slice(0, first);
  const rows = allRows.slice(first).filter((row) => !row.isComment);
  const width = rows[0].cells.length;
  // A comment that only mentions x and y is no header.
  const headerAt = above.findLastIndex(
    (row) => isHeader(row) && (!row.isComment || row.cells.length === width),
  );
  if (headerAt >= 0) {
    const header = above[headerAt];
    const text = header.cells.join();
    return {
      rows: rows.filter(({ cells }) => cells.join() !== text),
      columns: columnsByName(header, above.slice(headerAt + 1), fileName),
    };
  }
  const unknown = above.findLast((row) => !row.isComment && row.cells.length >= Math.min(width, 3));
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

function firstDataRow(rows: readonly TableRow[]): number {
  const opening = rows.findIndex(
    (row) => !row.isComment && (isHeader(row) || row.cells.filter(isNumber).length >= 3),
  );
  // Above a header, a line with a number or two in it is still a title.
  const from = opening >= 0 && isHeader(rows[opening]) ? opening : 0;
  return rows.findIndex((row, i) => i >= from && !row.isComment && looksLikeData(row));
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
