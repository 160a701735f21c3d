import { stepsOf } from "../../surfaces/gridding/index.js";
import type { NumberTable } from "./number-table.js";
import type { SurfaceFileOptions } from "./options.js";

/** Fewer values than this may step evenly by chance, unless an empty corner marks them. */
const LEAST_LABELS = 6;

/** Whether the first row and the first column of a table name the others. */
export interface Labels {
  readonly row: boolean;
  readonly column: boolean;
}

/** The first row of a table, or its first column, and the line of values beside it. */
export function edgesOf({ width, values }: NumberTable) {
  const row = (j: number) => values.subarray(width * j, width * (j + 1));
  const column = (i: number) =>
    new Float64Array(i < width ? values.length / width : 0).map((_, j) => values[width * j + i]);
  return { row: [row(0), row(1)], column: [column(0), column(1)] };
}

export function statedLabels(labels: NonNullable<SurfaceFileOptions["labels"]>): Labels {
  const has = (edge: string) => labels === edge || labels === "both";
  return { row: has("row"), column: has("column") };
}

/** The labels around a matrix: edges that step evenly, where the values beside them do not. */
export function matrixLabels(table: NumberTable): Labels {
  const edges = edgesOf(table);
  const [top, left] = [edges.row, edges.column].map(([edge]) => progressionOf(edge.subarray(1)));
  // The edges of a plane step evenly too, but so does its whole second row.
  if (Number.isNaN(table.values[0]) && top && left && !progressionOf(edges.row[1])) {
    return { row: true, column: true };
  }
  const [row, column] = [edges.row, edges.column].map(
    ([edge, beside]) =>
      edge.length >= LEAST_LABELS &&
      beside.length > 0 &&
      progressionOf(edge.subarray(1)) !== undefined &&
      progressionOf(beside.subarray(1)) === undefined,
  );
  return { row, column };
}

/** The numbers that pandas and R put above the columns of points, and beside their rows. */
export function pointLabels(table: NumberTable): Labels {
  const { row, column } = edgesOf(table);
  const isHeader = (names: Float64Array) => names.length >= 3 && names[0] === 0 && isCount(names);
  if (Number.isNaN(row[0][0]) && isHeader(row[0].subarray(1))) return { row: true, column: true };
  const hasHeader = isHeader(row[0]);
  const index = column[0].subarray(Number(hasHeader));
  return {
    row: hasHeader,
    column: table.width > 3 && index.length >= LEAST_LABELS && isCount(index),
  };
}

/** Whether labels count up from 0 or 1, and so say nothing of where the samples lie. */
export function isCount(labels: Float64Array): boolean {
  return labels.every((label, k) => label === k + Number(labels[0] === 1));
}

/** The steps of three or more labels that rise or fall evenly. */
export function progressionOf(labels: Float64Array) {
  const isFalling = labels[1] < labels[0];
  const isSteady = labels.every(
    (label, k) => k === 0 || (isFalling ? label < labels[k - 1] : label > labels[k - 1]),
  );
  const steps = isSteady && labels.length >= 3 ? stepsOf(labels) : undefined;
  return steps?.count === labels.length ? { ...steps, isFalling } : undefined;
}
