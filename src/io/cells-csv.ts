import type { Grid, MixedDimensionalGrid } from "../grids/index.js";
import type { CellField } from "./cell-field.js";
import { MAX_DECIMAL_LENGTH, writeDecimal } from "./decimal-writer.js";

/** The fields that cells.csv may hold, in the order of its columns. */
const FIELD_COLUMNS = [
  "pressure",
  "temperature",
  "ux",
  "uy",
  "uz",
  "opening",
  "slip",
  "concentration",
];
const GEOMETRY_COLUMNS = ["dim", "x", "y", "z", "volume"];
const ROWS_PER_CHUNK = 8192;
const [COMMA, NEWLINE] = [...",\n"].map((sign) => sign.charCodeAt(0));

/** The content of cells.csv, a row per cell, in chunks that need not all be in memory at once. */
export function* encodeCellsCsv(
  mdg: MixedDimensionalGrid,
  fields: readonly CellField[],
): Generator<Uint8Array> {
  const columns = FIELD_COLUMNS.flatMap((name) =>
    fields.filter((field) => field.name === name && field.components === 1 && !field.wells),
  );
  const names = [...GEOMETRY_COLUMNS, ...columns.map(({ name }) => name)];
  yield new TextEncoder().encode(`${names.join(",")}\n`);
  const buffer = new Uint8Array(ROWS_PER_CHUNK * names.length * (MAX_DECIMAL_LENGTH + 1));
  for (const grid of mdg.grids) {
    const values = columns.map((field) => field.values.subarray(mdg.firstCellOf(grid)));
    for (let first = 0; first < grid.cellCount; first += ROWS_PER_CHUNK) {
      const end = Math.min(first + ROWS_PER_CHUNK, grid.cellCount);
      yield buffer.slice(0, writeRows(grid, values, first, end, buffer));
    }
  }
}

/** Returns the number of bytes written. */
function writeRows(
  { dim, cellCentres, cellVolumes }: Grid,
  columns: readonly Float64Array[],
  first: number,
  end: number,
  out: Uint8Array,
): number {
  let at = 0;
  for (let cell = first; cell < end; cell++) {
    at = writeDecimal(dim, out, at);
    for (let axis = 0; axis < 3; axis++) {
      out[at++] = COMMA;
      at = writeDecimal(cellCentres[3 * cell + axis], out, at);
    }
    out[at++] = COMMA;
    at = writeDecimal(cellVolumes[cell], out, at);
    for (const values of columns) {
      out[at++] = COMMA;
      if (!Number.isNaN(values[cell])) at = writeDecimal(values[cell], out, at);
    }
    out[at++] = NEWLINE;
  }
  return at;
}
