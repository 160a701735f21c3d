import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fissura, readResults } from "../cli/harness.js";
import { parseCells, scratchFolder } from "../io/scratch.js";
import { referencePath } from "./reference-data.js";

type Cell = Record<string, number>;

/** For each expected cell, the one of `actual` with the same dimension and centre. */
function partners(expected: Cell[], actual: Cell[]): Cell[] {
  const radius =
    1e-6 * expected.reduce((most, { x, y, z }) => Math.max(most, Math.hypot(x, y, z)), 0);
  // Cells are filed under the slab in x that holds them, so a partner is at most one slab away.
  const slabs = new Map<number, Cell[]>();
  const slabOf = ({ x }: Cell) => Math.round(x / radius);
  for (const cell of actual) slabs.set(slabOf(cell), [...(slabs.get(slabOf(cell)) ?? []), cell]);
  return expected.map((cell) => {
    const partner = [-1, 0, 1]
      .flatMap((shift) => slabs.get(slabOf(cell) + shift) ?? [])
      .find(
        ({ dim, x, y, z }) =>
          dim === cell.dim && Math.hypot(x - cell.x, y - cell.y, z - cell.z) < radius,
      );
    if (!partner) throw new Error(`No cell matches ${JSON.stringify(cell)}.`);
    return partner;
  });
}

test.each([
  "flow-regular-2d-conductive",
  "flow-regular-2d-blocking",
  "flow-compressible-gravity",
  "flow-sotra-gmsh",
  "flow-regular-3d",
  "speed-flow-3d",
])("%s matches its expected result to 1e-3", async (name) => {
  const out = scratchFolder();
  const { status, stderr } = await fissura([
    "run",
    referencePath("cases", name, "case.json"),
    "-o",
    out,
  ]);
  expect([status, stderr]).toEqual([0, ""]);
  const packed = readFileSync(referencePath("cases", name, "expected.csv.gz"));
  const expected = parseCells(gunzipSync(packed).toString());
  const { cells } = readResults(out);
  const paired = partners(expected, cells);
  expect([cells.length, new Set(paired).size]).toEqual([expected.length, expected.length]);
  expect(expected.every(({ volume }, i) => Math.abs(paired[i].volume / volume - 1) < 1e-6)).toBe(
    true,
  );

  const pressures = expected.map(({ pressure }) => pressure).sort((a, b) => a - b);
  const spread = pressures[pressures.length - 1] - pressures[0];
  for (const dim of new Set(expected.map((cell) => cell.dim))) {
    const squares = expected.flatMap((cell, i) =>
      cell.dim === dim ? (paired[i].pressure - cell.pressure) ** 2 : [],
    );
    const rms = Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
    expect(rms / spread, `pressure in ${dim}D`).toBeLessThan(1e-3);
  }
});
