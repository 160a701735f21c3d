import { fileError, quote } from "./text.js";

/** A cell of a table and the line it stands on. */
export interface TableCell {
  readonly text: string;
  readonly line: number;
}

export type DecimalMark = "." | ",";

function numberPattern(decimal: DecimalMark): RegExp {
  const group = decimal === "." ? "," : ".";
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${group}\\s'’]\\d{3})+`;
  return new RegExp(
    `^[-+−]?(?:(?:${whole})(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eEdD][-+−]?\\d+)?$`,
  );
}

const PATTERNS = { ".": numberPattern("."), ",": numberPattern(",") };

/** Whether `text` is a number with either decimal mark. */
export function isNumber(text: string): boolean {
  return PATTERNS["."].test(text) || PATTERNS[","].test(text);
}

/** Whether `text` is a number with this decimal mark. */
export function isNumberWith(text: string, decimal: DecimalMark): boolean {
  return PATTERNS[decimal].test(text);
}

/** The value of text that passes `isNumberWith`. */
export function valueOf(text: string, decimal: DecimalMark): number {
  const ungrouped = text.replace(decimal === "." ? /[,\s'’]/g : /[.\s'’]/g, "");
  return Number(ungrouped.replace(",", ".").replaceAll("−", "-").replace(/d/i, "e"));
}

/**
 * The values of cells that all pass `isNumber`. One decimal mark holds for all of them, so a single
 * "0,5" settles that "1,250" is not a thousand and more.
 */
export function readNumbers(
  cells: readonly TableCell[],
  separator: string,
  fileName: string,
  knownMark?: DecimalMark,
): number[] {
  const decimal = knownMark ?? decimalMarkOf(cells, separator, fileName);
  return cells.map(({ text, line }) => {
    if (knownMark && !isNumberWith(text, knownMark)) {
      const message = `${quote(text)} is no number with the decimal mark "${knownMark}".`;
      throw fileError(fileName, line, message);
    }
    const value = valueOf(text, decimal);
    if (!Number.isFinite(value)) throw fileError(fileName, line, `${quote(text)} is too large.`);
    return value;
  });
}

/** Whether a number that suits either mark is in doubt. */
export function isDoubtful(text: string, separator: string): boolean {
  // Semicolons come from the locales that group thousands with a point.
  return (separator === ";" ? /[.,]/ : /,/).test(text);
}

/** The mark that suits all of `cells`. Refuses a mixture, and cells that either mark would suit. */
export function decimalMarkOf(
  cells: readonly TableCell[],
  separator: string,
  fileName: string,
): DecimalMark {
  const needsPoint = cells.find(({ text }) => !PATTERNS[","].test(text));
  const needsComma = cells.find(({ text }) => !PATTERNS["."].test(text));
  if (needsPoint && needsComma) {
    throw fileError(
      fileName,
      needsComma.line,
      `${quote(needsComma.text)} implies a decimal comma, but ${quote(needsPoint.text)} on line ` +
        `${needsPoint.line} a decimal point. Use one of them throughout.`,
    );
  }
  if (needsPoint) return ".";
  if (needsComma) return ",";
  const doubtful = cells.find(({ text }) => isDoubtful(text, separator));
  if (doubtful) {
    const { text, line } = doubtful;
    throw fileError(
      fileName,
      line,
      `${quote(text)} could mean ${valueOf(text, ".")} or ${valueOf(text, ",")}. Save the file ` +
        `without thousands separators; if this is a decimal mark, write ${quote(`${text}0`)}.`,
    );
  }
  return ".";
}
