import { MOST_JSON_DEPTH } from "./limits.js";
import { fileError } from "./text.js";

/** The value of JSON that a program wrote. Python's words NaN and Infinity become null. */
export function parseJsonData(text: string, fileName: string): unknown {
  const pieces: string[] = [];
  const marks = /["[\]{}]|NaN|-?Infinity/g;
  let [depth, copied] = [0, 0];
  const lineAt = (offset: number) => text.slice(0, offset).split("\n").length;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const [token] = mark;
    if (token === '"') marks.lastIndex = endOfString(text, marks.lastIndex);
    else if (token === "]" || token === "}") depth--;
    else if (token.length > 1) {
      pieces.push(text.slice(copied, mark.index), "null");
      copied = marks.lastIndex;
    } else if (++depth > MOST_JSON_DEPTH) {
      const message = `Lists and objects nest more than ${MOST_JSON_DEPTH} deep.`;
      throw fileError(fileName, lineAt(mark.index), message);
    }
  }
  try {
    return JSON.parse(pieces.join("") + text.slice(copied));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw fileError(fileName, undefined, `This is not valid JSON: ${error.message}.`);
  }
}

/** The position after the closing quotation mark. A pattern would overflow on long strings. */
function endOfString(text: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}
