import { zlibSync } from "fflate";

/** A picture of up to 256 colours. */
export interface IndexedImage {
  readonly width: number;
  readonly height: number;
  /** The colour of each pixel, row by row from the top. */
  readonly pixels: Uint8Array;
  /** Red, green and blue of each colour. */
  readonly palette: Uint8Array;
  /** Of each colour, from 0 for clear to 255. All are opaque by default. */
  readonly opacities?: Uint8Array;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [BIT_DEPTH, INDEXED_COLOUR] = [8, 3];

/** The bytes of a PNG file. */
export function encodePng(image: IndexedImage): Uint8Array {
  const { width, height, pixels, palette, opacities } = image;
  // Each row starts with a 0, for no filter.
  const rows = new Uint8Array((width + 1) * height);
  for (let j = 0; j < height; j++) {
    rows.set(pixels.subarray(width * j, width * (j + 1)), (width + 1) * j + 1);
  }
  return joined(
    SIGNATURE,
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), BIT_DEPTH, INDEXED_COLOUR, 0, 0, 0]),
    chunk("PLTE", palette),
    opacities ? chunk("tRNS", opacities) : [],
    chunk("IDAT", zlibSync(rows)),
    chunk("IEND", []),
  );
}

/** The picture as an address that holds it, for an SVG `image`. */
export function pngAddress(image: IndexedImage): string {
  const characters = Array.from(encodePng(image), (byte) => String.fromCharCode(byte));
  return `data:image/png;base64,${btoa(characters.join(""))}`;
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = joined(new TextEncoder().encode(type), data);
  return joined(bigEndian(data.length), body, bigEndian(crc32(body)));
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc;
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

function joined(...parts: ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
