import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { CsrMatrix } from "../../src/linalg/index.js";
import { PetscSession, type PetscSettings, PetscSolver } from "../../src/petsc/index.js";
import { Stopwatch } from "../../src/support/index.js";
import { maxDifference } from "../grids/meshes.js";
import { prepareMpi } from "./mpi.js";

const SIZE = 200;
const EXACT = Float64Array.from({ length: SIZE }, (_, i) => Math.sin(i) + 2);

let session: PetscSession;
beforeEach(prepareMpi);
afterEach(async () => {
  await session.close();
  vi.unstubAllEnvs();
});

/** Makes a function that solves a banded system, given the entries of a row from left of its diagonal. */
function solverWith(settings: PetscSettings) {
  session = new PetscSession(2, settings, new Stopwatch(), () => undefined);
  const solver = new PetscSolver(session);
  return async (bandOf: (row: number) => number[]) => {
    const entries = Array.from(EXACT, (_, row) =>
      bandOf(row).map((value, k) => [row, (row + k - 1 + SIZE) % SIZE, value]),
    ).flat();
    const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
    const matrix = CsrMatrix.fromTriplets(SIZE, SIZE, rows, columns, values);
    return maxDifference(await solver.solve(matrix, matrix.apply(EXACT)), EXACT);
  };
}

test("singular systems are refused, though an option calls their rounding errors zero", async () => {
  const errorOf = solverWith({ method: "fieldsplit", options: { ksp_atol: 1e-12 } });
  await expect(errorOf(() => [-1, 2, -1])).rejects.toThrow("round-off alone decides");
  await expect(errorOf((row) => (row === 5 ? [] : [-1, 3, -1]))).rejects.toThrow(
    "row 5 has only zeros",
  );
});

test("one solver follows new values and patterns, also to where GAMG finds no diagonal", async () => {
  const errorOf = solverWith({ multigrid: "gamg", options: { ksp_max_it: 50 } });
  for (const band of [[-1, 3, -1], [1, -4, 2], [-1, 2], [1]])
    expect(await errorOf(() => band)).toBeLessThan(1e-10);
});
