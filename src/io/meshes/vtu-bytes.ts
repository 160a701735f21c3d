import { unzlibSync } from "fflate";
import type { InputError } from "../../support/index.js";

/** Gives the next bytes of an array's data, or undefined if there are not as many. */
export type ByteSource = (count: number) => Uint8Array | undefined;

/** How the binary arrays of a file are laid out. */
export interface BinaryLayout {
  readonly littleEndian: boolean;
  readonly headerBytes: 4 | 8;
  readonly isCompressed: boolean;
}

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const [SPACE, PADDING] = [32, 61];
/** Deflate cannot shrink data further. */
const GREATEST_RATIO = 1032;
const MOST_BYTES = 2 ** 31;

export function rawSource(bytes: Uint8Array): ByteSource {
  let at = 0;
  return (count) => (at + count > bytes.length ? undefined : bytes.subarray(at, (at += count)));
}

/** Writers differ on whether a header and its data are padded each or together, so both are taken. */
export function base64Source(text: Uint8Array): ByteSource {
  const digits = new Int8Array(256).fill(-1);
  for (let i = 0; i < BASE64.length; i++) digits[BASE64.charCodeAt(i)] = i;
  let [at, bits, bitCount] = [0, 0, 0];
  return (count) => {
    if (count > text.length - at) return undefined;
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count;) {
      const code = text[at++];
      if (digits[code] >= 0) {
        bits = (bits << 6) | digits[code];
        bitCount += 6;
        if (bitCount >= 8) bytes[filled++] = bits >> (bitCount -= 8);
      } else if (code === PADDING) bitCount = 0;
      else if (!(code <= SPACE)) return undefined;
    }
    return bytes;
  };
}

/** The base64 text of some bytes, as ASCII. */
export function toBase64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, at = 0; i < bytes.length; i += 3) {
    const bits = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    for (let k = 0; k < 4; k++) {
      text[at++] = i + k > bytes.length ? PADDING : BASE64.charCodeAt((bits >> (18 - 6 * k)) & 63);
    }
  }
  return text;
}

/** The data of one array, in a buffer of their own. `expected` is their length, if that is known. */
export function readBlock(
  source: ByteSource,
  { littleEndian, headerBytes, isCompressed }: BinaryLayout,
  expected: number | undefined,
  damaged: (cause: string) => InputError,
): Uint8Array<ArrayBuffer> {
  const take = (count: number) => {
    const bytes = source(count);
    if (!bytes) throw damaged("is cut short or garbled");
    return bytes;
  };
  const header = (count: number) => {
    const view = new DataView(new Uint8Array(take(count * headerBytes)).buffer);
    return Array.from({ length: count }, (_, i) =>
      headerBytes === 4
        ? view.getUint32(4 * i, littleEndian)
        : Number(view.getBigUint64(8 * i, littleEndian)),
    );
  };
  const checked = (length: number) => {
    if (length === (expected ?? length)) return length;
    throw damaged(`has ${length} bytes instead of ${expected}`);
  };
  if (!isCompressed) return new Uint8Array(take(checked(header(1)[0])));

  const [blockCount, blockSize, lastSize] = header(3);
  const blocks = header(blockCount).map(take);
  const sizes = blocks.map((_, i) => (i === blockCount - 1 && lastSize > 0 ? lastSize : blockSize));
  const length = checked(sizes.reduce((sum, size) => sum + size, 0));
  if (length > MOST_BYTES || sizes.some((size, i) => size > GREATEST_RATIO * blocks[i].length)) {
    throw damaged("states an impossible size");
  }
  const whole = new Uint8Array(length);
  let at = 0;
  blocks.forEach((block, i) => {
    if (!inflate(block, whole.subarray(at, (at += sizes[i])))) throw damaged("cannot be unpacked");
  });
  return whole;
}

/** fflate does not verify the checksum, and would hand back damaged numbers. */
function inflate(block: Uint8Array, out: Uint8Array): boolean {
  if (out.length === 0) return true;
  try {
    if (unzlibSync(block, { out }).length !== out.length) return false;
  } catch {
    return false;
  }
  let [low, high] = [1, 0];
  for (let i = 0; i < out.length; i++) {
    low = (low + out[i]) % 65521;
    high = (high + low) % 65521;
  }
  const stated = new DataView(block.buffer, block.byteOffset).getUint32(block.length - 4);
  return stated === 65536 * high + low;
}
