import { expect, it } from "vitest";
import { createLinearSolver, type CsrMatrix, uncertaintyOf } from "../../src/linalg/index.js";
import { blockOrderOf } from "../../src/linalg/substitution/block-order.js";
import {
  denseSolve,
  entriesOf,
  type Entry,
  fromEntries,
  randomVector,
  relativeError,
  seeded,
  shuffled,
} from "./systems.js";

/** Upwind transport along `[from, to, rate]`, with a stored zero on each downwind side. */
function transport(size: number, flows: readonly Entry[], storage: number): CsrMatrix {
  const entries = flows.flatMap(([from, to, rate]): Entry[] => [
    [from, from, rate],
    [to, from, -rate],
    [from, to, 0],
  ]);
  for (let cell = 0; cell < size; cell++) entries.push([cell, cell, storage]);
  return fromEntries(size, entries);
}

const ring = (size: number) =>
  Array.from({ length: size }, (_, cell): Entry => [cell, (cell + 1) % size, 1]);

function randomTransport(seed: number): CsrMatrix {
  const random = seeded(seed);
  const size = 20 + 3 * seed;
  const any = () => Math.floor(random() * size);
  const flows = Array.from({ length: (size * (1 + (seed % 4))) >> 1 }, (): Entry => {
    const from = any();
    return [from, (from + 1 + (any() % (size - 1))) % size, random()];
  });
  return transport(size, flows, seed % 2 ? 1 : 1e-3);
}

it("the blocks are exactly the sets of unknowns that reach one another", () => {
  for (let seed = 0; seed < 16; seed++) {
    const matrix = randomTransport(seed);
    const reaches = matrix.toDense().map((row) => row.map(Boolean));
    for (const k of reaches.keys()) {
      for (const row of reaches) if (row[k]) reaches[k].forEach((is, j) => (row[j] ||= is));
    }
    const { unknownAt, cycles } = blockOrderOf(matrix);
    const blockOf = Array<number>(matrix.rowCount);
    unknownAt.forEach((unknown, at) => {
      blockOf[unknown] = cycles.find(({ start, end }) => start <= at && at < end)?.start ?? at;
    });
    expect(blockOf.map((a) => blockOf.map((b) => a === b))).toEqual(
      reaches.map((row, i) => row.map((is, j) => is && reaches[j][i])),
    );
    expect(entriesOf(matrix).every(([i, j, v]) => v === 0 || blockOf[j] <= blockOf[i])).toBe(true);
  }
});

it("agrees with dense elimination on flows with cycles, as the values change", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const solver = createLinearSolver(seed % 2 ? "auto" : "iterative");
    const matrix = randomTransport(seed);
    for (let step = 0; step < 3; step++) {
      if (step === 2) matrix.values.set(matrix.values.map((value) => Math.max(value, value / 2)));
      const rhs = randomVector(matrix.rowCount, seeded(step));
      const solution = await solver.solve(matrix, rhs);
      expect(relativeError(solution, denseSolve(matrix, rhs))).toBeLessThan(1e-11);
    }
    expect(solver.name).toBe("substitution");
  }
});

it("keeps every digit down a shuffled channel, until the values underflow", async () => {
  const size = 20000;
  const cells = shuffled(size, seeded(1));
  const flows = cells.slice(1).map((cell, k): Entry => [cells[k], cell, 1e-9]);
  const rhs = new Float64Array(size).fill(1e-9, cells[0], cells[0] + 1);
  const solution = await createLinearSolver("auto").solve(transport(size, flows, 1e-9), rhs);
  for (const k of [0, 10, 900]) expect(solution[cells[k]] * 2 ** (k + 1)).toBeCloseTo(1, 12);
  expect(solution[cells[2000]]).toBe(0);
  expect(Math.max(...(uncertaintyOf(solution) ?? [1]))).toBeLessThan(1e-13);
});

it.each([10, 500])("solves a ring of %d cells that nearly all tracer goes round", async (size) => {
  const solver = createLinearSolver("auto");
  const source = new Float64Array(size).fill(1, 0, 1);
  const solution = await solver.solve(transport(size, ring(size), 1e-6), source);
  expect(solution.reduce((mass, value) => mass + 1e-6 * value, 0)).toBeCloseTo(1, 8);
  expect(solver.name).toBe("substitution");
});

it.each([10, 500])("refuses a closed ring of %d cells, though nothing enters", async (size) => {
  const matrix = transport(size, ring(size), 0);
  const attempt = createLinearSolver("auto").solve(matrix, new Float64Array(size));
  await expect(attempt).rejects.toThrow(/singular/);
});

it("refuses a stagnant cell without storage", async () => {
  const matrix = transport(2000, ring(2000).with(1001, [0, 1, 1]), 0);
  const attempt = createLinearSolver("auto").solve(matrix, new Float64Array(2000));
  await expect(attempt).rejects.toThrow(/singular.*row 1001/);
});
