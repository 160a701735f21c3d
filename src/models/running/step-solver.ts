import type { TimeStep } from "../../numerics/index.js";
import { SolverError } from "../../support/index.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import { StageSolver, type PhaseListener } from "./stage-solver.js";

/** Solves a prepared model's equations for one step at a time, calling the hooks of steps. */
export class StepSolver {
  /** By their equations and variables, which a hook may replace between steps. */
  readonly #stageSolvers = new Map<string, StageSolver>();

  constructor(
    readonly model: SolutionStrategy,
    readonly onPhase: PhaseListener,
  ) {}

  /** Over all steps and stages, failed ones included. */
  get newtonIterations(): number {
    return [...this.#stageSolvers.values()].reduce((sum, each) => sum + each.newtonIterations, 0);
  }

  /** The names of the stages' linear solvers. */
  get linearSolvers(): string {
    const names = Array.from(this.#stageSolvers.values(), (each) => each.linearSolver.name);
    return [...new Set(names)].join(", ");
  }

  /** Returns the failure, if there is one. Other errors than a `SolverError` are thrown. */
  async attempt(step: TimeStep): Promise<SolverError | undefined> {
    const { model } = this;
    await model.beforeTimeStep(step);
    model.equationSystem.expireTimeDependent();
    const solvers = this.#currentSolvers();
    try {
      for (const solver of solvers) await solver.solve();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      for (const solver of solvers) solver.coolDown();
      await model.afterFailedStep(step, error);
      return error;
    }
    await model.afterTimeStep(step);
    return undefined;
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
