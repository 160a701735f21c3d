import type { AssembledSystem, SystemBlock } from "../../ad/index.js";
import type { LinearSolver } from "../../linalg/index.js";
import { solveNewton, type TimeStep, type VariableUpdate } from "../../numerics/index.js";
import { InputError, SolverError } from "../../support/index.js";
import { DEFAULTS } from "../core/parameters.js";
import { describePlace } from "../core/property.js";
import type { SolutionStrategy } from "../core/solution-strategy.js";

// Far from the solution, as when boundary values first act, the derivative of a conductivity can
// point Newton the wrong way. A cold start lags it until updates are this small, or for this long.
const LAG_UNTIL_UPDATE = 0.1;
const MOST_LAGGED_ITERATIONS = 5;

/** Solves a model's equations for one step at a time, calling its hooks. */
export class StepSolver {
  /** Over all steps, failed ones included. */
  newtonIterations = 0;
  readonly linearSolver: LinearSolver;
  /** True at first and after a failure. */
  #isCold = true;

  constructor(
    readonly model: SolutionStrategy,
    readonly onPhase: (phase: "assemble" | "solve") => void,
  ) {
    this.linearSolver = model.linearSolver();
  }

  /** Returns the failure, if there is one. Other errors than a `SolverError` are thrown. */
  async attempt(step: TimeStep): Promise<SolverError | undefined> {
    const { model } = this;
    const { equationSystem, stopwatch } = model;
    const { tolerance = DEFAULTS.solver.tolerance, maxIterations = DEFAULTS.solver.maxIterations } =
      model.parameters.solver ?? {};
    const problem = {
      isLinear: equationSystem.isLinear,
      isSolvedToRoundOff: () =>
        stopwatch.time("assemble", () => equationSystem.isSolvedToRoundOff()),
      iterate: (iteration: number) => this.#iterate(iteration),
      correct: () => this.#update(),
    };
    await model.beforeTimeStep(step);
    equationSystem.expireTimeDependent();
    try {
      await solveNewton(problem, { tolerance, maxIterations });
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      this.#isCold = true;
      await model.afterFailedStep(step, error);
      return error;
    }
    this.#isCold = false;
    await model.afterTimeStep(step);
    return undefined;
  }

  async #iterate(iteration: number): Promise<VariableUpdate[]> {
    this.newtonIterations++;
    await this.model.beforeNewtonIteration(iteration);
    const updates = await this.#update(this.onPhase);
    const isNear = updates.every(({ change, size }) => change <= LAG_UNTIL_UPDATE * size);
    if (isNear || iteration === MOST_LAGGED_ITERATIONS) this.#isCold = false;
    await this.model.afterNewtonIteration(iteration);
    return updates;
  }

  async #update(onPhase?: StepSolver["onPhase"]): Promise<VariableUpdate[]> {
    const { model } = this;
    const { equationSystem, stopwatch } = model;
    onPhase?.("assemble");
    const system = stopwatch.time("assemble", () => checkSystem(this.#assemble()));
    onPhase?.("solve");
    const update = await stopwatch.timeAsync("solve", () =>
      model.solveLinearSystem(system, this.linearSolver),
    );
    return system.columns.map(({ name, start, end }) => {
      const variable = equationSystem.variable(name);
      const values = variable.values();
      for (let i = 0; i < values.length; i++) values[i] += update[start + i];
      const size = largestIn(values);
      if (!Number.isFinite(size)) throw new SolverError(`The update of "${name}" is not finite.`);
      variable.setValues(values);
      return { name, change: largestIn(update.subarray(start, end)), size };
    });
  }

  #assemble(): AssembledSystem {
    const { equationSystem } = this.model;
    equationSystem.lagCoefficients(this.#isCold);
    try {
      return equationSystem.assembleInPlace();
    } finally {
      equationSystem.lagCoefficients(false);
    }
  }
}

function largestIn(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function checkSystem(system: AssembledSystem): AssembledSystem {
  const { jacobian, residual, rows, columns } = system;
  if (jacobian.rowCount !== jacobian.columnCount || jacobian.rowCount === 0) {
    const list = (blocks: readonly SystemBlock[]) =>
      blocks.map(({ name, space }) => `"${name}" (${space.toString()})`).join(", ") || "none";
    throw new InputError(
      `The model needs one equation for each unknown. Equations: ${list(rows)}. Variables: ${list(columns)}.`,
    );
  }
  for (const block of rows) {
    for (let row = block.start; row < block.end; row++) {
      let probe = 0;
      for (let k = jacobian.rowStart[row]; k < jacobian.rowStart[row + 1]; k++)
        probe += 0 * jacobian.values[k];
      if (probe === 0 && Number.isFinite(residual[row])) continue;
      const fault = Number.isFinite(residual[row])
        ? "has no finite derivative"
        : `is ${residual[row]}`;
      throw new SolverError(
        `The equation "${block.name}" ${fault} ${placeOf(block, row)}. Check the sources, properties and laws there, and their units.`,
      );
    }
  }
  return system;
}

function placeOf({ space, start }: SystemBlock, row: number): string {
  const position = Math.floor((row - start) / space.components);
  let place = `in row ${row - start}`;
  if (space.kind === "cells" || space.kind === "faces") {
    space.forEach((grid, index, at) => {
      if (at === position) place = describePlace(space, grid, index);
    });
  }
  return place;
}
