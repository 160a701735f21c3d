import type { Fracture } from "../../fracs/index.js";
import { distinctNames } from "../fracture-other-columns.js";
import { decodeAsWestern, decodeStrictly, encodingNamed, fileError, quote } from "../text.js";
import { viewOf } from "../bytes.js";

/** The attribute table of a shapefile. */
export interface Attributes {
  /** Undefined for a record that is marked as deleted. */
  readonly rows: readonly (Fracture["columns"] | undefined)[];
  /** Whether some text was neither UTF-8 nor of a known encoding. */
  readonly isGuess: boolean;
}

/** Code pages by the header's language byte. Programs write that for Western text whatever they hold. */
const LANGUAGES: Partial<Record<number, number>> = {
  0x13: 932,
  0x26: 866,
  0x4d: 936,
  0x4e: 949,
  0x4f: 950,
  0x65: 866,
  0x78: 950,
  0x79: 949,
  0x7a: 936,
  0x7b: 932,
  0x7c: 874,
  0xc8: 1250,
  0xc9: 1251,
  0xca: 1254,
  0xcb: 1253,
};

const DESCRIPTOR_BYTES = 32;
const [END_OF_FIELDS, DELETED] = [0x0d, 0x2a];

/** Reads a dBASE table. Widths count bytes, so each cell is cut out before it is decoded. */
export function readDbf(bytes: Uint8Array, fileName: string, encoding?: string): Attributes {
  const damaged = (cause: string) =>
    fileError(fileName, undefined, `The .dbf file is damaged: ${cause}. Export it again.`);
  if (bytes.length < DESCRIPTOR_BYTES) throw damaged("it has no header");
  const view = viewOf(bytes);
  const [start, width] = [view.getUint16(8, true), view.getUint16(10, true)];
  const count = view.getUint32(4, true);
  if (start + count * width > bytes.length) throw damaged("it is cut short");

  const known = encoding ?? encodingNamed(String(LANGUAGES[bytes[29]]));
  let isGuess = false;
  const textAt = (at: number, length: number) => {
    const field = bytes.subarray(at, at + length);
    const cell = field.subarray(0, field.includes(0) ? field.indexOf(0) : length);
    if (cell.every((byte) => byte < 0x80)) return String.fromCharCode(...cell).trim();
    const text = decodeCell(cell, known ?? "utf-8", known !== undefined);
    if (text === undefined && encoding !== undefined) {
      const message = `The .dbf file has text that is not in ${quote(encoding)}. Give the right one as the option "encoding".`;
      throw fileError(fileName, undefined, message);
    }
    isGuess ||= text === undefined;
    return (text ?? decodeAsWestern(cell)).trim();
  };

  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  let offset = 1;
  for (let at = DESCRIPTOR_BYTES; at + DESCRIPTOR_BYTES <= start; at += DESCRIPTOR_BYTES) {
    if (bytes[at] === END_OF_FIELDS) break;
    const [type, length] = [String.fromCharCode(bytes[at + 11]), bytes[at + 16]];
    if (length === 0) throw damaged("a column has no width");
    fields.push({ name: textAt(at, 11), type, offset, length });
    offset += length;
  }
  if (offset > width) throw damaged("its columns are wider than its rows");
  const names = distinctNames(fields.map(({ name }) => name));
  const rows = Array.from({ length: count }, (_, row) => {
    const at = start + row * width;
    if (bytes[at] === DELETED) return undefined;
    const entries = fields.flatMap(({ type, offset, length }, i) => {
      const value = "CNFDL".includes(type) ? valueOf(textAt(at + offset, length), type) : "";
      return value === "" ? [] : [[names[i], value] as const];
    });
    return Object.fromEntries(entries);
  });
  return { rows, isGuess };
}

/** Writers cut text at a column's width, even within a character, which is then dropped. */
function decodeCell(cell: Uint8Array, encoding: string, mayBeCut: boolean): string | undefined {
  for (let cut = 0; cut <= (mayBeCut ? (encoding === "utf-8" ? 3 : 1) : 0); cut++) {
    const text = decodeStrictly(cell.subarray(0, cell.length - cut), encoding);
    if (text !== undefined || cell[cell.length - cut - 1] < 0x80) return text;
  }
  return undefined;
}

/** Empty for a missing value, which is blanks, stars for a number, zeros for a date or "?". */
function valueOf(text: string, type: string): number | string {
  if (type === "C") return text;
  if (type === "D")
    return /^0*$/.test(text) ? "" : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type === "L") return /^[TYFN]$/i.test(text) ? String(/[TY]/i.test(text)) : "";
  if (/^\**$/.test(text)) return "";
  const value = Number(text.replace(",", "."));
  const isLongId = /^\d+$/.test(text) && !Number.isSafeInteger(value);
  return Number.isFinite(value) && !isLongId ? value : text;
}
