import { expect, test } from "vitest";
import { SolverError } from "fissura";
import { createLinearSolver } from "../../../src/linalg/index.js";
import { conduct } from "../../../src/surfaces/flow/conduction.js";
import { expectRelative } from "./fields.js";

/** Resistances of 1, 1/2 and 1/4 in series. Node 2 is the inlet, and node 3 the outlet. */
const chain = {
  nodeCount: 2,
  ends: Int32Array.of(2, 0, 0, 1, 1, 3),
  conductances: Float64Array.of(1, 2, 4),
};

/** A solver whose every answer is too small by a share. */
function inexact(error: number) {
  const solver = createLinearSolver("direct");
  const solve = solver.solve.bind(solver);
  solver.solve = async (matrix, rhs) => (await solve(matrix, rhs)).map((x) => x * (1 - error));
  return solver;
}

test("a solve that has lost digits is corrected", async () => {
  const { rates } = await conduct(chain, inexact(1e-4));
  for (const rate of rates) expectRelative(rate, 4 / 7, 1e-9);
});

test("one that corrections do not mend is refused", async () => {
  const flow = conduct(chain, inexact(0.5));
  await expect(flow).rejects.toThrow(SolverError);
  await expect(flow).rejects.toThrow("does not conserve mass");
});
