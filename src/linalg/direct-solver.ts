import type { CsrMatrix } from "./csr-matrix.js";
import { LinearSolver } from "./linear-solver.js";
import { type Plan, SparseLu } from "./lu/sparse-lu.js";
import { MatrixSnapshot } from "./matrix-snapshot.js";
import { allowingForNoise, solveAndRefine } from "./residual.js";
import { roundingProbe } from "./singularity.js";

/** Pivot thresholds: one that rarely delays a pivot, and one for when refinement then fails. */
const RELAXED = 0.001;
const STRICT = 0.5;

/** A backward error above this after refinement is blamed on the pivots. */
const REFINED_ERROR = 1e-12;

/**
 * A sparse LU factorization with iterative refinement, for unsymmetric and saddle-point systems.
 * The solver keeps its analysis while the pattern stays the same, and its factors while the values
 * do too, so use one solver for each sequence of similar systems.
 */
export class DirectSolver extends LinearSolver {
  readonly name: string = "direct";
  private latest?: { snapshot: MatrixSnapshot; lu: SparseLu; threshold: number };
  private readonly memoryLimit: number;

  /** A factorization that would take more than `memoryLimit` bytes is refused before it begins. */
  constructor({ memoryLimit = Infinity }: { readonly memoryLimit?: number } = {}) {
    super();
    this.memoryLimit = memoryLimit;
  }

  protected computeSolution(matrix: CsrMatrix, rhs: Float64Array): Float64Array {
    const refineWith = (lu: SparseLu) => solveAndRefine(matrix, rhs, (b) => lu.solve(b));
    const { solution, error } = refineWith(this.factorsOf(matrix, RELAXED));
    if (error <= REFINED_ERROR) return solution;
    const noise = this.estimateSolution(matrix, roundingProbe(matrix, solution));
    return (
      allowingForNoise(matrix, rhs, solution, noise, REFINED_ERROR) ??
      refineWith(this.factorsOf(matrix, STRICT)).solution
    );
  }

  protected override estimateSolution(matrix: CsrMatrix, rhs: Float64Array): Float64Array {
    return this.factorsOf(matrix, RELAXED).solve(rhs);
  }

  private factorsOf(matrix: CsrMatrix, threshold: number): SparseLu {
    let plan: Plan | undefined;
    if (this.latest?.snapshot.hasPatternOf(matrix)) {
      if (this.latest.threshold >= threshold && this.latest.snapshot.equals(matrix)) {
        return this.latest.lu;
      }
      plan = this.latest.lu.plan;
    }
    // The old factors are overwritten even if the new factorization fails.
    this.latest = undefined;
    const lu = new SparseLu(matrix, threshold, plan, this.memoryLimit);
    this.latest = { snapshot: new MatrixSnapshot(matrix), lu, threshold };
    return lu;
  }
}
