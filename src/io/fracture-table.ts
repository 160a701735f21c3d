import { LineFracture, PlaneFracture, type FractureOptions } from "../fracs/index.js";
import { columnsByName, columnsByPosition, type FractureColumns } from "./fracture-columns.js";
import { otherColumns } from "./fracture-other-columns.js";
import { asPoints, checkWidth, numbersIn, rowName, type FractureRows } from "./fracture-rows.js";
import type { TableRow } from "./table.js";
import { blamingLine, fileError } from "./text.js";

/**
 * Reads 2D fractures from a table with a segment per row (`x0,y0,x1,y1`, optionally after an id)
 * or a vertex per row (`id,x,y`). The header is optional.
 */
export function readLineTable(table: FractureRows, layout?: string): LineFracture[] {
  const { header, units, rows, fileName, scale } = table;
  const columns = header
    ? columnsByName(header, units, fileName, scale)
    : columnsByPosition(rows, fileName, layout === "segments");
  const found = columns.coordinates.length === 4 ? "segments" : "vertices";
  if (layout !== undefined && layout !== found) {
    const message = `"layout" is "${layout}", but these columns are those of "${found}".`;
    throw fileError(fileName, (header ?? rows[0]).line, message);
  }
  const values = coordinatesIn(table, columns, columns.coordinates);
  rejectElevations(rows, columns, fileName);
  const outlines =
    found === "segments"
      ? rows.map((row, i) => ({
          points: asPoints(values[i], 2),
          id: row.cells[columns.ids[0]],
          rows: [row],
        }))
      : outlinesOf(table, columns, values);
  return fracturesOf(LineFracture, outlines, table, columns);
}

/** Reads polygons from a table with a vertex per row, if its header names an id, x, y and z. */
export function readVertexTable(table: FractureRows): PlaneFracture[] | undefined {
  const { header, units, fileName, scale } = table;
  const columns = header && columnsByName(header, units, fileName, scale);
  if (columns?.coordinates.length !== 2 || columns.elevations.length !== 1) return undefined;
  const values = coordinatesIn(table, columns, [...columns.coordinates, ...columns.elevations]);
  return fracturesOf(PlaneFracture, outlinesOf(table, columns, values), table, columns);
}

function fracturesOf<Shape>(
  Kind: new (points: number[][], options: FractureOptions) => Shape,
  outlines: readonly { points: number[][]; id: string | undefined; rows: readonly TableRow[] }[],
  table: FractureRows,
  { coordinates, elevations }: FractureColumns,
): Shape[] {
  const columnsIn = otherColumns(table, [...coordinates, ...elevations]);
  return outlines.map(({ points, id, rows }) => {
    const [{ line }] = rows;
    const options = { name: rowName(id, line), columns: columnsIn(rows) };
    return blamingLine(table.fileName, line, () => new Kind(points, options));
  });
}

function coordinatesIn(table: FractureRows, { width }: FractureColumns, chosen: readonly number[]) {
  return numbersIn(table, (row) => {
    checkWidth(row, width, table.fileName);
    return chosen;
  });
}

/** The vertices of consecutive rows with the same id. */
function outlinesOf(
  { rows, fileName }: FractureRows,
  { ids }: FractureColumns,
  vertices: number[][],
) {
  const { column, starts } = findPolylines(rows, ids, fileName);
  return starts.map((start, i) => ({
    points: vertices.slice(start, starts[i + 1]),
    id: rows[start].cells[column],
    rows: rows.slice(start, starts[i + 1]),
  }));
}

function rejectElevations(
  rows: readonly TableRow[],
  { elevations }: FractureColumns,
  fileName: string,
): void {
  const level = rows[0].cells[elevations[0]];
  const off = rows.find(({ cells }) => elevations.some((column) => cells[column] !== level));
  if (!off) return;
  const polygons =
    elevations.length === 1
      ? " If these are the corners of polygons, give a 3D domain or { dim: 3 }."
      : "";
  throw fileError(
    fileName,
    off.line,
    `z varies, but fractures are read in 2D. Remove the z columns to use the map view.${polygons}`,
  );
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
