import { splitRow } from "../table.js";
import type { NumberTable } from "./number-table.js";

/** The name of a column in lower case, and the unit after it. */
export interface Heading {
  readonly name: string;
  readonly unit?: string;
}

const AXIS_NAMES = [
  /^(?:x(?:[ _-]?(?:coord|pos)\w*)?|(?:coord|pos)\w*[ _.]x|east(?:ing)?|points:0)$/,
  /^(?:y(?:[ _-]?(?:coord|pos)\w*)?|(?:coord|pos)\w*[ _.]y|north(?:ing)?|points:1)$/,
  /^(?:z(?:[ _-]?(?:coord|pos)\w*)?|(?:coord|pos)\w*[ _.]z|height|elev(?:ation)?|points:2)$/,
];
const UNIT = /^(.+?)\s*(?:[([]([^()[\]]+)[)\]]|[_/ ]\s*([cmunµμ]?m))$/;

/** The nearest title that names each column. A row of units may stand below it. */
export function headingsOf({ titles, separator, width, margin }: NumberTable): Heading[] {
  const rows = titles.slice(-20).flatMap((title) =>
    // A header is not always split as its rows are, and a blank may stand before a unit.
    [...new Set([separator, ",", " "])].map((own) => {
      const cells = splitRow(title.slice(0, 2000).replace(/ +(?=[([])/g, ""), own);
      return cells.length === width + margin ? cells.slice(margin) : cells;
    }),
  );
  // Under "x,y,z", two columns are points that lack their heights and not a matrix.
  const fitting = rows.filter((cells) => cells.length === Math.max(width, 3));
  const named = fitting.map((cells) => cells.map(headingOf));
  const at = named.findLastIndex((row) => [0, 1].every((axis) => columnOf(row, axis) >= 0));
  if (at < 0) return [];
  const below = fitting.slice(at + 1).at(-1);
  return named[at].map(({ name, unit }, k) => ({
    name,
    unit: unit ?? /^[([]?([cmunµμ]?m)[)\]]?$/.exec(below?.[k] ?? "")?.[1],
  }));
}

function headingOf(cell: string): Heading {
  const [, name = cell, bracketed, suffix] = UNIT.exec(cell) ?? [];
  return { name: name.trim().toLowerCase(), unit: (bracketed ?? suffix)?.trim() };
}

function columnOf(headings: readonly Heading[], axis: number): number {
  return headings.findIndex(({ name }) => AXIS_NAMES[axis].test(name));
}

/** The columns of x, y and z, as the headings have them. That of z is -1 if it is in doubt. */
export function namedColumns(headings: readonly Heading[]): number[] {
  const [x, y, z] = [0, 1, 2].map((axis) => columnOf(headings, axis));
  const aperture = headings.findIndex(({ name }) => name === "aperture");
  if (headings.length === 3) return [x, y, 3 - x - y];
  return [x, y, z >= 0 && aperture >= 0 ? -1 : Math.max(z, aperture)];
}
