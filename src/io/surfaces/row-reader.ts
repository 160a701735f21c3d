import { decimalMarkOf, isNumber, isNumberWith, valueOf } from "../table-numbers.js";
import type { DecimalMark, TableCell } from "../table-numbers.js";
import { COMMENT_SIGN, splitRow } from "../table.js";
import { fileError, quote } from "../text.js";

const MISSING = /^(?:[-+]?nan|#?n\/?a|null|none|no[ _]?data|missing|-{1,3}|\*+|\?)$/i;

/** Whether a cell says that nothing was measured. */
export function isMissingMark(text: string): boolean {
  return MISSING.test(text);
}

/** Gathers the values of rows, less the empty cells at their ends, in one array. */
export class RowReader {
  values = new Float64Array(1024);
  count = 0;
  /** The cells of the last row read, the empty ones at its end included. */
  cellsInRow = 0;
  /** The fewest empty cells that a row has started with. */
  margin = Infinity;
  /** By column, the first cell that is neither a number nor missing. */
  readonly words = new Map<number, TableCell>();
  readonly #decimal: DecimalMark;
  /** The cell that shows which decimal mark the file has. */
  readonly #witness: TableCell[];
  readonly #plainLine: RegExp;

  constructor(
    lines: readonly string[],
    first: number,
    private readonly separator: string,
    private readonly fileName: string,
    stated?: DecimalMark,
  ) {
    this.#witness = stated ? [] : decimalWitness(lines, first, separator);
    this.#decimal = stated ?? markShownBy(this.#witness, separator, fileName);
    this.#plainLine = new RegExp(`^[-+\\deE \\t${this.#decimal}${separator}]*$`);
  }

  /** Reads a line of nothing but ordinary numbers, quickly. Any other is left alone. */
  readPlain(line: string): boolean {
    const { separator } = this;
    if (!this.#plainLine.test(line) || this.#decimal === separator) return false;
    const pointed = this.#decimal === "." ? line : line.replaceAll(",", ".");
    const cells = separator === " " ? pointed.trim().split(/[ \t]+/) : pointed.split(separator);
    this.cellsInRow = cells.length;
    while (cells.at(-1)?.trim() === "") cells.pop();
    this.#reserve(cells.length);
    for (let k = 0; k < cells.length; k++) {
      const value = Number(cells[k]);
      if (!Number.isFinite(value) || (value === 0 && cells[k].trim() === "")) return false;
      this.values[this.count + k] = value;
    }
    this.count += cells.length;
    if (cells.length > 0) this.margin = 0;
    return true;
  }

  /** Reads a line that may have quotes, remarks, text and missing values. */
  readAny(text: string, line: number): void {
    const { separator } = this;
    const cells = splitRow(text, separator);
    const ending =
      separator === " " ? [] : text.slice(lastValueEnd(text, separator)).split(separator);
    this.cellsInRow = cells.length + Math.max(ending.length - 1, 0);
    this.margin = Math.min(
      this.margin,
      cells.findIndex((cell) => cell !== ""),
    );
    this.#reserve(cells.length);
    cells.forEach(
      (cell, column) => (this.values[this.count++] = this.#valueOf(cell, line, column)),
    );
  }

  #valueOf(text: string, line: number, column: number): number {
    if (isNumberWith(text, this.#decimal)) {
      const value = valueOf(text, this.#decimal);
      if (Number.isFinite(value)) return value;
      throw fileError(this.fileName, line, `${quote(text)} is too large.`);
    }
    // A number with the other decimal mark is refused here.
    if (isNumber(text)) {
      decimalMarkOf([...this.#witness, { text, line }], this.separator, this.fileName);
      const other = this.#decimal === "." ? "comma" : "point";
      throw fileError(
        this.fileName,
        line,
        `${quote(text)} has a decimal ${other}. Correct it, or the option "decimalMark".`,
      );
    }
    if (text !== "" && !isMissingMark(text) && !this.words.has(column)) {
      this.words.set(column, { text, line });
    }
    return NaN;
  }

  #reserve(more: number): void {
    if (this.count + more <= this.values.length) return;
    const larger = new Float64Array(2 * (this.count + more));
    larger.set(this.values);
    this.values = larger;
  }
}

function markShownBy(witness: TableCell[], separator: string, fileName: string): DecimalMark {
  for (const { text, line } of witness) {
    const suitsBoth = isNumberWith(text, ".") && isNumberWith(text, ",");
    if (!suitsBoth || (separator !== ";" && !text.includes(","))) continue;
    throw fileError(
      fileName,
      line,
      `${quote(text)} could mean ${valueOf(text, ".")} or ${valueOf(text, ",")}. Set the option "decimalMark" to point or to comma.`,
    );
  }
  return decimalMarkOf(witness, separator, fileName);
}

function lastValueEnd(text: string, separator: string): number {
  let end = text.length;
  while (end > 0 && `${separator} "`.includes(text[end - 1])) end--;
  return end;
}

/** The first cell that only one decimal mark suits, or else a doubtful one such as 1,250. */
function decimalWitness(lines: readonly string[], first: number, separator: string): TableCell[] {
  const mayHaveMark = separator === "," ? /[."]/ : /[.,]/;
  let doubtful: TableCell | undefined;
  for (let i = first; i < lines.length; i++) {
    if (!mayHaveMark.test(lines[i]) || COMMENT_SIGN.test(lines[i])) continue;
    for (const text of splitRow(lines[i], separator)) {
      const [point, comma] = [isNumberWith(text, "."), isNumberWith(text, ",")];
      if (point !== comma) return [{ text, line: i + 1 }];
      if (point && /[.,]/.test(text)) doubtful ??= { text, line: i + 1 };
    }
  }
  return doubtful ? [doubtful] : [];
}
