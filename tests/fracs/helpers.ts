import { expect } from "vitest";
import { createFractureNetwork, createMdg, LineFracture } from "../../src/fracs/index.js";
import type { FractureNetwork2d, Meshing, NetworkOptions } from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { validateGrid, type MixedDimensionalGrid } from "../../src/grids/index.js";

export const unitSquare = Domain.box([0, 0], [1, 1]);

/** A polyline from x, y, x, y and so on. */
export function line(...coordinates: number[]): LineFracture {
  return new LineFracture(coordinates.flatMap((x, i) => (i % 2 ? [] : [[x, coordinates[i + 1]]])));
}

export function inUnitSquare(fractures: LineFracture[], options?: NetworkOptions<LineFracture>) {
  return createFractureNetwork(fractures, unitSquare, options);
}

export function sum(values: Iterable<number>): number {
  return [...values].reduce((total, value) => total + value, 0);
}

/** The length of each fracture's grid, by index. */
export function lengthsIn(mdg: MixedDimensionalGrid): Record<number, number> {
  return Object.fromEntries(
    mdg
      .subdomains(1)
      .map(({ fractureIndex, grid, firstCell, cellCount }) => [
        fractureIndex,
        sum(grid.cellVolumes.subarray(firstCell, firstCell + cellCount)),
      ]),
  );
}

/** Matches numbers by key, to nine decimals. */
export function about(expected: Record<number, number>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(expected).map(([key, value]) => [key, expect.closeTo(value, 9)]),
  );
}

/** Meshes a network, and checks that the grid is valid and has its area, lengths and junctions. */
export async function faithfulGrid(
  network: FractureNetwork2d,
  meshing: Meshing = { type: "simplex", cellSize: 0.1 },
): Promise<MixedDimensionalGrid> {
  const mdg = await createMdg(network, meshing);
  expect(validateGrid(mdg)).toEqual([]);
  expect(sum(mdg.rock.cellVolumes) / network.domain.volume).toBeCloseTo(1, 9);
  const lengths: Record<number, number> = {};
  for (const { index, length } of network.fractures)
    lengths[index] = (lengths[index] ?? 0) + length;
  expect(lengthsIn(mdg)).toEqual(about(lengths));
  expect(mdg.subdomains(0)).toHaveLength(network.intersections.length);
  return mdg;
}
