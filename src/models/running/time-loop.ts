import {
  AdaptiveSteps,
  FixedSteps,
  type TimeSchedule,
  type TimeStepper,
} from "../../numerics/index.js";
import { SolverError } from "../../support/index.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import type { Checkpoint, Counts, Snapshot } from "./checkpoint.js";
import type { PhaseListener } from "./linearization.js";
import { StepSolver } from "./step-solver.js";
import { readBalances, type StepRecord } from "./summary.js";
import { TimeErrorEstimator } from "./time-error.js";

/** Takes a model from one accepted step to the next, and keeps the accounts of that. */
export class TimeLoop {
  readonly stepper: TimeStepper;
  /** One for each accepted step. */
  readonly balances: StepRecord[];
  readonly #solver: StepSolver;
  readonly #estimator: TimeErrorEstimator;
  readonly #earlierSolvers?: string;
  readonly #counts = { newtonIterations: 0, linearIterations: 0, failedSteps: 0, rejectedSteps: 0 };

  /** The model is in its initial state, also where the run goes on from a checkpoint. */
  constructor(
    readonly model: SolutionStrategy,
    schedule: TimeSchedule,
    onPhase: PhaseListener,
    checkpoint?: Checkpoint,
  ) {
    const Stepper = schedule.adaptive ? AdaptiveSteps : FixedSteps;
    this.stepper = new Stepper(schedule, checkpoint?.stepper);
    this.balances = [...(checkpoint?.balances ?? [])];
    this.#solver = new StepSolver(model, onPhase);
    this.#estimator = new TimeErrorEstimator(model);
    this.#estimator.largestChanges = checkpoint?.largestChanges ?? {};
    this.#earlierSolvers = checkpoint?.linearSolver;
    Object.assign(this.#counts, checkpoint?.counts);
  }

  get counts(): Counts {
    return { ...this.#counts };
  }

  get linearSolvers(): string {
    return this.#solver.linearSolvers || (this.#earlierSolvers ?? "");
  }

  get state(): Pick<Snapshot, "stepper" | "largestChanges" | "counts"> {
    const { largestChanges } = this.#estimator;
    return { stepper: this.stepper.state, largestChanges, counts: this.counts };
  }

  /** Takes a step, cut as often as it needs, or throws a `SolverError`. */
  async advance(): Promise<void> {
    const { model, stepper } = this;
    const { equationSystem } = model;
    const before = this.#counts.newtonIterations;
    equationSystem.beginStep(stepper.proposal);
    let accepted;
    while (!(accepted = await this.#attempt())) equationSystem.retryStep(stepper.proposal);
    this.#estimator.accept();
    const { reached } = stepper;
    this.balances.push({
      time: reached.time,
      stepSize: reached.size,
      newtonIterations: this.#counts.newtonIterations - before,
      ...accepted,
      ...readBalances(model),
    });
    await model.afterTimeStep(reached);
  }

  /** Returns undefined if the step is to be tried again, shorter. */
  async #attempt(): Promise<Pick<StepRecord, "timeError" | "newtonErrors"> | undefined> {
    const { model, stepper } = this;
    const { proposal, reached } = stepper;
    const { failure, iterations, linearIterations, newtonErrors, effort } =
      await this.#solver.attempt(proposal);
    this.#counts.newtonIterations += iterations;
    this.#counts.linearIterations += linearIterations;
    if (failure) {
      this.#counts.failedSteps++;
      if (stepper.cut()) return undefined;
      throw new SolverError(
        `The run stops at t = ${shortTime(reached.time)} s, where even a step of ${proposal.size.toPrecision(3)} s fails. ${failure.message}`,
      );
    }
    const timeError = stepper.schedule.adaptive
      ? this.#estimator.estimate(reached.size)
      : undefined;
    if (stepper.accept({ timeError, effort }))
      return timeError === undefined ? { newtonErrors } : { newtonErrors, timeError };
    this.#counts.rejectedSteps++;
    const cause = new SolverError("The step converged, but is too long to be accurate.");
    await model.afterFailedStep(proposal, cause);
    return undefined;
  }
}

/** A time for a message, without the digits that rounding adds. */
export function shortTime(time: number): number {
  return Number(time.toPrecision(12));
}
