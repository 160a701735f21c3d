import { type Notify } from "../../surfaces/gridding/index.js";
import { counted } from "../../support/index.js";
import { type DecimalMark, isNumber, type TableCell } from "../table-numbers.js";
import { COMMENT_SIGN, detectSeparator, splitRow } from "../table.js";
import { fileError, quote } from "../text.js";
import { isMissingMark, RowReader } from "./row-reader.js";

/** Rows of numbers below any titles. Unlike a `Table`, it keeps no text for each cell. */
export interface NumberTable {
  readonly width: number;
  /** Row after row. NaN stands for a missing value, and for text. */
  readonly values: Float64Array;
  /** The line of each row. */
  readonly lines: readonly number[];
  /** The lines above the first row, without comment signs. */
  readonly titles: readonly string[];
  readonly separator: string;
  /** The empty columns that were dropped on the left. */
  readonly margin: number;
  /** By column, the first cell that is neither a number nor missing. */
  readonly words: ReadonlyMap<number, TableCell>;
}

interface Row {
  readonly line: number;
  readonly start: number;
  /** The cells up to the last that is not empty, and all of them. */
  readonly filled: number;
  readonly cells: number;
}

const [SAMPLE_LINES, SAMPLE_LENGTH] = [200, 400];

/** Reads delimited text of millions of numbers. */
export function parseNumberTable(
  text: string,
  fileName: string,
  notify: Notify,
  decimal?: DecimalMark,
): NumberTable {
  const lines = text.split("\n");
  const separator = detectSeparator(sampleOf(lines));
  const first = lines.findIndex((line) => !COMMENT_SIGN.test(line) && isData(line, separator));
  if (first < 0) throw fileError(fileName, undefined, "There are no rows of numbers.");
  const titles = lines.slice(0, first).map((line) => line.replace(COMMENT_SIGN, "").trim());
  const reader = new RowReader(lines, first, separator, fileName, decimal);
  const rows: Row[] = [];
  const [emptyRows, remarks]: number[][] = [[], []];
  for (let i = first; i < lines.length; i++) {
    const [line, start] = [lines[i], reader.count];
    if (!reader.readPlain(line)) {
      if (line.trim() === "" || COMMENT_SIGN.test(line)) continue;
      if (!isData(line, separator)) {
        if (splitRow(line, separator).length === 0) emptyRows.push(i + 1);
        else if (!titles.includes(line.trim())) remarks.push(i + 1);
        continue;
      }
      reader.readAny(line, i + 1);
    }
    const filled = reader.count - start;
    if (filled === 0) {
      if (line.trim() !== "") emptyRows.push(i + 1);
    } else rows.push({ line: i + 1, start, filled, cells: reader.cellsInRow });
  }
  if (rows.length === 0) throw fileError(fileName, undefined, "There are no rows of numbers.");
  const last = rows[rows.length - 1].line;
  const stray = remarks.find((line) => line < last);
  if (stray !== undefined) {
    throw fileError(
      fileName,
      stray,
      `${quote(lines[stray - 1])} stands among the rows of numbers. Correct it, or start it with #.`,
    );
  }
  if (remarks.length > 0) {
    const ignored = `${counted(remarks.length, "line")} of text below the numbers`;
    notify(`Ignored ${ignored}, from ${quote(lines[remarks[0] - 1])} on line ${remarks[0]}.`);
  }
  const skipped = emptyRows.filter((line) => line < last);
  if (skipped.length > 0) {
    notify(`Skipped ${counted(skipped.length, "row")} of empty cells, from line ${skipped[0]}.`);
  }
  const above = lines[first - 1] ?? "";
  const cellsAbove = COMMENT_SIGN.test(above) ? [] : splitRow(above, separator);
  if (cellsAbove.length === rows[0].filled && cellsAbove.some(isNumber)) {
    notify(`Took line ${first}, ${quote(above)}, as a title and not as a row of values.`);
  }
  if (isSizeLine(rows, reader.values)) rows.shift();
  return { ...rectangleOf(rows, reader, fileName), titles, separator };
}

/** The start of the first lines that hold numbers; a whole row may have thousands. */
function sampleOf(lines: readonly string[]): string[] {
  const sample = [];
  for (const line of lines) {
    if (sample.length === SAMPLE_LINES) break;
    if (/\d/.test(line) && !COMMENT_SIGN.test(line)) sample.push(line.slice(0, SAMPLE_LENGTH));
  }
  return sample;
}

/** Whether most cells are values, so that a row with a slip in it is not taken for a title. */
function isData(line: string, separator: string): boolean {
  const cells = splitRow(line, separator).filter((cell) => cell !== "");
  const values = cells.filter((cell) => isNumber(cell) || isMissingMark(cell));
  if (!cells.some(isNumber))
    return cells.length > 1 && values.length === cells.length && /\w/.test(line);
  return 2 * values.length > cells.length;
}

/** Whether the first row only counts the points, or the rows and columns, of the rest. */
function isSizeLine(rows: readonly Row[], values: Float64Array): boolean {
  if (rows.length < 2 || rows[0].filled >= rows[1].filled) return false;
  const [height, width] = [rows.length - 1, rows[1].filled];
  const stated = values.subarray(0, rows[0].filled).join();
  return [`${height}`, `${height},${width}`, `${width},${height}`].includes(stated);
}

function rectangleOf(rows: readonly Row[], reader: RowReader, fileName: string) {
  const widest = rows.reduce((a, b) => (b.filled > a.filled ? b : a));
  const short = rows.find(({ cells }) => cells < widest.filled);
  if (short) {
    // The odd one out is more likely the row that differs from the middle one.
    const isWideOdd = rows[rows.length >> 1].cells < widest.filled;
    const [odd, usual] = isWideOdd ? [widest, short] : [short, widest];
    throw fileError(
      fileName,
      odd.line,
      `This row has ${counted(odd.filled, "value")}, but line ${usual.line} has ${usual.filled}. All rows need as many; start a title with #.`,
    );
  }
  const { margin } = reader;
  const width = widest.filled - margin;
  const values = new Float64Array(width * rows.length).fill(NaN);
  rows.forEach(({ start, filled }, row) => {
    for (let k = margin; k < filled; k++)
      values[width * row + k - margin] = reader.values[start + k];
  });
  const words = new Map([...reader.words].map(([column, cell]) => [column - margin, cell]));
  return { width, values, lines: rows.map(({ line }) => line), margin, words };
}

/** Refuses text in the columns that are used. */
export function requireNumbers(
  { words }: NumberTable,
  isUsed: (column: number, line: number) => boolean,
  fileName: string,
): void {
  for (const [column, { text, line }] of words) {
    if (!isUsed(column, line)) continue;
    throw fileError(
      fileName,
      line,
      `${quote(text)} is not a number. Write NaN for a missing value.`,
    );
  }
}
