import type { CsrMatrix } from "./csr-matrix.js";
import { LinearSolver, withUncertainty } from "./linear-solver.js";
import { MatrixSnapshot } from "./matrix-snapshot.js";
import { residualOf } from "./residual.js";
import { rejectSingular } from "./singularity.js";
import { BlockTriangle } from "./substitution/block-triangle.js";
import { largestMagnitude, scaleInto } from "./vectors.js";

/** For matrices that are triangular after a permutation but for some cycles, as in upwind transport. */
export class SubstitutionSolver extends LinearSolver {
  readonly name = "substitution";
  #latest?: {
    readonly snapshot: MatrixSnapshot;
    readonly triangle: BlockTriangle;
    /** What rounding does to a solution of ones, which bounds what it does to any other. */
    readonly noise: Float64Array | undefined;
  };

  constructor(private readonly memoryLimit: number) {
    super();
  }

  protected async computeSolution(matrix: CsrMatrix, rhs: Float64Array): Promise<Float64Array> {
    if (!this.#latest?.snapshot.equals(matrix)) {
      this.#latest = undefined;
      const triangle = new BlockTriangle(matrix, this.memoryLimit);
      const ones = new Float64Array(rhs.length).fill(1);
      const noise = await rejectSingular(matrix, matrix.apply(ones), ones, async (probe) =>
        triangle.solve(probe),
      );
      this.#latest = { snapshot: new MatrixSnapshot(matrix), triangle, noise };
    }
    return this.#latest.triangle.solve(rhs);
  }

  /** The test for singularity was made with the set-up, once for all right-hand sides. */
  protected override async check(matrix: CsrMatrix, rhs: Float64Array, solution: Float64Array) {
    const { error, worstRow } = residualOf(matrix, rhs, solution);
    if (error > this.tolerance) throw this.largeResidual(error, worstRow);
    const noise = this.#latest?.noise;
    if (!noise) return solution;
    const scale = Math.max(1, error / Number.EPSILON) * largestMagnitude(solution);
    return withUncertainty(solution, scaleInto(noise, scale, new Float64Array(noise.length)));
  }
}
