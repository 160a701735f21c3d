import { Inflate } from "fflate";
import { checkSize } from "../limits.js";
import { decodeAsWestern, decodeStrictly, fileError } from "../text.js";
import { viewOf } from "../bytes.js";

const [END_RECORD, DIRECTORY_ENTRY, FILE_HEADER] = [0x06054b50, 0x02014b50, 0x04034b50];
const [STORED, DEFLATED] = [0, 8];

/** Deflate shrinks at most a thousandfold, so a step of this many bytes unpacks to 16 MB at most. */
const STEP = 16_384;

export function isZip(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === FILE_HEADER;
}

/**
 * The files of a zip archive by name, each unpacked only when called for. The `unzipSync` of fflate
 * neither tests checksums nor stops at a file's stated size.
 */
export function zipEntries(bytes: Uint8Array, fileName: string): Map<string, () => Uint8Array> {
  const refuse = (cause: string) =>
    fileError(fileName, undefined, `This zip file ${cause}. Unpack it, and give the .shp file.`);
  const view = viewOf(bytes);
  const integer = (at: number, size: 2 | 4) => {
    if (at < 0 || at + size > bytes.length) throw refuse("is damaged or cut short");
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let end = bytes.length - 22;
  while (integer(end, 4) !== END_RECORD) end--;

  const unpack = (entry: number, name: string) => {
    const [method, size, header] = [
      integer(entry + 10, 2),
      integer(entry + 24, 4),
      integer(entry + 42, 4),
    ];
    if (integer(entry + 8, 2) & 1) throw refuse("has a password");
    if (size === 0xffffffff || (method !== STORED && method !== DEFLATED)) {
      throw refuse("is packed in an unusual way");
    }
    checkSize(size, "a file of fractures", `${name} in ${fileName}`);
    const start = header + 30 + integer(header + 26, 2) + integer(header + 28, 2);
    const packed = bytes.subarray(start, start + integer(entry + 20, 4));
    const content = method === STORED ? packed : inflate(packed, size);
    if (content?.length === size && crc32(content) === integer(entry + 16, 4)) return content;
    throw refuse("is damaged");
  };

  const entries = new Map<string, () => Uint8Array>();
  for (let at = integer(end + 16, 4), left = integer(end + 10, 2); left > 0; left--) {
    if (integer(at, 4) !== DIRECTORY_ENTRY) throw refuse("is damaged");
    const [entry, nameEnd] = [at, at + 46 + integer(at + 28, 2)];
    const spelt = bytes.subarray(at + 46, nameEnd);
    const name = decodeStrictly(spelt, "utf-8") ?? decodeAsWestern(spelt);
    entries.set(name, () => unpack(entry, name));
    at = nameEnd + integer(at + 30, 2) + integer(at + 32, 2);
  }
  return entries;
}

/** Undefined if the data are damaged, or hold more than `size` bytes. */
function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  const content = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    content.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += STEP) {
      stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    }
    return content.subarray(0, filled);
  } catch {
    return undefined;
  }
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  return ~bytes.reduce((sum, byte) => table[(sum ^ byte) & 0xff] ^ (sum >>> 8), -1) >>> 0;
}
