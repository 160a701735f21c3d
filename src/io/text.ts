import { InputError } from "../support/index.js";

/** An error about a file, and about one of its lines (counted from 1) if given. */
export function fileError(fileName: string, line: number | undefined, message: string): InputError {
  return new InputError(`${fileName}${line === undefined ? "" : `, line ${line}`}: ${message}`);
}

/** The result of `action`, whose complaints about its input become those of a line of a file. */
export function blamingLine<Result>(
  fileName: string,
  line: number | undefined,
  action: () => Result,
): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? fileError(fileName, line, error.message) : error;
  }
}

/** Text from a file as a message shows it: quoted, short and free of control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Strings hold little more than this. */
const MOST_TEXT_BYTES = 500e6;

/** Text, and whether its characters beyond ASCII may be wrong. */
export interface DecodedText {
  readonly text: string;
  /** Whether the bytes were neither Unicode nor of a given encoding, and so read as Western European. */
  readonly isGuess: boolean;
}

/** The text of a user's file, whatever its encoding, with "\n" ending its lines. */
export function decodeText(content: Uint8Array | string, fileName: string): string {
  return decodeFile(content, fileName).text;
}

/** The same for a reader that keeps or matches labels. A byte-order mark overrules `encoding`. */
export function decodeFile(
  content: Uint8Array | string,
  fileName: string,
  encoding?: string,
): DecodedText {
  const refuse = (message: string) => fileError(fileName, undefined, message);
  if (content.length > MOST_TEXT_BYTES) {
    throw refuse(`This is larger than ${MOST_TEXT_BYTES / 1e6} MB, the limit for a text file.`);
  }
  const { text, isGuess } =
    typeof content === "string"
      ? { text: content, isGuess: false }
      : decodeBytes(content, fileName, markedEncoding(content) ?? encoding);
  if (text.includes("\0")) {
    throw refuse(
      "This is not a text file. If it is a workbook or an archive, export or unpack it first.",
    );
  }
  // Files joined end to end keep a byte-order mark each; DOS tools end a file with Ctrl-Z.
  const cleaned = text.replaceAll("\ufeff", "").replace(/\r\n?/g, "\n");
  return { text: cleaned.endsWith("\x1a") ? cleaned.slice(0, -1) : cleaned, isGuess };
}

function markedEncoding([first, second]: Uint8Array): string | undefined {
  // Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII, character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array, fileName: string, encoding?: string): DecodedText {
  if (encoding?.startsWith("utf-16")) {
    return { text: new TextDecoder(encoding).decode(bytes), isGuess: false };
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = decodeStrictly(bytes, hasMark ? "utf-8" : (encoding ?? "utf-8"));
  if (text !== undefined) return { text, isGuess: false };
  // Legacy code pages agree on digits and the usual separators, so a wrong guess garbles only labels.
  if (encoding === undefined) return { text: decodeAsWestern(bytes), isGuess: true };
  throw fileError(
    fileName,
    undefined,
    `Not all of this is text in the encoding ${quote(encoding)}. Give the right one, or save the file as UTF-8.`,
  );
}

/** The text, unless some bytes mean nothing in the encoding. */
export function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (encoding === "utf-8") return decoder.decode(bytes);
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    // Decoders pass on what they lack, such as the rarer syllables of cp949, as control characters.
    return /[\x80-\x9f]/.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Reads any bytes as Windows-1252. */
export function decodeAsWestern(bytes: Uint8Array): string {
  // Unless it streams, Node 20 decodes Latin-1 instead, which lacks the dashes and quotation marks.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

const CODE_PAGES: Partial<Record<string, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

/** The standard name of an encoding such as "GBK", "cp1251", "ANSI 1251" or "88591", if it is known. */
export function encodingNamed(name: string): string | undefined {
  const page = /^(?:cp|ansi|oem|windows)?[-_ ]?(\d+)$/i.exec(name.trim())?.[1];
  const label = page?.startsWith("8859") ? `iso-8859-${page.slice(4)}` : `windows-${page}`;
  try {
    return new TextDecoder(page === undefined ? name : (CODE_PAGES[page] ?? label)).encoding;
  } catch {
    return undefined;
  }
}

/** Whether text reads the same in every encoding. */
export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}
