import { InputError } from "../support/index.js";

/** An error about a file, and about one of its lines (counted from 1) if given. */
export function fileError(fileName: string, line: number | undefined, message: string): InputError {
  return new InputError(`${fileName}${line === undefined ? "" : `, line ${line}`}: ${message}`);
}

/** The result of `action`, whose complaints about its input become those of a line of a file. */
export function blamingLine<Result>(fileName: string, line: number, action: () => Result): Result {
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

/** The text of a user's file, whatever its encoding, with "\n" ending its lines. */
export function decodeText(content: Uint8Array | string, fileName: string): string {
  const text = typeof content === "string" ? content : decodeBytes(content);
  if (text.includes("\0")) {
    throw fileError(
      fileName,
      undefined,
      "This is not a text file. If it is a workbook or an archive, export or unpack it first.",
    );
  }
  // Files joined end to end keep a byte-order mark each; DOS tools end a file with Ctrl-Z.
  const cleaned = text.replaceAll("\ufeff", "").replace(/\r\n?/g, "\n");
  return cleaned.endsWith("\x1a") ? cleaned.slice(0, -1) : cleaned;
}

function decodeBytes(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII, character.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Legacy code pages agree on digits and separators, so a wrong guess garbles only labels.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
