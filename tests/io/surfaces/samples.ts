import { Random, SurfaceField } from "fissura";

/** A rough height with no symmetry, and wavelengths from 0.1 to 2. */
export function relief(x: number, y: number): number {
  let height = 0;
  for (let k = 1; k <= 12; k++) {
    height += Math.sin(4 * k * (x * Math.cos(k * k) + y * Math.sin(k * k)) + k) / k ** 1.5;
  }
  return 0.05 * height;
}

/** Points at random in the unit square, as rows of x, y and z. */
export function scatter(count: number, height: (x: number, y: number) => number, seed = 1) {
  const random = new Random(seed, 0);
  return Array.from({ length: count }, () => {
    const [x, y] = [random.uniform(), random.uniform()];
    return [x, y, height(x, y)];
  });
}

export function columnsOf(rows: readonly number[][]) {
  const [x, y, z] = [0, 1, 2].map((axis) => rows.map((row) => row[axis]));
  return { x, y, z };
}

export function textOf(rows: readonly (readonly (number | string)[])[], separator = ","): string {
  return `${rows.map((row) => row.join(separator)).join("\n")}\n`;
}

/** The greatest difference between a field and a function. */
export function misfit(field: SurfaceField, height: (x: number, y: number) => number): number {
  const exact = SurfaceField.from(height, field.grid).values;
  return field.values.reduce((most, value, k) => Math.max(most, Math.abs(value - exact[k])), 0);
}

/** A NumPy file around the bytes of an array. */
export function npy(type: string, shape: string, data: ArrayBufferView, byColumn = false) {
  const header = `{'descr': '${type}', 'fortran_order': ${byColumn ? "True" : "False"}, 'shape': ${shape}, }\n`;
  const start = Buffer.from(
    `\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`,
    "latin1",
  );
  return Buffer.concat([start, new Uint8Array(data.buffer)]);
}
