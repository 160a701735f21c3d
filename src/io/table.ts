import Papa from "papaparse";
import { isNumber } from "./table-numbers.js";
import { fileError } from "./text.js";

/** A row that is not blank. Cells are trimmed, and empty ones at its end are left off. */
export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether it began with a comment sign, which is not part of its first cell. */
  readonly isComment: boolean;
}

/** Delimited text, split but not yet interpreted. */
export interface Table {
  /** " " stands for any run of blanks. */
  readonly separator: string;
  readonly rows: readonly TableRow[];
}

const SEPARATORS = ["\t", ";", "|", ",", " "];
const [SAMPLE_LINES, SAMPLE_WIDTH] = [200, 10_000];
// Spreadsheets write errors such as #N/A and #REF! where a value belongs.
export const COMMENT_SIGN = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|\/\/)+/;

/** Splits text into rows and cells at whichever separator it uses, or at the one given. */
export function parseTable(content: string, fileName: string, knownSeparator?: string): Table {
  const lines = content.split("\n");
  const separator = knownSeparator ?? detectSeparator(lines);
  const rows: TableRow[] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = i + 1;
    const isComment = COMMENT_SIGN.test(lines[i]);
    let text = lines[i].replace(COMMENT_SIGN, "");
    while (!isComment && endsInsideQuotes(text, separator)) {
      if (++i === lines.length || i - line > SAMPLE_LINES) {
        throw fileError(fileName, line, "A quotation mark opens here and is never closed.");
      }
      text += ` ${lines[i]}`;
    }
    const cells = splitRow(text, separator);
    if (cells.length > 0) rows.push({ line, cells, isComment });
  }
  return { separator, rows: withoutMargin(rows) };
}

function endsInsideQuotes(text: string, separator: string): boolean {
  if (!text.includes('"')) return false;
  const { errors } = Papa.parse(text, { delimiter: separator });
  return errors.length === 1 && errors[0].code === "MissingQuotes";
}

/** The cells of a line, as in a `TableRow`. */
export function splitRow(text: string, separator: string): string[] {
  const row = separator === " " ? text.trim().replace(/\s+/g, " ") : text;
  const parts = row.includes('"')
    ? Papa.parse<string[]>(row, { delimiter: separator }).data[0]
    : row.split(separator);
  const cells = parts.map((cell) => cell.trim().replace(/^(["'])(.*)\1$/, "$2"));
  const last = cells.length - 1;
  if (last > 0) cells[last] = cells[last].replace(/^([-+.,\deE]+)\s+#.*/, "$1");
  const remark = separator === " " ? cells.indexOf("#") : -1;
  if (remark > 0) cells.length = remark;
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** The separator that leaves the most digits in cells that are numbers. */
export function detectSeparator(lines: readonly string[]): string {
  const sample = lines
    .filter((line) => /\d/.test(line) && !COMMENT_SIGN.test(line))
    .slice(0, SAMPLE_LINES)
    .map((line) => line.slice(0, SAMPLE_WIDTH));
  const scores = SEPARATORS.map((separator) => {
    const numbers = sample.flatMap((line) => splitRow(line, separator).filter(isNumber));
    const digits = numbers.join("").replace(/\D/g, "").length;
    // Blanks also split labels such as "set 2", so they have to win by a wide margin.
    return separator === " " ? 0.6 * digits : digits;
  });
  // A whole line such as "100,200,300" passes for one grouped number; a separator has to occur.
  const occurring = SEPARATORS.map((separator, i) =>
    sample.some((line) => splitRow(line, separator).length > 1) ? scores[i] : -1,
  );
  return SEPARATORS[occurring.indexOf(Math.max(...occurring))];
}

/** Drops the empty columns to the left of a table that did not start in a sheet's first column. */
function withoutMargin(rows: readonly TableRow[]): readonly TableRow[] {
  const margins = rows
    .filter(({ cells, isComment }) => !isComment && cells.length > 1)
    .map(({ cells }) => cells.findIndex((cell) => cell !== ""));
  const margin = margins.reduce((least, next) => Math.min(least, next), margins[0] ?? 0);
  if (margin === 0) return rows;
  return rows.map((row) =>
    row.cells[0] === "" ? { ...row, cells: row.cells.slice(margin) } : row,
  );
}
