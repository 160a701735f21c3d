import { numbersIn } from "../fracture-rows.js";
import { isNumber } from "../table-numbers.js";
import { parseTable } from "../table.js";
import { decodeText, fileError } from "../text.js";

/** A file that has been read, with its path for messages. */
export interface NamedFile {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** The values on a line of a file. */
export interface NumberRow {
  readonly line: number;
  readonly values: readonly number[];
}

/**
 * The rows below any titles, each with a value for each of `columns`. A header that names all of
 * those gives their order, and may name others.
 */
export function numberRows({ path, content }: NamedFile, columns: readonly string[]): NumberRow[] {
  const width = columns.length;
  const separator = width === 1 ? " " : undefined;
  const table = parseTable(decodeText(content, path), path, separator);
  const start = table.rows.findIndex(
    ({ cells, isComment }) => !isComment && 2 * cells.filter(isNumber).length >= cells.length,
  );
  if (start < 0) return [];
  const header = table.rows
    .slice(0, start)
    .map(({ cells }) => cells.map((cell) => cell.toLowerCase()))
    .findLast(
      (names) =>
        [width, table.rows[start].cells.length].includes(names.length) &&
        columns.every((name) => names.includes(name)),
    );
  const rows = table.rows.slice(start).filter(({ isComment }) => !isComment);
  const misfit = rows.find(({ cells }) => cells.length !== (header?.length ?? width));
  if (misfit) {
    const expected = `${header?.length ?? width} (${(header ?? columns).join(" ")})`;
    throw fileError(
      path,
      misfit.line,
      `This row has ${misfit.cells.length} values, not ${expected}.`,
    );
  }
  const order = columns.map((name, i) => header?.indexOf(name) ?? i);
  const data = { fileName: path, separator: table.separator, header: undefined, units: [], rows };
  return numbersIn(data, () => order).map((values, i) => ({ line: rows[i].line, values }));
}
