import type * as Crypto from "node:crypto";
import { createRequire } from "node:module";
import { endianness } from "node:os";
import type { MixedDimensionalGrid } from "../../grids/index.js";
import { InputError } from "../../support/index.js";

// The layout is set out in docs/runs-and-results.md. A change needs a new version.
const VERSION = 1;
const SIGNATURE = Buffer.from("FISSURA\n");
const [VERSION_AT, TEXT_LENGTH_AT, FILE_LENGTH_AT, TEXT_AT] = [8, 12, 16, 24];
const CHECKSUM_LENGTH = 32;
const DOUBLE = Float64Array.BYTES_PER_ELEMENT;

/** Stands for an array in the text: its first number's place among all, and its length. */
interface ArrayPlace {
  readonly $doubles: readonly [number, number];
}

/** The pieces of a file that holds plain data and `Float64Array`s, the latter bit for bit. */
export function encodeCheckpoint(content: object): Uint8Array[] {
  const places = new Map<Float64Array, ArrayPlace>();
  let count = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (!(value instanceof Float64Array)) return value;
    if (!places.has(value)) {
      places.set(value, { $doubles: [count, value.length] });
      count += value.length;
    }
    return places.get(value);
  });
  const text = Buffer.alloc(DOUBLE * Math.ceil(Buffer.byteLength(json) / DOUBLE), " ");
  text.write(json);
  const head = Buffer.alloc(TEXT_AT);
  SIGNATURE.copy(head);
  head.writeUInt32LE(VERSION, VERSION_AT);
  head.writeUInt32LE(text.length, TEXT_LENGTH_AT);
  const fileLength = TEXT_AT + text.length + DOUBLE * count + CHECKSUM_LENGTH;
  head.writeBigUInt64LE(BigInt(fileLength), FILE_LENGTH_AT);
  const pieces = [head, text, ...Array.from(places.keys(), (array) => swapIfBigEndian(array))];
  return [...pieces, checksumOf(pieces)];
}

/** What {@link encodeCheckpoint} was given, or an `InputError` with the reason. */
export function decodeCheckpoint(bytes: Uint8Array): unknown {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  checkWhole(file);
  const arraysAt = TEXT_AT + file.readUInt32LE(TEXT_LENGTH_AT);
  return JSON.parse(file.toString("utf8", TEXT_AT, arraysAt), (_, value: unknown) => {
    if (typeof value !== "object" || value === null || !("$doubles" in value)) return value;
    const [first, length] = (value as ArrayPlace).$doubles;
    const at = arraysAt + DOUBLE * first;
    const array = new Float64Array(length);
    new Uint8Array(array.buffer).set(swapIfBigEndian(file.subarray(at, at + DOUBLE * length)));
    return array;
  });
}

function checkWhole(file: Buffer): void {
  if (!file.subarray(0, SIGNATURE.length).equals(SIGNATURE.subarray(0, file.length)))
    throw new InputError("It is not a checkpoint of Fissura, or its start is damaged.");
  if (file.length < TEXT_AT) throw new InputError(`It is cut short, after ${file.length} bytes.`);
  const length = Number(file.readBigUInt64LE(FILE_LENGTH_AT));
  if (file.length < length)
    throw new InputError(`It is cut short, after ${file.length} of ${length} bytes.`);
  const body = file.subarray(0, -CHECKSUM_LENGTH);
  if (!checksumOf([body]).equals(file.subarray(body.length)))
    throw new InputError("It is damaged: its checksum does not match.");
  // Every version keeps the head and the checksum, so damage is not taken for a newer version.
  const version = file.readUInt32LE(VERSION_AT);
  if (version !== VERSION) {
    throw new InputError(
      `It has format version ${version}, and this Fissura reads version ${VERSION}. Update Fissura.`,
    );
  }
}

/** Equal for grids with the same nodes, cells and fractures, in the same order. */
export function gridChecksum({ grids, apertures }: MixedDimensionalGrid): string {
  const arrays = grids.flatMap((grid) => [grid.nodes, grid.cellNodes.items, grid.fractureIndex]);
  return checksumOf([...arrays, Float64Array.from(apertures.values())].map(bytesOf)).toString(
    "hex",
  );
}

function checksumOf(pieces: readonly Uint8Array[]): Buffer {
  // It takes 5 ms to load, which a run without checkpoints is spared.
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof Crypto;
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest();
}

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

function swapIfBigEndian(doubles: ArrayBufferView): Uint8Array {
  return endianness() === "LE" ? bytesOf(doubles) : Buffer.from(bytesOf(doubles)).swap64();
}
