import {
  blockTerms,
  type CsrMatrix,
  largestMagnitude,
  LinearSolver,
  rejectMoved,
  residualOf,
  roundingOf,
  type SystemStructure,
  withUncertainty,
} from "../linalg/index.js";
import { SolverError } from "../support/index.js";
import { DistributedSystem, type Method } from "./distributed-system.js";
import type { Blocked } from "./distribution.js";
import type { PetscSession } from "./session.js";

/** What a Krylov pass gains, and the largest residual against its row's terms that is sought and accepted. */
const TO_ROUND_OFF = { reduction: 1e-10, sought: 1e-14, accepted: 1e-12 };
/** Newton's method never asks for more than six digits, and checks them in its next iteration. */
const FOR_NEWTON = { reduction: 1e-7, sought: 1e-9, accepted: 1e-8 };
const MOST_PASSES = 5;

/** After the field split has failed, so many systems go straight to MUMPS. */
const PAUSE = 8;

/** Solves on MPI ranks, and checks each answer here against the true matrix. */
export class PetscSolver extends LinearSolver {
  readonly #id: number;
  readonly #used = new Set<string>();
  #system?: DistributedSystem;
  #isProbed = false;
  #pause = 0;
  #iterations = 0;

  constructor(private readonly session: PetscSession) {
    super();
    this.#id = session.newSystemId();
  }

  get name(): string {
    return [...this.#used].join(", ") || "petsc";
  }

  override get iterations(): number {
    return this.#iterations;
  }

  /** The iteration measures the true residual itself. */
  override async solveValid(matrix: CsrMatrix, rhs: Float64Array, structure: SystemStructure) {
    return this.computeSolution(matrix, rhs, structure);
  }

  protected async computeSolution(
    matrix: CsrMatrix,
    rhs: Float64Array,
    given: SystemStructure = {},
  ) {
    const { blocks = [{ kind: "field", start: 0, end: rhs.length }] } = given;
    const structure = { ...given, blocks: blocks.filter(({ start, end }) => end > start) };
    const { method = "auto" } = this.session.settings;
    if (method !== "auto") return this.#solveBy(method, matrix, rhs, structure);
    if (this.#pause-- > 0) return this.#solveBy("mumps", matrix, rhs, structure);
    try {
      return await this.#solveBy("fieldsplit", matrix, rhs, structure);
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      const isFirst = !this.#used.has("petsc (mumps)");
      const solution = await this.#solveBy("mumps", matrix, rhs, structure);
      this.#pause = PAUSE;
      if (isFirst)
        this.session.notify(
          "PETSc's field split did not converge, so MUMPS took over for some systems.",
        );
      return solution;
    }
  }

  async #solveBy(
    method: Method["method"],
    matrix: CsrMatrix,
    rhs: Float64Array,
    structure: Blocked,
  ) {
    const { multigrid = "hypre" } = this.session.settings;
    if (!this.#system?.suits(matrix, structure)) {
      this.#system = await DistributedSystem.create(this.session, this.#id, matrix, structure);
      this.#isProbed = false;
    }
    const system = this.#system;
    await system.refill(matrix, { method, multigrid });
    const { solution, error } = await this.#refine(system, matrix, rhs, structure);
    await this.session.checkOptions();
    if ((!this.#isProbed || !structure.accuracy) && largestMagnitude(solution) > 0) {
      const effect = await this.#probe(system, matrix, solution, structure);
      const roundings = Math.max(1, error / Number.EPSILON);
      if (!structure.accuracy)
        withUncertainty(
          solution,
          effect.map((value) => roundings * value),
        );
    }
    this.#used.add(`petsc (${method === "mumps" ? method : multigrid})`);
    return solution;
  }

  /** Each pass weights the rows by the terms of the solution so far. */
  async #refine(
    system: DistributedSystem,
    matrix: CsrMatrix,
    rhs: Float64Array,
    structure: Blocked,
  ) {
    const { reduction, sought, accepted } = structure.accuracy ? FOR_NEWTON : TO_ROUND_OFF;
    const weightsFor = (values: Float64Array) =>
      inverses(
        blockTerms(matrix, structure.blocks, values).map((term, i) => term + Math.abs(rhs[i])),
      );
    const solution = new Float64Array(rhs.length);
    let weights = weightsFor(finite(await system.estimate(rhs)));
    let [residual, error, worstRow] = [rhs, Infinity, 0];
    for (let pass = 1; pass <= MOST_PASSES && error > sought; pass++) {
      const gain = pass === 1 ? reduction : Math.max(reduction, (0.1 * sought) / error);
      const outcome = await system.solve(residual, {
        weights,
        reduction: gain,
        floor: Number.EPSILON,
      });
      this.#iterations += outcome.iterations;
      finite(outcome.solution).forEach((change, i) => (solution[i] += change));
      weights = weightsFor(solution);
      residual = residualOf(matrix, rhs, solution).values;
      const shares = residual.map((value, i) => Math.abs(value) * weights[i]);
      const before = error;
      error = largestMagnitude(shares);
      worstRow = shares.indexOf(error);
      if (!outcome.isConverged || !(error < before / 2)) break;
    }
    if (error <= accepted) return { solution, error };
    throw new SolverError(
      `The linear solver "petsc" left a residual of ${error.toExponential(1)} in row ${worstRow}, relative to that ` +
        `row's terms; at most ${accepted} is accepted. The system is singular, or too ill-conditioned for this solver.petsc.method.`,
      { cause: worstRow },
    );
  }

  /** A singular system may give a solution for the right-hand side at hand, but not for rounding errors. */
  async #probe(
    system: DistributedSystem,
    matrix: CsrMatrix,
    solution: Float64Array,
    { blocks }: Blocked,
  ) {
    rejectEmptyRows(matrix);
    const terms = blockTerms(matrix, blocks, solution);
    const goal = { weights: inverses(terms), reduction: 1e-2, floor: 0 };
    const outcome = await system.solve(roundingOf(matrix, terms), goal);
    this.#iterations += outcome.iterations;
    const effect = finite(outcome.solution);
    const moved = blockTerms(matrix, blocks, effect);
    // Where the iteration finds no effect that fits, nothing bounds it.
    rejectMoved(terms, outcome.isConverged ? moved : moved.fill(Infinity));
    this.#isProbed = true;
    return effect;
  }
}

/** No rounding error shows that such a row leaves an unknown open. */
function rejectEmptyRows({ rowCount, rowStart, values }: CsrMatrix): void {
  for (let row = 0; row < rowCount; row++) {
    if (largestMagnitude(values, rowStart[row], rowStart[row + 1]) > 0) continue;
    throw new SolverError(`The linear system is singular: row ${row} has only zeros.`, {
      cause: row,
    });
  }
}

/** A row without terms has no residual either, so any weight will do. */
function inverses(terms: Float64Array): Float64Array {
  return terms.map((term) => (term > 1e-290 ? 1 / term : 1));
}

function finite(values: Float64Array): Float64Array {
  if (values.every(Number.isFinite)) return values;
  throw new SolverError(
    'The linear solver "petsc" broke down. The system is singular, as when no boundary condition holds a region in place, or the ranks lack the memory for its factors.',
  );
}
