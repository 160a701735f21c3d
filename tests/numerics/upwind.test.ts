import { expect, test } from "vitest";
import { CsrMatrix, DirectSolver } from "../../src/linalg/index.js";
import { Upwind } from "../../src/numerics/index.js";
import { outerFaces, range, shake, sum, unitGrid } from "../grids/meshes.js";

const grid = unitGrid({ dim: 2, cellsPerAxis: 6, simplex: true, warp: shake(2, 0.04) }).rock;
const eastwards = Float64Array.from(range(grid.faceCount), (face) => grid.faceNormals[3 * face]);
const method = new Upwind("tracer");

test("a tracer leaves where nothing is set, never exceeds its inflow value, and balances", async () => {
  const parameters = { flux: eastwards, boundaryValues: new Float64Array(grid.faceCount).fill(1) };
  const { matrix, rhs } = method.assembleMatrixRhs(grid, parameters);
  const step = 0.25;
  const implicit = CsrMatrix.fromDense(
    matrix.toDense().map((row, i) => row.with(i, row[i] + grid.cellVolumes[i] / step)),
  );
  let tracer: Float64Array = new Float64Array(grid.cellCount);
  let netInflow = 0;
  for (let n = 0; n < 40; n++) {
    const stored = tracer;
    tracer = await new DirectSolver().solve(
      implicit,
      rhs.map((value, i) => value + (stored[i] * grid.cellVolumes[i]) / step),
    );
    const outflow = outerFaces(grid).map(
      (face) => Math.max(eastwards[face], 0) * tracer[grid.faceCells[2 * face]],
    );
    netInflow += step * (1 - sum(outflow));
    expect(Math.max(...tracer)).toBeLessThan(1 + 1e-12);
    expect(sum(tracer.map((value, i) => value * grid.cellVolumes[i]))).toBeCloseTo(netInflow, 12);
  }
  expect(Math.min(...tracer)).toBeGreaterThan(0.999);
});

test("reversing the flux changes the values but not the pattern", () => {
  const [east, west] = [1, -1].map(
    (sign) => method.discretize(grid, { flux: eastwards.map((flux) => sign * flux) }).upstream,
  );
  expect(east.hasPatternOf(west)).toBe(true);
  expect(east.values).not.toEqual(west.values);
});
