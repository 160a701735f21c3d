import { checkIndices } from "../../graph/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { decodeText, fileError, quote } from "../text.js";

const FORMAT_VERSION = 1;
const FORMAT_LINE = /# *fissura-fracture-list +([^\s,;"]+) +counted from ([01])/i;
/** How a list in a file numbers its fractures. */
export interface FractureListOptions {
  /**
   * The number of the first fracture: 0 as in Fissura, or 1 as in dfnWorks. Default: 0 for writing,
   * and for reading what the file says.
   */
  readonly countFrom?: 0 | 1;
}

/** Indices of fractures as text, one a line, below a comment that says how they are counted. */
export function formatFractureList(
  indices: readonly number[],
  options: FractureListOptions = {},
): string {
  const first = countFromIn(options) ?? 0;
  checkIndices(indices, Infinity, "The fractures to write");
  const title = `# fissura-fracture-list ${FORMAT_VERSION} counted from ${first}`;
  return `${[title, ...indices.map((index) => index + first)].join("\n")}\n`;
}

/**
 * The indices, from 0, in a list of fractures' numbers.
 *
 * @param fileName - Used in error messages.
 */
export function parseFractureList(
  content: Uint8Array | string,
  fileName = "The list",
  options: FractureListOptions = {},
): number[] {
  const text = decodeText(content, fileName);
  const first = firstNumberOf(text, fileName, countFromIn(options));
  const rows = text.split("\n");
  const start = firstRowOfList(rows);
  return rows.flatMap((row, i) => {
    if (i < start) return [];
    const cells = row.replace(/#(?!N\/A|[A-Z/0]+[!?]).*/, "").match(/[^\s,;|"]+/g) ?? [];
    const refuse = (cause: string) => fileError(fileName, i + 1, cause);
    if (/^[\s"]*\d+,\d+[\s"]*$/.test(row)) {
      throw refuse(`${quote(row)} could be one number or two. Give one whole number on each line.`);
    }
    return cells.map((cell) => {
      // NumPy writes whole numbers with exponents unless it is told otherwise.
      const number = /^\+?\d+(\.0*|(\.\d*)?e[-+]?\d+)?$/i.test(cell) ? Number(cell) : NaN;
      if (Number.isSafeInteger(number) && number >= first) return number - first;
      throw refuse(`${quote(cell)} is not a whole number from ${first}. Start remarks with #.`);
    });
  });
}

/** Passes over titles and a header. The row just above the numbers is one only if it has no digit. */
function firstRowOfList(rows: readonly string[]): number {
  const start = rows.findIndex((row) => !/^[\s,;"]*(?:$|#|(?!(?:nan|inf)\b)\p{L}{2})/iu.test(row));
  return /^\s*#|\d/.test(rows[start - 1] ?? "") ? start - 1 : start;
}

function countFromIn(options: FractureListOptions): number | undefined {
  rejectUnknownKeys(options, ["countFrom"], "the options of a list of fractures");
  const { countFrom } = options;
  if (countFrom === undefined || countFrom === 0 || countFrom === 1) return countFrom;
  throw new InputError(`"countFrom" must be 0 or 1, not ${JSON.stringify(countFrom)}.`);
}

function firstNumberOf(text: string, fileName: string, given: number | undefined): number {
  const refuse = (cause: string) => fileError(fileName, undefined, cause);
  const [, version, stated] = FORMAT_LINE.exec(text) ?? [];
  if (version === undefined) {
    if (given !== undefined) return given;
    throw refuse(
      'The list does not say how it numbers fractures. Give "countFrom": 1 for a list of dfnWorks, or 0.',
    );
  }
  if (version !== String(FORMAT_VERSION)) {
    throw refuse(
      `The format's version is ${quote(version)}, but this Fissura reads version ${FORMAT_VERSION}. Update Fissura.`,
    );
  }
  if (given === undefined || given === Number(stated)) return Number(stated);
  throw refuse(`The list counts from ${stated}, not ${given}. Leave out "countFrom".`);
}
