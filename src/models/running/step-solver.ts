import type { TimeStep } from "../../numerics/index.js";
import { SolverError } from "../../support/index.js";
import { releaseIdleJobs } from "../../threads/index.js";
import { runStateOf } from "../core/run-state.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import type { PhaseListener } from "./linearization.js";
import { StageSolver } from "./stage-solver.js";

/** How one try at a step went. */
export interface Attempt {
  readonly failure: SolverError | undefined;
  /** Newton's, over all stages. */
  readonly iterations: number;
  readonly linearIterations: number;
  readonly newtonErrors: Readonly<Record<string, readonly number[]>>;
  /** The largest share of its allowed iterations that a stage took. */
  readonly effort: number;
}

/** Solves a prepared model's equations for one step at a time, calling the hooks of attempts. */
export class StepSolver {
  /** By their equations and variables, which a hook may replace between steps. */
  readonly #stageSolvers = new Map<string, StageSolver>();

  constructor(
    readonly model: SolutionStrategy,
    readonly onPhase: PhaseListener,
  ) {}

  /** The names of the stages' linear solvers. */
  get linearSolvers(): string {
    const names = Array.from(this.#stageSolvers.values(), (each) => each.linearSolver.name);
    return [...new Set(names)].join(", ");
  }

  /** Other errors than a `SolverError` are thrown. The caller accepts the step, or not. */
  async attempt(step: TimeStep): Promise<Attempt> {
    const { model } = this;
    await model.beforeTimeStep(step);
    model.equationSystem.expireTimeDependent();
    const solvers = this.#currentSolvers();
    const before = solvers.map((solver) => solver.newtonIterations);
    const linearBefore = runStateOf(model).linearIterations;
    let failure: SolverError | undefined;
    try {
      for (const solver of solvers) await solver.solve();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      for (const solver of solvers) solver.coolDown();
      await model.afterFailedStep(step, error);
      failure = error;
    }
    releaseIdleJobs();
    const counts = solvers.map((solver, i) => solver.newtonIterations - before[i]);
    const effort = Math.max(...counts.map((count, i) => count / solvers[i].mostIterations));
    const iterations = counts.reduce((sum, count) => sum + count, 0);
    const linearIterations = runStateOf(model).linearIterations - linearBefore;
    const newtonErrors = Object.fromEntries(solvers.flatMap(({ history }) => [...history.errors]));
    return { failure, iterations, linearIterations, newtonErrors, effort };
  }

  #currentSolvers(): StageSolver[] {
    return this.model.equationSystem.stages().map((stage) => {
      const key = JSON.stringify(stage);
      const solver =
        this.#stageSolvers.get(key) ?? new StageSolver(this.model, stage, this.onPhase);
      this.#stageSolvers.set(key, solver);
      return solver;
    });
  }
}
