import { type Notify, reversed, stepsOf } from "../../surfaces/gridding/index.js";
import { counted } from "../../support/index.js";
import { fileError } from "../text.js";
import { type NumberTable, requireNumbers } from "./number-table.js";
import type { SurfaceFileOptions } from "./options.js";
import { headingsOf, namedColumns } from "./point-columns.js";
import type { RawGrid, RawSurface } from "./raw-surface.js";

/** Three columns of fewer rows are as likely a small matrix. */
const LEAST_POINTS = 10;
/** Scanners add intensity, colour and normals, so a table this narrow and long may be points. */
const [MOST_COLUMNS, ROWS_PER_COLUMN] = [12, 20];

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
  if (!layout && width === 3 && height >= LEAST_POINTS) {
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
  if (layout !== "points") return matrixOf(table, fileName, notify);

  const chosen = options.columns ?? (headings.length > 0 ? namedColumns(headings) : [0, 1, 2]);
  if (width < 3 || chosen.some((column) => column >= width)) {
    throw refuse(`There are only ${size}, too few for the columns of x, y and z.`);
  }
  if (chosen[2] < 0) {
    const names = headings.map(({ name }) => name).join(", ");
    throw refuse(`It is not clear which of ${names} is the surface. Choose the columns.`);
  }
  requireNumbers(table, (column) => chosen.includes(column), fileName);
  return {
    columns: chosen.map((k) => new Float64Array(height).map((_, row) => values[width * row + k])),
    units: chosen.map((column) => headings.at(column)?.unit),
  };
}

/** A matrix, or one with x above it and y on its left, as spreadsheets and pandas write them. */
function matrixOf(table: NumberTable, fileName: string, notify: Notify): RawGrid {
  const { width, values, lines } = table;
  const height = values.length / width;
  const top = values.subarray(0, width);
  const left = new Float64Array(height).map((_, row) => values[width * row]);
  const [x, y] = [top, left].map((labels) => progressionOf(labels.subarray(1)));
  // The edges of a plane step evenly too, but so does its whole second row.
  const isPlane = progressionOf(values.subarray(width, 2 * width)) !== undefined;
  if (!Number.isNaN(values[0]) || !x || !y || isPlane) {
    requireNumbers(table, () => true, fileName);
    const isCount = (labels: Float64Array) =>
      labels.length >= 8 && labels.every((label, k) => label === k + Number(labels[0] === 1));
    for (const [name, labels] of [
      ["row", top],
      ["column", left],
    ] as const) {
      if (!isCount(labels)) continue;
      notify(
        `The first ${name} counts up from ${labels[0]}, and is read as values. Remove it if it holds labels.`,
      );
    }
    return { values, shape: [width, height], lines };
  }
  requireNumbers(table, (column, line) => column > 0 || line > lines[0], fileName);
  notify("Took the first row as x and the first column as y.");
  const shape = [width - 1, height - 1] as const;
  const inner = values.filter((_, k) => k >= width && k % width > 0);
  return {
    values: reversed(inner, shape, x.isFalling, false),
    shape,
    lines: lines.slice(1),
    spacing: [x.step, y.step],
    origin: [x.first, y.first],
    firstRow: y.isFalling ? "north" : "south",
  };
}

/** The steps of three or more labels that rise or fall evenly. */
function progressionOf(labels: Float64Array) {
  const steps = labels.length >= 3 ? stepsOf(labels) : undefined;
  const isFalling = labels[1] < labels[0];
  const isSteady = labels.every(
    (label, k) => k === 0 || (isFalling ? label < labels[k - 1] : label > labels[k - 1]),
  );
  return steps?.count === labels.length && isSteady ? { ...steps, isFalling } : undefined;
}
