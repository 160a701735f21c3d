import { PlaneFracture } from "../fracs/index.js";
import { Domain } from "../geometry/index.js";
import { isNumber, readNumbers } from "./table-numbers.js";
import type { Table } from "./table.js";
import { blamingLine } from "./text.js";

/** Reads a polygon per row as x, y, z triples, after a row with a box's corners if there is one. */
export function readPolygonRows({ rows: allRows, separator }: Table, fileName: string) {
  const rows = allRows.filter((row) => !row.isComment);
  const hasBox = rows[0]?.cells.length === 6;
  const polygons = rows.slice(hasBox ? 1 : 0);
  if (polygons.length === 0 || !rows.every(({ cells }) => cells.every(isNumber))) return undefined;
  if (!polygons.every(({ cells }) => cells.length >= 9 && cells.length % 3 === 0)) return undefined;
  const triples = rows.map(({ cells, line }) => {
    const values = readNumbers(
      cells.map((text) => ({ text, line })),
      separator,
      fileName,
    );
    return Array.from({ length: values.length / 3 }, (_, i) => values.slice(3 * i, 3 * i + 3));
  });
  const box = hasBox ? triples.shift() : undefined;
  return {
    domain: box && blamingLine(fileName, rows[0].line, () => Domain.box(box[0], box[1])),
    fractures: polygons.map(({ line }, i) =>
      blamingLine(fileName, line, () => new PlaneFracture(triples[i], { name: `line ${line}` })),
    ),
  };
}
