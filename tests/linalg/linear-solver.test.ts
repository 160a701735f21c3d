import { describe, expect, it } from "vitest";
import {
  createLinearSolver,
  CsrMatrix,
  DirectSolver,
  LinearSolver,
  type LinearSolverName,
} from "../../src/linalg/index.js";
import { InputError, SolverError } from "../../src/support/index.js";
import {
  closedFlow,
  denseSolve,
  type Entry,
  faces,
  fromEntries,
  randomMatrix,
  randomVector,
  relativeError,
  seeded,
} from "./systems.js";

class DenseSolver extends LinearSolver {
  readonly name = "dense";

  constructor(private readonly spoil = (x: Float64Array) => x) {
    super();
  }

  protected computeSolution(matrix: CsrMatrix, rhs: Float64Array): Float64Array {
    const solution = this.spoil(denseSolve(matrix, rhs));
    rhs.fill(NaN);
    return solution;
  }
}

const unitSource = (size: number, cell: number) => new Float64Array(size).fill(1, cell, cell + 1);

describe.each<[string, () => LinearSolver]>([
  ["direct", () => createLinearSolver("direct")],
  ["csparse", () => createLinearSolver("csparse")],
  ["dense", () => new DenseSolver()],
])("the %s solver", (name, create) => {
  it("solves unsymmetric systems and leaves its arguments alone", async () => {
    const solver = create();
    expect(solver.name).toBe(name);
    for (const size of [1, 2, 3, 10, 50]) {
      const matrix = randomMatrix(size, 3, seeded(size));
      const exact = randomVector(size, seeded(1));
      const [rhs, values] = [matrix.apply(exact), matrix.values.slice()];
      expect(relativeError(await solver.solve(matrix, rhs), exact)).toBeLessThan(1e-11);
      expect([rhs, matrix.values]).toEqual([matrix.apply(exact), values]);
    }
  });

  it("refuses closed flow with a net source", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = seeded(seed);
      const [nx, ny] = [2 + (seed % 8), 1 + (seed % 7)];
      const permeability = randomVector(nx * ny, random).map((p) => 1e-12 * 10 ** (p * (seed % 5)));
      const matrix = fromEntries(
        nx * ny,
        closedFlow(faces(nx, ny), (cell) => permeability[cell]),
      );
      const attempt = create().solve(matrix, unitSource(nx * ny, seed % nx));
      await expect(attempt).rejects.toThrow(SolverError);
      await expect(attempt).rejects.toThrow(/singular/);
    }
  });

  it.each([
    { fault: "an empty row", values: [1, 2, 0, 0, 0, 0, 1, 1, 1] },
    { fault: "an empty column", values: [1, 0, 2, 3, 0, 1, 1, 0, 1] },
    { fault: "two rows on one unknown", values: [1, 0, 0, 2, 0, 0, 1, 1, 1] },
    { fault: "equal rows", values: [1, 1, 1, 1, 1, 1, 0, 1, 2] },
    { fault: "dependent rows", values: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9] },
  ])("refuses $fault", async ({ values }) => {
    const matrix = CsrMatrix.fromDense([0, 3, 6].map((first) => values.slice(first, first + 3)));
    await expect(create().solve(matrix, unitSource(3, 0))).rejects.toThrow(/singular/);
  });
});

describe("singular or only ill-conditioned", () => {
  const side = 60;
  const size = side * side;
  const inFracture = (cell: number) => cell > 30 * side + 10 && cell < 30 * side + 50;

  it.each([1, 1e8, 1e12])(
    "refuses closed rock with a fracture of contrast %d",
    async (contrast) => {
      const entries = closedFlow(faces(side, side), (c) => 1e-15 * (inFracture(c) ? contrast : 1));
      const attempt = new DirectSolver().solve(fromEntries(size, entries), unitSource(size, 5));
      await expect(attempt).rejects.toThrow(/singular.*every side closed/);
    },
  );

  it("refuses random matrices in which one row combines the others", async () => {
    for (let seed = 0; seed < 200; seed++) {
      const random = seeded(seed);
      const order = 3 + (seed % 40);
      const rows = randomMatrix(order, 4, random).toDense().slice(1);
      const combination = CsrMatrix.fromDense(rows)
        .transpose()
        .apply(randomVector(order - 1, random));
      const matrix = CsrMatrix.fromDense([[...combination], ...rows]);
      const attempt = new DirectSolver().solve(matrix, unitSource(order, 0));
      await expect(attempt).rejects.toThrow(/singular/);
    }
  });

  it("refuses closed flow with balanced sources, whose level is arbitrary", async () => {
    const entries = closedFlow(faces(side, side), (cell) => 1 + (cell % 3) / 7);
    const sources = unitSource(size, 0).fill(-1, size - 1);
    await expect(new DirectSolver().solve(fromEntries(size, entries), sources)).rejects.toThrow(
      /singular/,
    );
  });

  it("refuses a closed region that a sound equation feeds", async () => {
    const entries = closedFlow(faces(side, side), (cell) => 1 + (cell % 3) / 7);
    entries.push([size, size, 1], [0, size, -1]);
    const attempt = new DirectSolver().solve(
      fromEntries(size + 1, entries),
      unitSource(size + 1, size),
    );
    await expect(attempt).rejects.toThrow(/singular/);
  });

  it.each([1e-12, 1e-8, 1e8, 1e12])(
    "passes a floating fracture of contrast %d",
    async (contrast) => {
      const entries = closedFlow(faces(side, side), (c) => 1e-15 * (inFracture(c) ? contrast : 1));
      for (let cell = 0; cell < side; cell++) entries.push([cell, cell, 1e-15]);
      const source = unitSource(size, 30 * side + 30);
      const pressure = await new DirectSolver().solve(fromEntries(size, entries), source);
      const outflow = pressure.subarray(0, side).reduce((sum, p) => sum + 1e-15 * p, 0);
      expect(Math.abs(outflow - 1)).toBeLessThan(contrast > 1e8 ? 2e-2 : 1e-5);
    },
  );
});

describe("checks", () => {
  const identity = CsrMatrix.diagonal([1, 1]);
  const ones = Float64Array.of(1, 1);

  it("catches a wrong value however small its row and its unknown are", async () => {
    const matrix = CsrMatrix.diagonal([1e10, 1e-10]);
    const solver = new DenseSolver(([first, second]) => Float64Array.of(first, 1.001 * second));
    await expect(solver.solve(matrix, Float64Array.of(1e20, 1e-30))).rejects.toThrow(
      /"dense" left a residual of 5.0e-4 in row 1/,
    );
  });

  it("clears round-off from true zeros, but not real errors", async () => {
    const entries: Entry[] = [[0, 0, 1], [1, 1, 1], [1, 0, 1]]; // prettier-ignore
    const solveWithError = async (error: number) =>
      new DenseSolver((x) => Float64Array.of(x[0] + error * x[1], x[1] * (1 - error))).solve(
        fromEntries(2, entries),
        Float64Array.of(0, 1),
      );
    expect([...(await solveWithError(1e-17))]).toEqual([0, 1]);
    await expect(solveWithError(1e-3)).rejects.toThrow(/residual/);
  });

  it("refuses answers that are not finite or have the wrong length", async () => {
    await expect(new DenseSolver((x) => x.fill(NaN)).solve(identity, ones)).rejects.toThrow(
      /returned NaN for unknown 0/,
    );
    await expect(new DenseSolver((x) => x.slice(1)).solve(identity, ones)).rejects.toThrow(
      /1 values for 2 unknowns/,
    );
  });

  it("names entries that are not finite", async () => {
    const solver = new DirectSolver();
    await expect(solver.solve(CsrMatrix.diagonal([1, Infinity]), ones)).rejects.toThrow(
      /Infinity in row 1, column 1/,
    );
    await expect(solver.solve(identity, Float64Array.of(1, NaN))).rejects.toThrow(/NaN in row 1/);
  });

  it("refuses wrong shapes and malformed rows", async () => {
    const solver = new DirectSolver();
    const repeated = new CsrMatrix(2, 2, Int32Array.of(0, 2, 2), Int32Array.of(1, 1), ones);
    await expect(solver.solve(CsrMatrix.zeros(2, 3), ones)).rejects.toThrow(/2 × 3/);
    await expect(solver.solve(identity, new Float64Array(3))).rejects.toThrow(InputError);
    await expect(solver.solve(repeated, ones)).rejects.toThrow(/row 0 .* must ascend/);
  });
});

describe("createLinearSolver", () => {
  it("suggests the nearest name", () => {
    expect(() => createLinearSolver("dirct" as LinearSolverName)).toThrow(/Did you mean "direct"/);
  });
});
