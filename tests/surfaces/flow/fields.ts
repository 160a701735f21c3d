import { PlaneFracture, Random, SurfaceField } from "fissura";
import { expect } from "vitest";

/** From rows of apertures, the southern one first. */
export function fieldOf(rows: number[][], spacing: number | [number, number] = 1): SurfaceField {
  return new SurfaceField(rows.flat(), { shape: [rows[0].length, rows.length], spacing });
}

/** Independent apertures spread over some orders of magnitude, with a share of contact. */
export function noise(shape: [number, number], seed: number, orders: number, contact = 0) {
  const random = new Random(seed);
  const draw = () => (random.uniform() < contact ? 0 : 1e-3 * 10 ** (-orders * random.uniform()));
  return SurfaceField.from(draw, { shape, spacing: [2e-3, 3e-3] });
}

/** A level rectangle of x by y, at the height z. */
export const level = (x: number, y: number, z: number) =>
  new PlaneFracture([
    [0, 0, z],
    [x, 0, z],
    [x, y, z],
    [0, y, z],
  ]);

export function expectRelative(found: number, exact: number, tolerance = 1e-12): void {
  if (exact === 0) expect(found).toBe(0);
  else expect(Math.abs(found / exact - 1)).toBeLessThan(tolerance);
}

export function sum(values: Iterable<number>): number {
  return [...values].reduce((total, value) => total + value, 0);
}

export type Link = readonly [from: number, to: number, conductance: number];

/** Between the last two of `count` nodes, by star-mesh steps. They never subtract, so lose no digits. */
export function conductanceByElimination(count: number, links: readonly Link[]): number {
  const g = Array.from({ length: count }, () => new Float64Array(count));
  for (const [a, b, value] of links) g[b][a] = g[a][b] += value;
  for (let k = 0; k < count - 2; k++) {
    const total = sum(g[k].subarray(k + 1));
    for (let i = k + 1; i < count; i++) {
      if (g[k][i] === 0) continue;
      for (let j = i + 1; j < count; j++) g[i][j] += g[k][i] * (g[k][j] / total);
    }
  }
  return g[count - 2][count - 1];
}

/** The hydraulic aperture along x, from resistors between the samples. */
export function apertureByElimination({ nx, ny, dx, dy, values }: SurfaceField): number {
  const count = nx * ny;
  const half = (k: number, shape: number) => shape / (2 * values[k] ** 3);
  const links: Link[] = [];
  for (let k = 0; k < count; k++) {
    const i = k % nx;
    if (i === 0) links.push([k, count, 1 / half(k, dx / dy)]);
    if (i === nx - 1) links.push([k, count + 1, 1 / half(k, dx / dy)]);
    else links.push([k, k + 1, 1 / (half(k, dx / dy) + half(k + 1, dx / dy))]);
    if (k + nx < count) links.push([k, k + nx, 1 / (half(k, dy / dx) + half(k + nx, dy / dx))]);
  }
  return Math.cbrt((conductanceByElimination(count + 2, links) * nx * dx) / (ny * dy));
}
