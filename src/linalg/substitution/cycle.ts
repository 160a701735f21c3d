import type { CsrMatrix } from "../csr-matrix.js";
import { SparseLu } from "../lu/sparse-lu.js";
import { solveAndRefine, UNDERFLOW } from "../residual.js";
import { singularSystem } from "../singularity.js";
import { solveSmallDense } from "../small-dense.js";

/** Sweeps that have not converged by now cost more than factors would. */
const MOST_SWEEPS = 60;

/** Larger cycles get a sparse LU. */
const DENSE_SIZE = 100;

const PIVOT_THRESHOLD = 0.1;

/**
 * Solves for unknowns that all depend on one another. Little usually comes back round a cycle, so
 * Gauss–Seidel sweeps reach round-off quickly. Where they do not, the block is factorized.
 */
export class Cycle {
  #substitute?: (rhs: Float64Array) => Float64Array;

  /** `row` is one of the cycle's rows in the whole system, to blame if it is singular. */
  constructor(
    private readonly block: CsrMatrix,
    private readonly row: number,
    private readonly memoryLimit: number,
  ) {}

  /** Replaces `vector`, the right-hand side, by the solution. */
  solve(vector: Float64Array): void {
    const rhs = vector.slice();
    if (!this.#substitute && this.#sweep(rhs, vector.fill(0))) return;
    this.#substitute ??= this.#factorize();
    vector.set(solveAndRefine(this.block, rhs, this.#substitute).solution);
  }

  #sweep(rhs: Float64Array, x: Float64Array): boolean {
    const { rowCount, rowStart, columns, values } = this.block;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      let isSolved = true;
      for (let i = 0, k = 0; i < rowCount; i++) {
        let sum = rhs[i];
        let magnitude = Math.abs(sum) + UNDERFLOW;
        let diagonal = 0;
        for (const end = rowStart[i + 1]; k < end; k++) {
          const term = values[k] * x[columns[k]];
          sum -= term;
          magnitude += Math.abs(term);
          if (columns[k] === i) diagonal = values[k];
        }
        if (!(magnitude < Infinity)) return false;
        if (Math.abs(sum) <= 4 * Number.EPSILON * magnitude) continue;
        x[i] += sum / diagonal;
        isSolved = false;
      }
      if (isSolved) return true;
    }
    return false;
  }

  #factorize(): (rhs: Float64Array) => Float64Array {
    const { block } = this;
    const size = block.rowCount;
    if (size > DENSE_SIZE) {
      const lu = new SparseLu(block, PIVOT_THRESHOLD, undefined, this.memoryLimit);
      return (rhs) => lu.solve(rhs);
    }
    const inverse = new Float64Array(size * size);
    for (let i = 0; i < size; i++) inverse[i * size + i] = 1;
    if (!solveSmallDense(Float64Array.from(block.toDense().flat()), inverse, size, size)) {
      throw singularSystem(`nothing leaves the loop through row ${this.row}`, this.row);
    }
    return (rhs) =>
      rhs.map((_, i) => rhs.reduce((sum, b, j) => sum + inverse[i * size + j] * b, 0));
  }
}
