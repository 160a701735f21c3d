/** Names that a spreadsheet leaves alone: they are no formula, number, date or truth value. */
const PLAIN = /^\p{L}(?:[\p{L}\p{N} ,.:_()/#+-]*[\p{L}\p{N})])?$/u;
const CONVERTED =
  /^(?:true|false|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\P{L}*\d)$/iu;

/** What would end a cell under some separator, or be trimmed or dropped on reading. */
const FRAGILE = /[\p{C}\u2028\u2029;|"\\]|[\s']$/gu;

/**
 * A name as a cell that stays text. Any that might not gets an apostrophe in front, after which
 * `\u{...}` stands for the character with that hexadecimal code.
 */
export function nameCell(name: string | undefined): string {
  if (name === undefined) return "";
  if (PLAIN.test(name) && !CONVERTED.test(name)) return name;
  return `'${name.replace(FRAGILE, (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`)}`;
}

/** The name that `nameCell` was given. */
export function nameIn(cell: string): string | undefined {
  if (!cell.startsWith("'")) return cell === "" ? undefined : cell;
  return cell
    .slice(1)
    .replace(/\\u\{((?:10|[\da-f])?[\da-f]{1,4})\}/g, (_, code: string) =>
      String.fromCodePoint(parseInt(code, 16)),
    );
}

/** The header of the fractures' own apertures in our format. */
export const APERTURE_COLUMN = "aperture [m]";

/** Sets the user's columns apart from ours, whose names they may share. */
const COLUMN_MARK = "column:";

/** The header of one of the user's columns in our format. */
export function markedColumn(name: string): string {
  return nameCell(COLUMN_MARK + name);
}

/** Whether `markedColumn` made this header. */
export function isMarkedColumn(cell: string): boolean {
  return cell.startsWith(COLUMN_MARK, cell.startsWith("'") ? 1 : 0);
}

/** The name that `markedColumn` was given. */
export function unmarkedColumn(cell: string): string {
  return (nameIn(cell) ?? "").slice(COLUMN_MARK.length);
}
