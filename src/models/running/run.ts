import type { CellField } from "../../io/index.js";
import { checkSchedule, type TimeSchedule } from "../../numerics/index.js";
import { InputError } from "../../support/index.js";
import type { ModelGeometry } from "../core/model-geometry.js";
import { required } from "../core/parameters.js";
import { findingsOf, runStateOf } from "../core/run-state.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";
import { settleInitialState } from "./initial-state.js";
import { fieldReader } from "./output-fields.js";
import type { Results } from "./results.js";
import { runWithin, type Outcome, type RunOptions, type Tally } from "./run-context.js";
import { StepSolver } from "./step-solver.js";
import { readBalances } from "./summary.js";
import { runInTime } from "./time-run.js";

const NO_STEPS = { timeSteps: 0, failedSteps: 0, rejectedSteps: 0 };

/** Solves for the steady state. */
export function runStationaryModel(
  model: SolutionStrategy,
  options: RunOptions = {},
): Promise<Results> {
  return runWithin(model, options, {
    isInTime: false,
    async work({ report }) {
      const solver = new StepSolver(model, (phase) => report(phase, phase === "solve" ? 0.4 : 0));
      const readFields = await start(model);
      model.equationSystem.beginStep({ index: 0, time: 0, size: 1 });
      await settleInitialState(model);
      const step = { index: 1, time: 0, size: Infinity };
      model.equationSystem.beginStep(step);
      const {
        failure,
        iterations: newtonIterations,
        linearIterations,
        newtonErrors,
      } = await solver.attempt(step);
      if (failure) throw failure;
      const balances = [{ time: 0, newtonIterations, newtonErrors, ...readBalances(model) }];
      await model.afterTimeStep(step);
      const linearSolver = solver.linearSolvers;
      return conclude(model, readFields, {
        ...NO_STEPS,
        newtonIterations,
        linearIterations,
        linearSolver,
        balances,
      });
    },
  });
}

/**
 * Steps from the initial state, or from a checkpoint, to `time.end` by backward Euler. A step that
 * fails is cut and tried again. A run that cannot go on keeps what it has saved.
 */
export function runTimeDependentModel(
  model: SolutionStrategy,
  options: RunOptions = {},
): Promise<Results> {
  return runWithin(model, options, {
    isInTime: true,
    check: () => checkSchedule(scheduleOf(model)),
    async work(context) {
      const run = await runInTime(model, scheduleOf(model), context, () => start(model));
      return conclude(model, run.readFields, run.tally);
    },
  });
}

/** Only builds the grid, and writes it if there is an output folder. The results have no fields. */
export function meshModel(model: ModelGeometry, options: RunOptions = {}): Promise<Results> {
  const nothing = {
    fields: [],
    unknowns: 0,
    newtonIterations: 0,
    linearIterations: 0,
    boundaryFlux: {},
    balances: [],
  };
  return runWithin(model, options, {
    isInTime: false,
    work: () => Promise.resolve({ ...nothing, ...NO_STEPS }),
  });
}

function scheduleOf({ parameters: { time } }: SolutionStrategy): TimeSchedule {
  return { ...time, end: required("time.end", time?.end), step: required("time.step", time?.step) };
}

async function start(model: SolutionStrategy): Promise<() => CellField[]> {
  await model.prepare();
  if (model.equationSystem.step.index > 0) {
    throw new InputError(
      "This model has already run. Make a new one; initialPressure() can start it from earlier results.",
    );
  }
  await model.beforeSimulation();
  return fieldReader(model);
}

async function conclude(
  model: SolutionStrategy,
  readFields: () => CellField[],
  tally: Tally,
): Promise<Outcome> {
  await model.afterSimulation();
  return runStateOf(model).stopwatch.time("output", () => ({
    fields: readFields(),
    unknowns: model.equationSystem.variables.reduce((sum, { space }) => sum + space.size, 0),
    ...tally,
    boundaryFlux: model.boundaryFlux(),
    ...findingsOf(model),
  }));
}
