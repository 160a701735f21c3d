import type { LineFracture } from "../fracs/index.js";
import { HEADER_ADVICE, SAY_POLYLINES } from "./fracture-columns.js";
import type { Reading } from "./fracture-options.js";
import { asPoints, numbersIn, rowName, type FractureRows } from "./fracture-rows.js";
import { linesOf } from "./maps/traces.js";
import type { TableRow } from "./table.js";
import { fileError } from "./text.js";

/**
 * Whether a table without a header has a polyline a row, as FracPaQ's do. Only rows of several
 * lengths show that: those of one length could be segments with properties. Refuses rows of several
 * lengths that have another likely reading.
 */
export function arePolylineRows({ rows, separator, fileName }: FractureRows): boolean {
  const widths = rows.map(widthOf);
  const share = (holds: (width: number) => boolean) => widths.filter(holds).length / rows.length;
  const pairs = new Set(widths.filter((width) => width >= 4 && width % 2 === 0));
  if (pairs.size < 2 || share((width) => width % 2 === 0) < 0.75) return false;
  // Rows of 6, 12 or 18 values are also a box and polygons, and a few others may be slips.
  if (share((width) => width % 3 === 0) >= 0.75 && share((width) => width >= 9) >= 0.5)
    return false;
  const first = rows.map(({ cells }) => Number(cells[0]));
  const startWithIds = first.every((id, i) => Number.isInteger(id) && id === first[0] + i);
  // Commas between decimal commas also give rows of several lengths.
  const couldBeSplit =
    separator === "," && rows.every(({ cells }) => cells.every((cell) => !cell.includes(".")));
  if (!(startWithIds && rows.length > 2) && !couldBeSplit) return true;
  const other = couldBeSplit ? "hold numbers with decimal commas" : "start with ids";
  throw fileError(
    fileName,
    rows[0].line,
    `These rows could be polylines, or ${other}. ${SAY_POLYLINES} ${HEADER_ADVICE}`,
  );
}

/** Reads a polyline a row, as x, y pairs. */
export function readPolylineRows(table: FractureRows, reading: Reading): LineFracture[] {
  const values = numbersIn(table, (row) => Array.from({ length: widthOf(row) }, (_, at) => at));
  const traces = table.rows.map(({ line }, i) => {
    const row = values[i];
    const refuse = (message: string) => fileError(table.fileName, line, message);
    if (row.length % 2 !== 0) {
      throw refuse(`This row has ${row.length} values, which are not pairs of x and y.`);
    }
    return { points: asPoints(row, 2), name: rowName(undefined, line) };
  });
  return linesOf(traces, reading);
}

/** MATLAB pads rows with NaN. */
function widthOf({ cells }: TableRow): number {
  return cells.findLastIndex((cell) => !/^nan$/i.test(cell)) + 1;
}
