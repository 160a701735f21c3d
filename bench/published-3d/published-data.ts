import { readFileSync } from "node:fs";
import { referencePath } from "../../tests/reference/reference-data.js";

/** Samples of a function, by ascending `at`. */
export interface Curve {
  readonly at: readonly number[];
  readonly values: readonly number[];
}

/** The path of one of a case's files. */
export function casePath(caseNumber: number, name: string): string {
  return referencePath("data", "bench3d", `case${caseNumber}`, name);
}

/** The rows of a published table. One group writes its exponents with a D. */
export function readRows(caseNumber: number, name: string): number[][] {
  return readFileSync(casePath(caseNumber, `${name}.csv`), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.replaceAll("D", "e").split(",").map(Number));
}

/** A curve along a line, from the columns `column` (arc length) and `column + 1`. */
export function readLine(caseNumber: number, name: string, column = 0): Curve {
  const rows = readRows(caseNumber, name);
  return { at: rows.map((row) => row[column]), values: rows.map((row) => row[column + 1]) };
}

/**
 * The quantities after each step. A first row of zeros is the initial state, although some files
 * give it the time of the first step, and so lag by one step throughout.
 */
export function readHistory(caseNumber: number, name: string): number[][] {
  const rows = readRows(caseNumber, name).map((row) => row.slice(1));
  return rows[0].every((value) => value === 0) ? rows.slice(1) : rows;
}
