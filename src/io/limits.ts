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
