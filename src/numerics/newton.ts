import { SolverError } from "../support/index.js";

/** When Newton's method stops. */
export interface NewtonSettings {
  /** The largest update of each variable, relative to the variable's own size. */
  readonly tolerance: number;
  /** Convergence on the last of these counts as success. */
  readonly maxIterations: number;
}

export interface NonlinearProblem {
  /** Whether one exact linear solve is the solution. */
  isLinear(): boolean;
  /** Takes one Newton step, and tells which variable moved most relative to its size. */
  iterate(iteration: number): Promise<{ variable: string; relativeUpdate: number }>;
  /**
   * Whether the residual is within the rounding error of evaluating it. This settles variables
   * whose true value is zero, and whose updates therefore never become relatively small.
   */
  isSolvedToRoundOff(): boolean;
}

/** Iterates to convergence and returns the number of iterations, or throws a `SolverError`. */
export async function solveNewton(
  problem: NonlinearProblem,
  { tolerance, maxIterations }: NewtonSettings,
): Promise<number> {
  for (let iteration = 1; ; iteration++) {
    const { variable, relativeUpdate } = await problem.iterate(iteration);
    if (problem.isLinear() || problem.isSolvedToRoundOff() || relativeUpdate <= tolerance) {
      return iteration;
    }
    if (iteration >= maxIterations) {
      throw new SolverError(
        `Newton's method did not converge in ${maxIterations} iterations: "${variable}" still ` +
          `changed by ${relativeUpdate.toPrecision(2)} of its size. Check the parameters' units, ` +
          `start nearer the solution, or raise solver.maxIterations.`,
      );
    }
  }
}
