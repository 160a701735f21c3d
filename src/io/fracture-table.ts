import { LineFracture, PlaneFracture, type FractureOptions } from "../fracs/index.js";
import { columnsByName, columnsByPosition, type FractureColumns } from "./fracture-columns.js";
import { otherColumns } from "./fracture-other-columns.js";
import {
  asPoints,
  checkNoGaps,
  checkWidth,
  numbersIn,
  rowName,
  type FractureRows,
} from "./fracture-rows.js";
import { groupVertexRows } from "./fracture-vertex-rows.js";
import { withTwoEnds } from "./maps/traces.js";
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
    checkNoGaps(row, table);
    return chosen;
  });
}

/** The vertices of consecutive rows with the same id. */
function outlinesOf(table: FractureRows, columns: FractureColumns, vertices: number[][]) {
  return groupVertexRows(table, columns).map(({ id, start, rows }) => ({
    points: withTwoEnds(vertices.slice(start, start + rows.length)),
    id,
    rows,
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
