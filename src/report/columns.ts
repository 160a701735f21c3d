// How values are stored in a report, and read again by its page.
import type { Extent } from "./manifest.js";

/** A column starts with two doubles: its base and its scale. */
export const COLUMN_HEAD_BYTES = 16;

/** Of the finite values; null if there are none. */
export function extentOf(values: Float64Array): Extent | null {
  let [least, greatest, positive] = [Infinity, -Infinity, Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (value > 0 && value < positive) positive = value;
  }
  return least > greatest ? null : [least, greatest, positive < Infinity ? positive : 0];
}

export function joinExtents(a: Extent | null, b: Extent | null): Extent | null {
  if (!a || !b) return a ?? b;
  const positive = a[2] > 0 && b[2] > 0 ? Math.min(a[2], b[2]) : a[2] + b[2];
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1]), positive];
}

/** Nine components are a tensor's. */
export function isVector(components: number): boolean {
  return components > 1 && components !== 9;
}

export function magnitudeOf(columns: readonly Float64Array[]): Float64Array {
  const squares = new Float64Array(columns[0].length);
  for (const column of columns)
    for (let i = 0; i < squares.length; i++) squares[i] += column[i] * column[i];
  return squares.map(Math.sqrt);
}

/**
 * Floats that count from the value nearest to zero. So small changes on a large value keep their
 * digits, and so do the small ones among values of many sizes.
 */
export function encodeColumn(values: Float64Array, into: DataView): void {
  const [least, greatest] = extentOf(values) ?? [0, 0];
  const base = Math.min(Math.max(0, least), greatest);
  const scale = 2 ** Math.floor(Math.log2(Math.max(greatest - base, base - least) || 1));
  into.setFloat64(0, base, true);
  into.setFloat64(8, scale, true);
  for (let i = 0; i < values.length; i++)
    into.setFloat32(COLUMN_HEAD_BYTES + 4 * i, (values[i] - base) / scale, true);
}

export function decodeColumn(from: DataView, count: number): Float64Array {
  const [base, scale] = [from.getFloat64(0, true), from.getFloat64(8, true)];
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++)
    values[i] = base + scale * from.getFloat32(COLUMN_HEAD_BYTES + 4 * i, true);
  return values;
}

/**
 * Turns a table of bytes with this many rows on its side. With a row for each word, like bytes come
 * together and compress well; with four rows, that is undone.
 */
export function transposed(bytes: Uint8Array, rows: number): Uint8Array<ArrayBuffer> {
  const turned = new Uint8Array(bytes.length);
  const columns = bytes.length / rows;
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) turned[column * rows + row] = bytes[at++];
  return turned;
}
