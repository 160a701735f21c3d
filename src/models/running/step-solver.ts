import type { AssembledSystem, SystemBlock } from "../../ad/index.js";
import type { LinearSolver } from "../../linalg/index.js";
import { solveNewton, type TimeStep } from "../../numerics/index.js";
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
      isLinear: () => equationSystem.isLinear,
      isSolvedToRoundOff: () =>
        stopwatch.time("assemble", () => equationSystem.isSolvedToRoundOff()),
      iterate: (iteration: number) => this.#iterate(iteration),
    };
    await model.beforeTimeStep(step);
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

  async #iterate(iteration: number) {
    const { model } = this;
    const { equationSystem, stopwatch } = model;
    this.newtonIterations++;
    await model.beforeNewtonIteration(iteration);
    this.onPhase("assemble");
    const system = stopwatch.time("assemble", () => checkSystem(this.#assemble()));
    this.onPhase("solve");
    const update = await stopwatch.timeAsync("solve", () =>
      model.solveLinearSystem(system, this.linearSolver),
    );

    let worst = { variable: "", relativeUpdate: 0 };
    for (const { name, start, end } of system.columns) {
      const variable = equationSystem.variable(name);
      const change = update.subarray(start, end);
      const values = variable.values().map((value, i) => value + change[i]);
      if (!values.every(Number.isFinite))
        throw new SolverError(`The update of "${name}" is not finite.`);
      variable.setValues(values);
      const relativeUpdate = largestIn(change) / largestIn(values);
      if (relativeUpdate > worst.relativeUpdate) worst = { variable: name, relativeUpdate };
    }
    if (worst.relativeUpdate < LAG_UNTIL_UPDATE || iteration === MOST_LAGGED_ITERATIONS)
      this.#isCold = false;
    await model.afterNewtonIteration(iteration);
    return worst;
  }

  #assemble(): AssembledSystem {
    const { equationSystem } = this.model;
    equationSystem.lagCoefficients(this.#isCold);
    try {
      return equationSystem.assemble();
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
