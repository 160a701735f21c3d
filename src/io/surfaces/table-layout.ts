import { type Notify, reversed } from "../../surfaces/gridding/index.js";
import { counted } from "../../support/index.js";
import { fileError } from "../text.js";
import { type NumberTable, requireNumbers } from "./number-table.js";
import type { SurfaceFileOptions } from "./options.js";
import { headingsOf, namedColumns } from "./point-columns.js";
import type { RawGrid, RawSurface } from "./raw-surface.js";
import { edgesOf, isCount, type Labels, matrixLabels, pointLabels } from "./table-labels.js";
import { progressionOf, statedLabels } from "./table-labels.js";

/** Three columns of fewer rows are as likely a small matrix. */
const LEAST_POINTS = 10;
/** Scanners add intensity, colour and normals, so a table this narrow and long may be points. */
const [MOST_COLUMNS, ROWS_PER_COLUMN] = [12, 20];
const UNLESS_VALUES = ' If they are values, set the option "labels" to none.';

/** Takes a table as a matrix or as points. */
export function interpretTable(
  table: NumberTable,
  fileName: string,
  options: SurfaceFileOptions,
  notify: Notify,
): RawSurface {
  const { width, values } = table;
  const height = values.length / width;
  const refuse = (message: string) => fileError(fileName, undefined, message);
  const size = `${counted(height, "row")} of ${counted(width, "value")}`;
  const headings = headingsOf(table);
  let layout = options.layout ?? (options.columns || headings.length > 0 ? "points" : undefined);
  const labels = options.labels ? statedLabels(options.labels) : pointLabels(table);
  if (!layout && width - Number(labels.column) === 3 && height >= LEAST_POINTS) {
    notify("Took the three columns as x, y and z. If they are a matrix, set the layout to grid.");
    layout = "points";
  }
  if (!layout && (width === 3 || (width <= MOST_COLUMNS && height > ROWS_PER_COLUMN * width))) {
    throw refuse(
      width < 3
        ? `${size} look like a list or a profile, not a surface. If they are a matrix, set the layout to grid.`
        : `${size} could be a matrix, or points with x, y and z. Set the layout to grid or to points.`,
    );
  }
  if (!layout && height === 3 && width > ROWS_PER_COLUMN * height) {
    notify("Took the three rows as a matrix. If they are x, y and z, write a row for each point.");
  }
  if (layout !== "points") return matrixOf(table, fileName, options, notify);

  const named = options.columns ?? (headings.length > 0 ? namedColumns(headings) : undefined);
  const chosen = named ?? [0, 1, 2].map((axis) => axis + Number(labels.column));
  // Below a header of names, a row of 0, 1 and 2 is a point.
  const row = labels.row && (options.labels !== undefined || headings.length === 0);
  const unused = { row, column: labels.column && !named };
  if (!options.labels && (unused.row || unused.column)) notify(leftOut(unused));
  if (width < 3 || chosen.some((column) => column >= width)) {
    throw refuse(`There are only ${size}, too few for the columns of x, y and z.`);
  }
  if (chosen[2] < 0) {
    const names = headings.map(({ name }) => name).join(", ");
    throw refuse(`It is not clear which of ${names} is the surface. Choose the columns.`);
  }
  requireNumbers(table, (column) => chosen.includes(column), fileName);
  return {
    columns: chosen.map((k) =>
      new Float64Array(height).map((_, j) => values[width * j + k]).subarray(Number(row)),
    ),
    units: chosen.map((column) => headings.at(column)?.unit),
  };
}

/** A matrix, less the labels above it and on its left that spreadsheets, pandas and R write. */
function matrixOf(
  table: NumberTable,
  fileName: string,
  { labels: stated }: SurfaceFileOptions,
  notify: Notify,
): RawGrid {
  const refuse = (message: string) => fileError(fileName, undefined, message);
  const { width, values, lines } = table;
  const labels = stated ? statedLabels(stated) : matrixLabels(table);
  const [firstI, firstJ] = [Number(labels.column), Number(labels.row)];
  const shape = [width - firstI, values.length / width - firstJ] as const;
  if (shape.includes(0)) throw refuse("There are no values beside the labels.");
  requireNumbers(table, (column, line) => column >= firstI && line >= lines[firstJ], fileName);
  const edges = edgesOf(table);
  const [top, left] = [edges.row[0].subarray(firstI), edges.column[0].subarray(firstJ)];
  for (const [edge, own] of [
    ["row", top],
    ["column", left],
  ] as const) {
    if (stated || labels[edge] || own.length < LEAST_POINTS || !isCount(own)) continue;
    notify(
      `The first ${edge} counts up from ${own[0]}, and is read as values. If it is not, set the option "labels".`,
    );
  }
  if (!labels.row && !labels.column) return { values, shape, lines };

  const inner = values.filter((_, k) => k >= width * firstJ && k % width >= firstI);
  const plain = { values: inner, shape, lines: lines.slice(firstJ) };
  const isNumbering = (!labels.row || isCount(top)) && (!labels.column || isCount(left));
  const [x, y] = labels.row && labels.column ? [top, left].map(progressionOf) : [];
  if (x && y && !isNumbering) {
    notify(`Took the first row as x and the first column as y.${stated ? "" : UNLESS_VALUES}`);
    return {
      ...plain,
      values: reversed(inner, shape, x.isFalling, false),
      spacing: [x.step, y.step],
      origin: [x.first, y.first],
      firstRow: y.isFalling ? "north" : "south",
    };
  }
  if (isNumbering && !stated) notify(leftOut(labels));
  if (!isNumbering && stated) {
    notify("The labels are left out. They place the samples only if both x and y step evenly.");
  }
  if (isNumbering || stated) return plain;
  const edge = labels.row ? "row" : "column";
  throw refuse(
    `The first ${edge} steps evenly, unlike the next. Set the option "labels" to ${edge} or both if it holds coordinates, or to none if it holds values.`,
  );
}

function leftOut({ row, column }: Labels): string {
  const edges = row && column ? "row and column" : row ? "row" : "column";
  return `Left out the counting numbers in the first ${edges}.${UNLESS_VALUES}`;
}
