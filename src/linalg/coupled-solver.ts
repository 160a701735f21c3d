import { SolverError } from "../support/index.js";
import { blockTerms, rejectMoved, roundingOf } from "./block-terms.js";
import { CoupledIteration, type CoupledOutcome } from "./coupled/coupled-iteration.js";
import { CoupledPreconditioner } from "./coupled/coupled-preconditioner.js";
import { layoutOf } from "./coupled/layout.js";
import type { CsrMatrix } from "./csr-matrix.js";
import { notConverged } from "./iterative-solver.js";
import { LinearSolver, withUncertainty } from "./linear-solver.js";
import { SingularSystemError } from "./singularity.js";
import type { Accuracy, SystemStructure, UnknownBlock } from "./system-structure.js";
import { largestMagnitude, scaleInto } from "./vectors.js";

/** For a caller that allows no error. */
const EXACT: Accuracy = { ofSolution: 1e-11, ofSum: 0 };

const ROUGH: Accuracy = { ofSolution: 0.01, ofSum: 0 };

/** How far the preconditioner may fall short of the error that it is applied to. */
const UNDERESTIMATE = 30;

interface SetUp {
  readonly key: string;
  readonly iteration: CoupledIteration;
  isProbed: boolean;
}

/** GMRES with a block preconditioner, for systems with displacements. */
export class CoupledSolver extends LinearSolver {
  readonly name = "iterative";
  #setUp?: SetUp;
  #iterations = 0;

  constructor(
    private readonly memoryLimit: number,
    private readonly mostIterations: number,
  ) {
    super();
  }

  override get iterations(): number {
    return this.#iterations;
  }

  /** The iteration measures the true residual itself. */
  override async solveValid(matrix: CsrMatrix, rhs: Float64Array, structure: SystemStructure) {
    return this.computeSolution(matrix, rhs, structure);
  }

  protected computeSolution(matrix: CsrMatrix, rhs: Float64Array, structure: SystemStructure = {}) {
    const blocks = structure.blocks?.filter(({ start, end }) => end > start) ?? [];
    const given = structure.accuracy ?? EXACT;
    const accuracy = { ...given, ofSolution: Math.max(given.ofSolution, EXACT.ofSolution) };
    try {
      const setUp = this.#setUpFor(matrix, structure, blocks);
      const { solution, error } = this.#iterate(setUp, matrix, rhs, accuracy, structure.base);
      if (!setUp.isProbed || !structure.accuracy) this.#probe(setUp, matrix, solution, blocks);
      return withUncertainty(solution, scaleInto(error, UNDERESTIMATE, error));
    } catch (error) {
      this.#drop();
      // That a part is singular says nothing of the whole, so other solvers still get their turn.
      if (!(error instanceof SingularSystemError)) throw error;
      throw new SolverError(`The linear solver "iterative" could not be set up. ${error.message}`);
    }
  }

  /**
   * Solves for the effect of one rounding error in each row. A singular system may give a solution
   * for the right-hand side at hand, but not for that one.
   */
  #probe(setUp: SetUp, matrix: CsrMatrix, solution: Float64Array, blocks: readonly UnknownBlock[]) {
    if (largestMagnitude(solution) === 0) return;
    const terms = blockTerms(matrix, blocks, solution);
    const effect = this.#iterate(setUp, matrix, roundingOf(matrix, terms), ROUGH).solution;
    rejectMoved(terms, blockTerms(matrix, blocks, effect));
    setUp.isProbed = true;
  }

  #iterate({ iteration }: SetUp, ...args: Parameters<CoupledIteration["solve"]>): CoupledOutcome {
    const outcome = iteration.solve(...args);
    this.#iterations += outcome.iterations;
    if (!outcome.isConverged) throw notConverged(outcome);
    return outcome;
  }

  #setUpFor(matrix: CsrMatrix, structure: SystemStructure, blocks: readonly UnknownBlock[]): SetUp {
    const key = blocks.map(({ kind, end }) => `${kind} ${end}`).join();
    if (this.#setUp?.key === key && this.#setUp.iteration.preconditioner.follow(matrix))
      return this.#setUp;
    this.#drop();
    const preconditioner = new CoupledPreconditioner(matrix, layoutOf(structure), this.memoryLimit);
    return (this.#setUp = {
      key,
      iteration: new CoupledIteration(preconditioner, blocks, this.mostIterations),
      isProbed: false,
    });
  }

  #drop(): void {
    this.#setUp?.iteration.preconditioner.release();
    this.#setUp = undefined;
  }
}
