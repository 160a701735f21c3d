import { withCommas } from "../support/index.js";
import { fileError } from "./text.js";

/** The most bytes in a file of each kind. Of an archive, this holds for each file in it too. */
export const MOST_BYTES = {
  "a case or settings file": 20e6,
  "a file of fractures": 100e6,
  "any file": 2 ** 31 - 1,
} as const;

export type FileKind = keyof typeof MOST_BYTES;

/** How deep the lists and objects of a JSON file may nest. */
export const MOST_JSON_DEPTH = 32;

/** What a file of fractures may hold. Vertices are counted in maps, and the rest in tables. */
const MOST_COUNTS = {
  lines: 1e6,
  numbers: 1e7,
  cells: 2e7,
  "other columns": 1000,
  vertices: 2e6,
} as const;

/** Refuses a file that has, or would unpack to, too many bytes for its kind. */
export function checkSize(bytes: number, kind: FileKind, fileName: string): void {
  if (bytes <= MOST_BYTES[kind]) return;
  const limit = `${withCommas(Math.floor(MOST_BYTES[kind] / 1e6))} MB`;
  throw fileError(
    fileName,
    undefined,
    `This is larger than ${limit}, the limit for ${kind}. Check that it is the right file, or cut it to the part that you need.`,
  );
}

/** Refuses a table of fractures that would fill the memory, before it is split. */
export function checkTableSize(text: string, fileName: string): void {
  checkCount(countUpTo(MOST_COUNTS.lines, /\n/g, text), "lines", fileName);
  if (text.length <= 2 * MOST_COUNTS.numbers) return;
  checkCount(countUpTo(MOST_COUNTS.numbers, /\d[\d.]*/g, text), "numbers", fileName);
  checkCount(countUpTo(MOST_COUNTS.cells, /[,;\t|]/g, text), "cells", fileName);
}

export function checkCount(count: number, noun: keyof typeof MOST_COUNTS, fileName: string): void {
  if (count <= MOST_COUNTS[noun]) return;
  const limit = `${withCommas(MOST_COUNTS[noun])} ${noun}`;
  const message = `A file of fractures may have ${limit}. Cut it to the part that you need.`;
  throw fileError(fileName, undefined, message);
}

function countUpTo(most: number, pattern: RegExp, text: string): number {
  let count = 0;
  while (count <= most && pattern.test(text)) count++;
  return count;
}
