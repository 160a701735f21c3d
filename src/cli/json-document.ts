import { type JSONPath, type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { decodeFile, fileError, isAscii, MOST_JSON_DEPTH, quote } from "../io/index.js";

/** The keys and list positions that lead to a value. */
export type KeyPath = readonly PropertyKey[];

/** A JSON value that remembers where its parts stood. */
export interface JsonDocument {
  readonly value: unknown;
  /** The line of each key and list item, by its path as `formatPath` writes it. */
  readonly lines: ReadonlyMap<string, number>;
}

const WESTERN_SIGN = /(?<=^|[\d -~])[°µ²³·–\u00a0](?=$|[ -~])/g;

const SYNTAX_ERRORS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol:
    'Keys and text, numbers with units too, need straight double quotes ("), a number a digit ' +
    "before its decimal point, and true and false small letters.",
  InvalidNumberFormat: "This is not a number.",
  PropertyNameExpected: "Expected a key in double quotes. A decimal mark must be a point.",
  ValueExpected: "Expected a value.",
  ColonExpected: "Expected a colon after the key.",
  CommaExpected: "A comma is missing before it, or a number is malformed.",
  CloseBraceExpected: 'A "}" is missing.',
  CloseBracketExpected: 'A "]" is missing.',
  EndOfFileExpected: 'Nothing may follow the "}" that closes the case.',
  UnexpectedEndOfComment: "The comment is never closed.",
  UnexpectedEndOfString: "The closing quotation mark is missing.",
  UnexpectedEndOfNumber: "The number is incomplete.",
  InvalidEscapeCharacter: "Write a backslash twice; in a path, use / instead.",
  InvalidUnicode: "Write a backslash twice; in a path, use / instead.",
  InvalidCharacter: "Text cannot hold tabs or other control characters.",
};

/** A path as messages show it, such as "fractures[2][0]" or "solid.permeability". */
export function formatPath(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return parts.join("").replace(/^\./, "");
}

/** Parses JSON, allowing comments and trailing commas but no repeated key. */
export function parseJson(content: Uint8Array | string, fileName: string): JsonDocument {
  const decoded = decodeFile(content, fileName);
  // No-break spaces come with text pasted from web pages and word processors.
  const text = decoded.text.replace(/^[ \t\u00a0]+/gm, " ");
  if (text.trim() === "") throw fileError(fileName, undefined, "The file is empty.");
  const lines = new Map<string, number>();
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  const refuse = (lineIndex: number, message: string) =>
    fileError(fileName, lineIndex + 1, message);

  const checkEncoding = (token: unknown, lineIndex: number) => {
    // A lone sign of a unit or a dash shows that the guess was right.
    const isDoubtful = (found: string) => !isAscii(found.replace(WESTERN_SIGN, ""));
    if (!decoded.isGuess || typeof token !== "string" || !isDoubtful(token)) return;
    throw refuse(
      lineIndex,
      `The file is not in UTF-8, so ${quote(token)} may be misread. Save it as UTF-8.`,
    );
  };
  const add = (value: unknown, lineIndex: number, path: JSONPath) => {
    checkEncoding(value, lineIndex);
    const parent = open[open.length - 1];
    if (!Array.isArray(parent)) parent[path[path.length - 1]] = value;
    else if (parent.push(value) && path.length > 0) lines.set(formatPath(path), lineIndex + 1);
  };
  const begin = (container: (typeof open)[number], lineIndex: number, path: JSONPath) => {
    add(container, lineIndex, path);
    if (open.push(container) > MOST_JSON_DEPTH + 1) {
      throw refuse(lineIndex, `Lists and objects nest more than ${MOST_JSON_DEPTH} deep.`);
    }
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, _column, path) => begin({}, line, path()),
      onArrayBegin: (_offset, _length, line, _column, path) => begin([], line, path()),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: (value, _offset, _length, line, _column, path) => add(value, line, path()),
      onObjectProperty: (key, _offset, _length, line, _column, path) => {
        const name = formatPath([...path(), key]);
        checkEncoding(key, line);
        if (key === "__proto__") throw refuse(line, `${quote(key)} cannot be a key.`);
        if (Object.hasOwn(open[open.length - 1], key)) {
          throw refuse(line, `${name} is given twice, first on line ${lines.get(name)}. Keep one.`);
        }
        lines.set(name, line + 1);
      },
      onError: (code, offset, length, line) => {
        const token = text.slice(offset, offset + length);
        // The second byte of an East Asian character can be that of a backslash.
        checkEncoding(token, line);
        throw refuse(line, describeSyntaxError(code, token));
      },
    },
    { allowTrailingComma: true },
  );
  return { value: root[0], lines };
}

function describeSyntaxError(code: ParseErrorCode, token: string): string {
  const shown = token.startsWith('"') && token.length < 60 ? token : quote(token);
  const place = token === "" ? "the end of the file" : shown;
  return `Invalid JSON at ${place}. ${SYNTAX_ERRORS[printParseErrorCode(code)] ?? ""}`.trim();
}
