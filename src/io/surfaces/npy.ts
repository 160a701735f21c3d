import { fileError, quote } from "../text.js";
import type { NumberTable } from "./number-table.js";

const MAGIC = [0x93, ..."NUMPY"].map((sign) =>
  typeof sign === "string" ? sign.charCodeAt(0) : sign,
);

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

const GETTERS: Partial<Record<string, Getter>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, k) => bytes[k] === byte);
}

/** The two-dimensional array that `numpy.save` wrote. */
export function parseNpy(bytes: Uint8Array, fileName: string): NumberTable {
  const refuse = (message: string) => fileError(fileName, undefined, message);
  if (bytes.length < 12) throw refuse("This NumPy file is cut short.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const headerAt = bytes[6] === 1 ? 10 : 12;
  const start = headerAt + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  const header = new TextDecoder().decode(bytes.subarray(headerAt, Math.min(start, 10_000)));
  const [, order, type = ""] = /'descr':\s*'([<>|])(\w+)'/.exec(header) ?? [];
  const [, byColumn] = /'fortran_order':\s*(True|False)/.exec(header) ?? [];
  const [, shape] = /'shape':\s*(\([^)]*\))/.exec(header) ?? [];
  if (!byColumn || !shape) throw refuse("The header of this NumPy file is damaged.");
  const get = /^\w\d$/.test(type) ? GETTERS[type] : undefined;
  if (!get) throw refuse("This array is not of plain numbers. Save it with astype(float).");
  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  const [height, width] = sizes;
  if (sizes.length !== 2 || !(height * width > 0)) {
    throw refuse(`This array has the shape ${quote(shape)}, but a surface needs rows and columns.`);
  }
  const size = Number(type[1]);
  if (start + size * height * width !== bytes.length) {
    throw refuse(
      `An array of shape ${quote(shape)} takes ${size * height * width} bytes, but there are ${Math.max(0, bytes.length - start)}. Save it again.`,
    );
  }
  const values = new Float64Array(height * width).map((_, k) => {
    const place = byColumn === "True" ? Math.floor(k / width) + height * (k % width) : k;
    const value = get(view, start + size * place, order === "<");
    return Number.isFinite(value) ? value : NaN;
  });
  return { width, values, lines: [], titles: [], separator: " ", margin: 0, words: new Map() };
}
