import { SparseMatrix } from "ml-sparse-matrix";
import { afterEach, describe, expect, it, vi } from "vitest";
import { CsparseSolver, CsrMatrix, DirectSolver, fromMlSparse } from "../../src/linalg/index.js";
import { analyse } from "../../src/linalg/lu/analysis.js";
import { Multifrontal } from "../../src/linalg/lu/multifrontal.js";
import { SparseLu } from "../../src/linalg/lu/sparse-lu.js";
import {
  closedFlow,
  denseSolve,
  entriesOf,
  type Entry,
  faces,
  fromEntries,
  randomMatrix,
  randomVector,
  relativeError,
  saddlePoint,
  seeded,
  shuffled,
} from "./systems.js";

vi.mock("../../src/linalg/lu/analysis.js", { spy: true });

afterEach(() => {
  vi.restoreAllMocks();
});

async function errorOn(matrix: CsrMatrix, solver = new DirectSolver()): Promise<number> {
  const exact = randomVector(matrix.rowCount, seeded(99));
  return relativeError(await solver.solve(matrix, matrix.apply(exact)), exact);
}

function openFlow(nx: number, ny: number, nz = 1): Entry[] {
  return [...closedFlow(faces(nx, ny, nz), (cell) => 1 + (cell % 7)), [0, 0, 1]];
}

describe("DirectSolver", () => {
  it("solves empty and tiny systems", async () => {
    const solve = async (dense: number[][], ...rhs: number[]) => [
      ...(await new DirectSolver().solve(CsrMatrix.fromDense(dense), Float64Array.from(rhs))),
    ];
    expect(await solve([])).toEqual([]);
    expect(await solve([[4]], 2)).toEqual([0.5]);
    expect(await solve([[4]], 0)).toEqual([0]);
    // prettier-ignore
    expect(await solve([[0, 2], [4, 0]], 2, 8)).toEqual([2, 1]);
  });

  it("agrees with dense elimination on random unsymmetric systems of every small size", async () => {
    for (let size = 1; size <= 160; size++) {
      const random = seeded(size);
      const matrix = randomMatrix(size, size % 9, random);
      const rhs = randomVector(size, random);
      const solution = await new DirectSolver().solve(matrix, rhs);
      expect(relativeError(solution, denseSolve(matrix, rhs))).toBeLessThan(1e-10);
    }
  });

  it("agrees with CSparse and with the product of ml-sparse-matrix", async () => {
    const matrix = saddlePoint(7, seeded(1));
    const rhs = randomVector(matrix.rowCount, seeded(2));
    const foreign = new SparseMatrix(matrix.toDense(), {});
    const solution = await new DirectSolver().solve(fromMlSparse(foreign), rhs);
    const column = new SparseMatrix(
      [...solution].map((value) => [value]),
      {},
    );
    const product = Float64Array.from(foreign.mmul(column).to2DArray().flat());
    expect(relativeError(product, rhs)).toBeLessThan(1e-13);
    expect(relativeError(solution, await new CsparseSolver().solve(matrix, rhs))).toBeLessThan(
      1e-12,
    );
  });

  it.each<[string, () => CsrMatrix]>([
    ["a chain", () => fromEntries(3000, [...openFlow(3000, 1), [1500, 1500, 1]])],
    ["a square", () => fromEntries(10_000, openFlow(100, 100))],
    ["a cube", () => fromEntries(8000, openFlow(20, 20, 20))],
    ["a saddle point", () => saddlePoint(50, seeded(3))],
    ["a random graph", () => randomMatrix(1500, 4, seeded(4))],
    ["a full matrix", () => randomMatrix(300, 1500, seeded(5))],
    ["a diagonal", () => CsrMatrix.diagonal(randomVector(1000, seeded(6)))],
  ])("recovers a known solution on %s", async (_, build) => {
    expect(await errorOn(build())).toBeLessThan(1e-9);
  });

  it("solves disconnected parts of different sizes", async () => {
    let size = 0;
    const entries = [30, 1, 2, 17, 1, 1, 12, 25].flatMap((side) => {
      const first = size;
      size += side * side;
      return openFlow(side, side).map(([i, j, value]): Entry => [first + i, first + j, value]);
    });
    expect(await errorOn(fromEntries(size, entries))).toBeLessThan(1e-10);
  });

  it("solves closed flow with a dense row and column that fix the mean", async () => {
    const entries = closedFlow(faces(60, 60), () => 1);
    for (let cell = 0; cell < 3600; cell++) entries.push([3600, cell, 1], [cell, 3600, 1]);
    expect(await errorOn(fromEntries(3601, entries))).toBeLessThan(1e-10);
  });

  it("is unaffected by permuting and scaling rows and columns", async () => {
    for (let seed = 0; seed < 10; seed++) {
      const random = seeded(seed);
      const matrix = seed % 2 ? saddlePoint(15, random) : fromEntries(900, openFlow(30, 30));
      const size = matrix.rowCount;
      const [rowTo, columnTo] = [shuffled(size, random), shuffled(size, random)];
      const [rowScale, columnScale] = [0, 1].map(() =>
        randomVector(size, random).map((power) => 10 ** (20 * power)),
      );
      const disguised = entriesOf(matrix).map(([i, j, value]): Entry => [
        rowTo[i],
        columnTo[j],
        rowScale[i] * value * columnScale[j],
      ]);
      const exact = randomVector(size, random);
      const rhs = new Float64Array(size);
      matrix.apply(exact).forEach((value, i) => (rhs[rowTo[i]] = rowScale[i] * value));
      const solution = await new DirectSolver().solve(fromEntries(size, disguised), rhs);
      const restored = columnScale.map((scale, j) => scale * solution[columnTo[j]]);
      expect(relativeError(restored, exact)).toBeLessThan(1e-10);
    }
  });

  it("accepts solutions that are exactly zero in many places", async () => {
    for (let seed = 0; seed < 100; seed++) {
      const random = seeded(seed);
      const matrix = randomMatrix(60, 1 + (seed % 3), random);
      const exact = randomVector(60, random).map((value) => (value > 0.6 ? value : 0));
      const solution = await new DirectSolver().solve(matrix, matrix.apply(exact));
      expect(relativeError(solution, exact)).toBeLessThan(1e-9);
    }
  });

  it("factorizes again when refinement cannot repair the first answer", async () => {
    const factorizations = vi.spyOn(Multifrontal.prototype, "run");
    vi.spyOn(SparseLu.prototype, "solve").mockImplementationOnce((rhs) => rhs.map(() => NaN));
    expect(await errorOn(saddlePoint(20, seeded(7)))).toBeLessThan(1e-12);
    expect(factorizations).toHaveBeenCalledTimes(2);
  });
});

describe("reuse", () => {
  it("keeps the analysis for a pattern and the factors for its values", async () => {
    vi.mocked(analyse).mockClear();
    const factorizations = vi.spyOn(Multifrontal.prototype, "run");
    const counts = () => [vi.mocked(analyse).mock.calls.length, factorizations.mock.calls.length];
    const solver = new DirectSolver();
    const matrix = fromEntries(400, openFlow(20, 20));
    expect(await errorOn(matrix, solver)).toBeLessThan(1e-10);
    expect(await errorOn(fromEntries(400, openFlow(20, 20)), solver)).toBeLessThan(1e-10);
    expect(counts()).toEqual([1, 1]);
    matrix.values[0] *= 3;
    expect(await errorOn(matrix, solver)).toBeLessThan(1e-10);
    expect(counts()).toEqual([1, 2]);
    expect(await errorOn(fromEntries(400, openFlow(10, 40)), solver)).toBeLessThan(1e-10);
    expect(counts()).toEqual([2, 3]);
  });

  it("stays right when refilled values put zeros where the pivots were", async () => {
    const solver = new DirectSolver();
    const matrix = fromEntries(900, openFlow(30, 30));
    const random = seeded(8);
    const entries = entriesOf(matrix);
    for (const zeroShare of [0, 0.05, 0.5, 1, 0]) {
      entries.forEach(([i, j], k) => {
        const diagonal = random() < zeroShare ? 0 : 5;
        matrix.values[k] = i === j ? diagonal : Math.sign(j - i) * (1 + random());
      });
      expect(await errorOn(matrix, solver)).toBeLessThan(1e-9);
    }
  });

  it("recovers from a singular matrix", async () => {
    const solver = new DirectSolver();
    const matrix = CsrMatrix.fromDense([
      [2, 1],
      [1, 1],
    ]);
    await errorOn(matrix, solver);
    await expect(errorOn(matrix.withValues(Float64Array.of(1, 1, 1, 1)), solver)).rejects.toThrow(
      /singular/,
    );
    expect(await errorOn(matrix, solver)).toBeLessThan(1e-14);
  });

  it("keeps overlapping calls apart", async () => {
    const solver = new DirectSolver();
    const matrices = [1, 2, 3].map((seed) => saddlePoint(6, seeded(seed)));
    const errors = await Promise.all(matrices.map(async (matrix) => errorOn(matrix, solver)));
    expect(Math.max(...errors)).toBeLessThan(1e-12);
  });
});
