import type { KinkedEquation, Stage } from "../../ad/index.js";
import { sameEntries, type LinearSolver } from "../../linalg/index.js";
import {
  KinkedNewton,
  linearAccuracy,
  solveNewton,
  type NonlinearProblem,
  type VariableUpdate,
} from "../../numerics/index.js";
import { SolverError } from "../../support/index.js";
import { DEFAULTS } from "../core/parameters.js";
import { runStateOf } from "../core/run-state.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import { kinkedProblem } from "./kinked-problem.js";
import { findNewtonStep, type NewtonStep, type PhaseListener } from "./linearization.js";
import { NewtonHistory } from "./newton-history.js";
import { describeWorstRow } from "./system-checks.js";

// Far from the solution, as when boundary values first act, the derivative of a conductivity can
// point Newton the wrong way. A cold start lags it until updates are this small (with contact,
// until the walls have about found their place), or for this long.
const LAG_UNTIL_UPDATE = 0.1;
const MOST_LAGS = { smooth: 5, kinked: 7 };

const MOST_CORRECTIONS = 25;

/** Unless the user says otherwise. Contact may have to approach its solution several times. */
const MOST_ITERATIONS = { smooth: 25, kinked: 200 };

type Iterate = NonlinearProblem["iterate"];

/** Solves one stage of a model's equations, step after step, calling the hooks of iterations. */
export class StageSolver {
  /** Over all steps, failed ones included. */
  newtonIterations = 0;
  /** Of the last solve. */
  history = new NewtonHistory();
  readonly linearSolver: LinearSolver;
  #hasFailed = false;
  /** The share of the traction that the last solve left to springs, and the most that was told of. */
  #leftOver = 0;
  #toldLeftOver = 0;
  /** What the last solve left. While it stays the same, as in steady flow, so does the solution. */
  #acceptedResidual?: Float64Array;
  /** Within the present step. */
  #lastUpdates?: readonly VariableUpdate[];

  constructor(
    readonly model: SolutionStrategy,
    readonly stage: Stage & { readonly isLinear: boolean },
    readonly onPhase: PhaseListener,
  ) {
    this.linearSolver = model.linearSolver();
  }

  async solve(): Promise<void> {
    this.history = new NewtonHistory();
    await this.model.beforeNewtonIteration(1);
    if (this.#acceptedResidual && sameEntries(this.#acceptedResidual, this.#residual()))
      return this.model.afterNewtonIteration(1);
    this.#lastUpdates = undefined;
    await (this.stage.isLinear ? this.#solveLinear() : this.#solveNonlinear());
    this.#hasFailed = false;
    this.#noteDrift();
    const hasNextStep = Number.isFinite(this.model.equationSystem.step.size);
    if (hasNextStep) this.#acceptedResidual = this.#residual();
  }

  /** Call this when a step has failed. */
  coolDown(): void {
    this.#hasFailed = true;
  }

  /** In one step. */
  get mostIterations(): number {
    return (
      this.model.parameters.solver?.maxIterations ??
      MOST_ITERATIONS[this.#kinked ? "kinked" : "smooth"]
    );
  }

  get #kinked() {
    const { kinked } = this.model.equationSystem.relaxation;
    return kinked && this.stage.equations.includes(kinked.equation) ? kinked : undefined;
  }

  #noteDrift(): void {
    if (this.#leftOver <= Math.max(this.#tolerance, 10 * this.#toldLeftOver)) return;
    this.#toldLeftOver = this.#leftOver;
    this.model.notify(
      `At t = ${this.model.equationSystem.step.time} s some rock is all but free to drift, as a block between open fractures is. ` +
        `Springs that bear ${this.#leftOver.toExponential(0)} of the mean contact traction hold it in place, so its displacement and the jumps around it are uncertain.`,
    );
  }

  get #isCold(): boolean {
    return this.#hasFailed || this.model.equationSystem.step.index <= 1;
  }

  get #tolerance(): number {
    return this.model.parameters.solver?.tolerance ?? DEFAULTS.solver.tolerance;
  }

  #timed<T>(work: () => T): T {
    return runStateOf(this.model).stopwatch.time("assemble", work);
  }

  #residual(): Float64Array {
    return this.#timed(() => this.model.equationSystem.residualOf(this.stage));
  }

  async #findStep(isLagged: boolean, onPhase?: PhaseListener): Promise<NewtonStep> {
    const { model, stage, linearSolver } = this;
    const accuracy = stage.isLinear
      ? undefined
      : linearAccuracy(this.#tolerance, this.#lastUpdates);
    const step = await findNewtonStep(model, stage, linearSolver, { isLagged, accuracy, onPhase });
    this.#lastUpdates = step.updates;
    return step;
  }

  async #takeStep(isLagged: boolean, onPhase?: PhaseListener) {
    const step = await this.#findStep(isLagged, onPhase);
    step.take(1);
    return { updates: step.updates, isExact: true };
  }

  /**
   * One iteration, corrected until its error is known to be small. Where conductivities differ widely,
   * rounding the matrix loses the weak ones, while the residual, a sum of fluxes, keeps them.
   */
  async #solveLinear(): Promise<void> {
    this.newtonIterations++;
    const first = await this.#takeStep(false, this.onPhase);
    this.history.add(first.updates);
    if (!first.updates.every(({ uncertainty, size }) => uncertainty <= this.#tolerance * size)) {
      await this.#converge(MOST_CORRECTIONS, async (pass) =>
        pass === 1 ? first : this.#takeStep(false),
      );
    }
    await this.model.afterNewtonIteration(1);
  }

  async #solveNonlinear(): Promise<void> {
    const { model, stage } = this;
    const { relaxation } = model.equationSystem;
    const [kinked, maxIterations] = [this.#kinked, this.mostIterations];
    const iterate = kinked ? this.#kinkedIteration(kinked) : this.#smoothIteration();

    let updatesMade = 0;
    try {
      await this.#converge(maxIterations, async (iteration) => {
        this.newtonIterations++;
        if (iteration > 1) await model.beforeNewtonIteration(iteration);
        const outcome = await iterate(iteration).finally(() => relaxation.relax());
        this.history.add(outcome.updates);
        await model.afterNewtonIteration(iteration);
        updatesMade++;
        return outcome;
      });
    } catch (error) {
      if (!(error instanceof SolverError) || updatesMade === 0) throw error;
      const place =
        updatesMade === maxIterations ? ` ${describeWorstRow(model.equationSystem, stage)}` : "";
      const advice = kinked
        ? "Check the parameters' units, and that the boundary and friction can hold every block of rock"
        : "Check the parameters' units, start nearer the solution";
      throw new SolverError(
        `The nonlinear solve failed. ${advice}, ${model.equationSystem.step.index > 0 ? "apply the load over several time steps, " : ""}or raise solver.maxIterations. ` +
          `After ${updatesMade} iterations: ${error.message}${place}`,
      );
    }
  }

  #smoothIteration(): Iterate {
    let isLagged = this.#isCold;
    return async (iteration) => {
      const outcome = await this.#takeStep(isLagged, this.onPhase);
      const isNear = outcome.updates.every(({ change, size }) => change <= LAG_UNTIL_UPDATE * size);
      if (isNear || iteration === MOST_LAGS.smooth) isLagged = false;
      return outcome;
    };
  }

  #kinkedIteration(kinked: KinkedEquation): Iterate {
    let lagsLeft = this.#isCold ? MOST_LAGS.kinked : 0;
    const findStep = (isFar: boolean) => {
      if (!isFar) lagsLeft = 0;
      return this.#findStep(lagsLeft-- > 0, this.onPhase);
    };
    const newton = new KinkedNewton(kinkedProblem(this.model, kinked, findStep));
    return async () => {
      const outcome = await newton.iterate();
      this.#leftOver = newton.leftOver;
      return outcome;
    };
  }

  #converge(maxIterations: number, iterate: Iterate) {
    const isSolvedToRoundOff = () =>
      this.#timed(() =>
        this.model.equationSystem.isSolvedToRoundOff(this.stage, this.#kinked?.equation),
      );
    return solveNewton(
      { iterate, isSolvedToRoundOff },
      { tolerance: this.#tolerance, maxIterations },
    );
  }
}
