import type { Fracture } from "../fracs/index.js";
import { isMarkedColumn, nameIn, unmarkedColumn } from "./fracture-names.js";
import type { FractureRows } from "./fracture-rows.js";
import { checkCount } from "./limits.js";
import { isDoubtful, isNumberWith, valueOf, type DecimalMark } from "./table-numbers.js";
import type { TableRow } from "./table.js";

/** Numerals that a number would not give back: labels such as "007", and very long ids. */
const LABEL = /^(?:0\d+|\d{16,})$/;

/**
 * Reads the named columns but those `taken`, from the rows of one fracture. Where these differ, the
 * value is text that lists them. `isWrittenByUs` if text is spelt as by `nameCell`.
 */
export function otherColumns(
  table: FractureRows,
  taken: readonly number[],
  isWrittenByUs = false,
): (rows: readonly TableRow[]) => Fracture["columns"] {
  const isTaken = new Set(taken);
  const headers = (table.header?.cells ?? []).map((cell, at) => {
    if (isTaken.has(at) || cell === "") return undefined;
    if (isWrittenByUs && isMarkedColumn(cell)) return unmarkedColumn(cell);
    const unit = table.units
      .map(({ cells }) => cells[at] ?? "")
      .find((text) => /[^-\s]/.test(text));
    return unit ? `${cell} [${unit.replace(/^[([]|[)\]]$/g, "")}]` : cell;
  });
  const columns = distinctNames(headers).flatMap((name, at) =>
    name === undefined ? [] : { name, at },
  );
  checkCount(columns.length, "other columns", table.fileName);
  const shapeMark = columns.length > 0 ? markOfShapes(table, taken) : undefined;
  const readers = columns.map(({ name, at }) => {
    const cells = table.rows.map(({ cells }) => cells[at] ?? "");
    const mark = table.decimal ?? markShownBy(cells) ?? shapeMark;
    const read = (text: string) =>
      (isWrittenByUs || !LABEL.test(text) ? numberIn(text, mark, table.separator) : undefined) ??
      (isWrittenByUs ? (nameIn(text) ?? "") : text);
    return { name, at, read };
  });
  return (rows) =>
    Object.fromEntries(
      readers.flatMap(({ name, at, read }) => {
        const texts = rows.map(({ cells }) => cells[at] ?? "").filter((text) => text !== "");
        const values = [...new Set(texts.map(read))];
        return values.length === 0
          ? []
          : [[name, values.length > 1 ? values.join("; ") : values[0]]];
      }),
    );
}

/** Names that occur several times get the number of their column, so that none stands for another. */
export function distinctNames<Name extends string | undefined>(
  names: readonly Name[],
): (Name | string)[] {
  const counts = new Map<Name, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, at) =>
    name === undefined || counts.get(name) === 1 ? name : `${at + 1}: ${name}`,
  );
}

/** Without a known mark, what could have two values, such as "1,250", stays text. */
function numberIn(text: string, mark: DecimalMark | undefined, separator: string) {
  if (!isNumberWith(text, mark ?? ".") || (!mark && isDoubtful(text, separator))) return undefined;
  const value = valueOf(text, mark ?? ".");
  return Number.isFinite(value) ? value : undefined;
}

/** The mark of the first number that allows only one. */
function markShownBy(cells: readonly string[]): DecimalMark | undefined {
  const telling = cells.find((text) => isNumberWith(text, ".") !== isNumberWith(text, ","));
  if (telling === undefined) return undefined;
  return isNumberWith(telling, ".") ? "." : ",";
}

function markOfShapes({ rows }: FractureRows, taken: readonly number[]): DecimalMark | undefined {
  for (const { cells } of rows) {
    const mark = markShownBy(taken.map((at) => cells[at] ?? ""));
    if (mark) return mark;
  }
  return undefined;
}
