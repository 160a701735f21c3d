import type { Fracture } from "../fracs/index.js";
import type { Reading } from "./fracture-options.js";
import { fileError, isAscii, quote } from "./text.js";

const SAY_ENCODING = 'Give the option "encoding", such as "cp1252", "cp1251" or "gbk".';

/** Says that the encoding was a guess, if the fractures keep any text that depends on it. */
export function noteGuess(fractures: readonly Fracture[], { notify }: Reading): void {
  const doubtful = fractures
    .flatMap(({ name = "", columns }) => [...Object.entries(columns).flat().map(String), name])
    .find((text) => !isAscii(text));
  if (doubtful === undefined) return;
  notify(
    `The text is not UTF-8, and was taken for Western European, so labels such as ${quote(doubtful)} may be garbled. ${SAY_ENCODING}`,
  );
}

/** Refuses a guess under which the second byte of an East Asian character would end a cell. */
export function rejectSplitCharacters(text: string, separator: string, fileName: string): void {
  if (separator !== "|" && separator !== " ") return;
  const at = text.search(separator === "|" ? /[^\0-\x7f]\|/ : /[^\0-\x7f]\u00a0/);
  if (at < 0) return;
  throw fileError(
    fileName,
    text.slice(0, at).split("\n").length,
    `The text is not UTF-8, and where this row's cells end depends on its encoding. ${SAY_ENCODING}`,
  );
}
