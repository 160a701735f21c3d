import type { AssembledSystem, Stage } from "../../ad/index.js";
import {
  largestMagnitude,
  sameEntries,
  uncertaintyOf,
  type LinearSolver,
} from "../../linalg/index.js";
import { solveNewton, type VariableUpdate } from "../../numerics/index.js";
import { SolverError } from "../../support/index.js";
import { DEFAULTS } from "../core/parameters.js";
import { runStateOf } from "../core/run-state.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import { checkSystem, withPlace } from "./system-checks.js";

// Far from the solution, as when boundary values first act, the derivative of a conductivity can
// point Newton the wrong way. A cold start lags it until updates are this small, or for this long.
const LAG_UNTIL_UPDATE = 0.1;
const MOST_LAGGED_ITERATIONS = 5;

const MOST_CORRECTIONS = 25;

export type PhaseListener = (phase: "assemble" | "solve") => void;

/** Solves one stage of a model's equations, step after step, calling the hooks of iterations. */
export class StageSolver {
  /** Over all steps, failed ones included. */
  newtonIterations = 0;
  readonly linearSolver: LinearSolver;
  /** True at first and after a failure. */
  #isCold = true;
  /** What the last solve left. While it stays the same, as in steady flow, so does the solution. */
  #acceptedResidual?: Float64Array;

  constructor(
    readonly model: SolutionStrategy,
    readonly stage: Stage & { readonly isLinear: boolean },
    readonly onPhase: PhaseListener,
  ) {
    this.linearSolver = model.linearSolver();
  }

  async solve(): Promise<void> {
    await this.model.beforeNewtonIteration(1);
    if (this.#acceptedResidual && sameEntries(this.#acceptedResidual, this.#residual()))
      return this.model.afterNewtonIteration(1);
    await (this.stage.isLinear ? this.#solveLinear() : this.#solveNonlinear());
    this.#isCold = false;
    const hasNextStep = Number.isFinite(this.model.equationSystem.step.size);
    if (hasNextStep) this.#acceptedResidual = this.#residual();
  }

  /** Call this when a step has failed. */
  coolDown(): void {
    this.#isCold = true;
  }

  #residual(): Float64Array {
    const { model, stage } = this;
    return runStateOf(model).stopwatch.time("assemble", () =>
      model.equationSystem.residualOf(stage),
    );
  }

  /**
   * One iteration, corrected until its error is known to be small. Where conductivities differ widely,
   * rounding the matrix loses the weak ones, while the residual, a sum of fluxes, keeps them.
   */
  async #solveLinear(): Promise<void> {
    this.newtonIterations++;
    const first = await this.#update(this.onPhase);
    if (!first.every(({ uncertainty, size }) => uncertainty <= this.#tolerance * size)) {
      await this.#converge(MOST_CORRECTIONS, async (pass) => (pass === 1 ? first : this.#update()));
    }
    await this.model.afterNewtonIteration(1);
  }

  async #solveNonlinear(): Promise<void> {
    const { model } = this;
    let updatesMade = 0;
    const maxIterations = model.parameters.solver?.maxIterations ?? DEFAULTS.solver.maxIterations;
    try {
      await this.#converge(maxIterations, async (iteration) => {
        this.newtonIterations++;
        if (iteration > 1) await model.beforeNewtonIteration(iteration);
        const updates = await this.#update(this.onPhase);
        const isNear = updates.every(({ change, size }) => change <= LAG_UNTIL_UPDATE * size);
        if (isNear || iteration === MOST_LAGGED_ITERATIONS) this.#isCold = false;
        await model.afterNewtonIteration(iteration);
        updatesMade++;
        return updates;
      });
    } catch (error) {
      if (!(error instanceof SolverError) || updatesMade === 0) throw error;
      throw new SolverError(
        "The nonlinear solve failed. Check the parameters' units, start nearer the solution, apply " +
          `the load over several time steps, or raise solver.maxIterations. After ${updatesMade} ` +
          `iterations: ${error.message}`,
      );
    }
  }

  get #tolerance(): number {
    return this.model.parameters.solver?.tolerance ?? DEFAULTS.solver.tolerance;
  }

  #converge(maxIterations: number, iterate: (iteration: number) => Promise<VariableUpdate[]>) {
    const { equationSystem } = this.model;
    const { stopwatch } = runStateOf(this.model);
    const isSolvedToRoundOff = () =>
      stopwatch.time("assemble", () => equationSystem.isSolvedToRoundOff(this.stage));

    return solveNewton(
      { iterate, isSolvedToRoundOff },
      { tolerance: this.#tolerance, maxIterations },
    );
  }

  async #update(onPhase?: PhaseListener): Promise<(VariableUpdate & { uncertainty: number })[]> {
    const { model } = this;
    const { equationSystem } = model;
    const { stopwatch } = runStateOf(model);
    onPhase?.("assemble");
    const system = stopwatch.time("assemble", () => checkSystem(this.#assemble()));
    onPhase?.("solve");
    const update = await stopwatch
      .timeAsync("solve", () => model.solveLinearSystem(system, this.linearSolver))
      .catch((error: unknown) => {
        throw withPlace(error, system);
      });
    return system.columns.map(({ name, start, end }) => {
      const { state } = equationSystem.variable(name);
      const values = state.at(0).slice();
      for (let i = 0; i < values.length; i++) values[i] += update[start + i];
      const size = largestMagnitude(values);
      if (!Number.isFinite(size)) throw new SolverError(`The update of "${name}" is not finite.`);
      state.set(values);
      const errors = uncertaintyOf(update);
      const uncertainty = errors ? largestMagnitude(errors, start, end) : Infinity;
      return { name, change: largestMagnitude(update, start, end), size, uncertainty };
    });
  }

  #assemble(): AssembledSystem {
    const { equationSystem } = this.model;
    equationSystem.lagCoefficients(this.#isCold);
    try {
      return equationSystem.assembleInPlace(this.stage);
    } finally {
      equationSystem.lagCoefficients(false);
    }
  }
}
