import { expect, it } from "vitest";
import { createLinearSolver, DirectSolver } from "../../src/linalg/index.js";
import {
  closedFlow,
  faces,
  fromEntries,
  heldCube,
  oneField,
  randomVector,
  relativeError,
  saddlePoint,
  seeded,
} from "./systems.js";

const large = heldCube(22, () => 1);
const linearDrop = large.rhs.map((_, cell) => 1 - (Math.floor(cell / 22 ** 2) + 0.5) / 22);

it.each([
  ["iterative", "a large 3D field", oneField(22 ** 3)],
  ["direct", "a 2D field of that size", oneField(22 ** 3, 2)],
  ["direct", "a bare matrix", undefined],
])("auto takes %s for %s", async (name, _, structure) => {
  const solver = createLinearSolver("auto");
  expect(solver.name).toBe("auto");
  const solution = await solver.solve(large.matrix, large.rhs, structure);
  expect(relativeError(solution, linearDrop)).toBeLessThan(1e-13);
  expect(solver.name).toBe(name);
  expect(solver.iterations > 0).toBe(name === "iterative");
});

it("auto iterates when the factors would not fit, and direct says what they need", async () => {
  const limit = { memoryLimit: 1e6 };
  const solver = createLinearSolver("auto", limit);
  const solution = await solver.solve(large.matrix, large.rhs);
  expect(relativeError(solution, linearDrop)).toBeLessThan(1e-13);
  expect(solver.name).toBe("iterative");
  await expect(createLinearSolver("direct", limit).solve(large.matrix, large.rhs)).rejects.toThrow(
    /needs 0\.0\d+ GB for its factors, and may use 0\.001 GB/,
  );
  expect(() => createLinearSolver("auto", { memoryLimit: NaN })).toThrow(/memoryLimit/);
});

// Passed off as one field, the zero block of a saddle point defeats multigrid.
const saddle = saddlePoint(60, seeded(1));
const saddleRhs = randomVector(saddle.rowCount, seeded(2));

it("auto falls back on the direct solver, and later tries multigrid again", async () => {
  const solver = createLinearSolver("auto");
  const solution = await solver.solve(saddle, saddleRhs, oneField(saddle.rowCount));
  expect(solution).toEqual(await new DirectSolver().solve(saddle, saddleRhs));
  const names = [];
  for (let again = 0; again < 5; again++) {
    await solver.solve(large.matrix, large.rhs, oneField(22 ** 3));
    names.push(solver.name);
  }
  expect(names.slice(-2)).toEqual(["direct", "direct, iterative"]);
});

it("gives both reasons when both solvers fail, and iterative never factorizes", async () => {
  const structure = oneField(saddle.rowCount);
  await expect(
    createLinearSolver("auto", { memoryLimit: 1e4 }).solve(saddle, saddleRhs, structure),
  ).rejects.toThrow(/zero on a diagonal.*direct solver needs/);
  await expect(createLinearSolver("iterative").solve(saddle, saddleRhs, structure)).rejects.toThrow(
    /zero on a diagonal/,
  );
});

it("does not ask for a second opinion on a singular system", async () => {
  const solver = createLinearSolver("auto");
  const matrix = fromEntries(
    100,
    closedFlow(faces(10, 10), () => 1 / 3),
  );
  const balanced = new Float64Array(100).fill(1, 0, 1).fill(-1, 99);
  await expect(solver.solve(matrix, balanced)).rejects.toThrow(/^The linear system is singular/);
  expect(solver.iterations).toBe(0);
});
