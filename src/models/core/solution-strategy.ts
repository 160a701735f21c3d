import { EquationSystem, type AssembledSystem, type Operator } from "../../ad/index.js";
import { createLinearSolver, scaleInto, type LinearSolver } from "../../linalg/index.js";
import type { TimeStep } from "../../numerics/index.js";
import { PetscSession, PetscSolver } from "../../petsc/index.js";
import type { SolverError } from "../../support/index.js";
import { nodeServices } from "../../io/index.js";
import { mixin, type Mixin } from "./mixin.js";
import { ModelGeometry } from "./model-geometry.js";
import { checkParameters, DEFAULTS } from "./parameters.js";
import { checkRunSize } from "./run-size.js";
import { runStateOf } from "./run-state.js";
import { structureOf } from "./system-structure.js";

/** The share of the machine's memory that factors may take, leaving the rest to the model. */
const MEMORY_FOR_FACTORS = 0.6;

/**
 * The equations of a model, and the hooks that a run calls around solving them. A stationary run is
 * one step. Overrides should call `super`, so that every mixin has its turn.
 */
export interface SolutionStrategy extends ModelGeometry {
  /** The variables and equations. */
  readonly equationSystem: EquationSystem;
  /** Builds the grid, the variables and the equations, if that is not done yet. */
  prepare(): Promise<void>;
  /** Adds variables to {@link equationSystem}, with their initial values. */
  defineVariables(): void;
  /** Adds equations to {@link equationSystem}. It runs once, so the operators must hold for all times. */
  defineEquations(): void;
  /** The fields in results and result files, by name. Each lives on some or all cells. */
  outputFields(): Record<string, Operator>;
  /** The outward fluid mass rate through each part of the boundary, in kg/s (per metre in 2D). */
  boundaryFlux(): Record<string, number>;
  /** The linear solver. It is asked for once for each stage, and kept along with its factors. */
  linearSolver(): LinearSolver;
  /** Newton's update. The Jacobian is refilled in place for the next one: copy it to change or keep it. */
  solveLinearSystem(system: AssembledSystem, solver: LinearSolver): Promise<Float64Array>;
  /** Called once, after {@link prepare}; also in a resumed run, before {@link restoreState}. */
  beforeSimulation(): void | Promise<void>;
  /** Called before each attempt at a step. */
  beforeTimeStep(step: TimeStep): void | Promise<void>;
  /** Called before each assembly; iterations count from 1. */
  beforeNewtonIteration(iteration: number): void | Promise<void>;
  /** Called after each iteration has updated the variables. Throwing a `SolverError` fails the step. */
  afterNewtonIteration(iteration: number): void | Promise<void>;
  /** Called when a step has failed or was too inaccurate, before it is cut or the run gives up. */
  afterFailedStep(step: TimeStep, error: SolverError): void | Promise<void>;
  /** Called after each step that is accepted. */
  afterTimeStep(step: TimeStep): void | Promise<void>;
  /** Called once, after the last step. */
  afterSimulation(): void | Promise<void>;
  /** What hooks carry from step to step, for checkpoints: `{ ...super.saveState(), mine }` as JSON data. */
  saveState(): object;
  /** Takes up what {@link saveState} gave, as a run is resumed. The variables are restored after it. */
  restoreState(state: object): void;
}

/** Supplies the methods of {@link SolutionStrategy:interface | SolutionStrategy}. */
export const SolutionStrategy: Mixin<ModelGeometry, SolutionStrategy> = mixin(
  "SolutionStrategy",
  [ModelGeometry],
  (Base) =>
    class extends Base implements SolutionStrategy {
      readonly equationSystem = new EquationSystem();
      #preparation?: Promise<void>;
      #memoryLimit?: number;

      prepare() {
        return (this.#preparation ??= this.#build());
      }

      async #build() {
        checkParameters(this.parameters);
        const services = await nodeServices();
        services?.setThreads(this.parameters.solver?.threads);
        // A missing PETSc should show before the long work of discretizing.
        if (this.parameters.solver?.linear === "petsc") await petscSessionOf(this).start();
        await this.prepareGrid();
        const memory = services?.availableMemoryBytes();
        this.#memoryLimit = memory && MEMORY_FOR_FACTORS * memory;
        runStateOf(this).stopwatch.time("setup", () => {
          this.defineVariables();
          const { memoryLimit = memory } = this.mdgOptions();
          checkRunSize(this, this.equationSystem.variables, memoryLimit);
          this.defineEquations();
        });
      }

      outputFields() {
        return {};
      }

      boundaryFlux() {
        return {};
      }

      saveState() {
        return {};
      }

      linearSolver() {
        const { linear = DEFAULTS.solver.linear } = this.parameters.solver ?? {};
        return linear === "petsc"
          ? new PetscSolver(petscSessionOf(this))
          : createLinearSolver(linear, { memoryLimit: this.#memoryLimit });
      }

      async solveLinearSystem(system: AssembledSystem, solver: LinearSolver) {
        const rhs = scaleInto(system.residual, -1, new Float64Array(system.residual.length));
        const before = solver.iterations;
        try {
          return await solver.solve(system.jacobian, rhs, structureOf(system, this.equationSystem));
        } finally {
          runStateOf(this).linearIterations += solver.iterations - before;
        }
      }

      defineVariables() {}
      defineEquations() {}
      beforeSimulation() {}
      beforeTimeStep() {}
      beforeNewtonIteration() {}
      afterNewtonIteration() {}
      afterFailedStep() {}
      afterTimeStep() {}
      afterSimulation() {}
      restoreState() {}
    },
);

function petscSessionOf(model: ModelGeometry): PetscSession {
  const { ranks = 1, petsc = {} } = model.parameters.solver ?? {};
  const state = runStateOf(model);
  return (state.petsc ??= new PetscSession(ranks, petsc, state.stopwatch, (text) =>
    model.notify(text),
  ));
}
