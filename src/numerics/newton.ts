import { SolverError } from "../support/index.js";

/** When Newton's method stops. */
export interface NewtonSettings {
  /** The largest update of each variable, relative to the variable's own size. */
  readonly tolerance: number;
  /** Convergence on the last of these counts as success. */
  readonly maxIterations: number;
}

/** How one variable moved in a step; both figures are largest magnitudes. */
export interface VariableUpdate {
  readonly name: string;
  readonly change: number;
  readonly size: number;
}

export interface NonlinearProblem {
  readonly isLinear: boolean;
  /** Takes one Newton step. */
  iterate(iteration: number): Promise<VariableUpdate[]>;
  /** Takes a further step on a linear problem, which only removes the rounding error of the last. */
  correct(): Promise<VariableUpdate[]>;
  /** Whether the residual is within the rounding error of evaluating it. */
  isSolvedToRoundOff(): boolean;
}

const MAX_CORRECTIONS = 25;

/** Updates that shrink by less than this from one step to the next are taken for noise. */
const STALLED = 0.5;

/**
 * Iterates to convergence, or throws a `SolverError`.
 *
 * Even a linear problem is corrected until its update is small. Where conductivities differ widely,
 * rounding the matrix loses the weak ones, while the residual, a sum of fluxes, keeps them.
 */
export async function solveNewton(
  problem: NonlinearProblem,
  { tolerance, maxIterations }: NewtonSettings,
): Promise<void> {
  const limit = problem.isLinear ? MAX_CORRECTIONS : maxIterations;
  const peakSizes: number[] = [];
  let previous: VariableUpdate[] | undefined;
  for (let step = 1; ; step++) {
    const updates = await (problem.isLinear && step > 1
      ? problem.correct()
      : problem.iterate(step));
    updates.forEach(({ size }, i) => (peakSizes[i] = Math.max(peakSizes[i] ?? 0, size)));
    const moving = updates.filter(({ change, size }) => change > tolerance * size);
    if (moving.length === 0) return;

    // A variable whose true value is zero never has a relatively small update. So a residual of
    // pure round-off also counts, unless the updates show that another step would still help.
    const wouldImprove = updates.some(({ change }, i) => {
      const rate = previous && change / previous[i].change;
      return rate === undefined || (rate < STALLED && rate * change > tolerance * peakSizes[i]);
    });
    if (!wouldImprove && problem.isSolvedToRoundOff()) return;

    if (step >= limit) {
      const [{ name, change, size }] = moving;
      throw new SolverError(
        `Newton's method did not converge in ${limit} iterations: "${name}" still changed by ` +
          `${(change / size).toPrecision(2)} of its size. Check the parameters' units, start ` +
          "nearer the solution, or raise solver.maxIterations.",
      );
    }
    previous = updates;
  }
}
