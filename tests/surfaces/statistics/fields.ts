import { Random, SurfaceField } from "fissura";

/** Skewed noise in multiples of 2^-20, to which an offset can be added exactly. */
export function noise(nx: number, ny: number, seed = 1): SurfaceField {
  const random = new Random(seed);
  const height = () => Math.round(2 ** 13 * Math.exp(random.normal() / 2)) / 2 ** 20;
  return SurfaceField.from(height, { shape: [nx, ny], spacing: [0.5, 0.25] });
}

/** A field with these rows and a spacing of 1. */
export function fromRows(...rows: number[][]): SurfaceField {
  return new SurfaceField(rows.flat(), { shape: [rows[0].length, rows.length], spacing: 1 });
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The greatest difference between two lists, which is infinite if their lengths differ. */
export function gap(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (found.length !== expected.length) return Infinity;
  return Array.from(found).reduce((most, x, k) => Math.max(most, Math.abs(x - expected[k])), 0);
}
