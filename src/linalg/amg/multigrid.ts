import { SolverError } from "../../support/index.js";
import { describeSingularity } from "../singularity.js";
import { solveSmallDense } from "../small-dense.js";
import { addProduct, RowSum, RowWriter, type SparseRows, transposed } from "../sparse-rows.js";
import { coarsen } from "./coarsening.js";
import { interpolationOf } from "./interpolation.js";
import { SplitMatrix } from "./split-matrix.js";

/** A level this small is inverted. */
const DENSE_SIZE = 40;

/** A coarser level that keeps more than this share of the unknowns is not worth having. */
const LEAST_COARSENING = 0.95;

interface CoarseLevel {
  readonly interpolation: SparseRows;
  readonly multigrid: Multigrid;
  readonly rhs: Float64Array;
  readonly solution: Float64Array;
}

/** Classical algebraic multigrid for one scalar unknown per cell: a level, and those below it. */
export class Multigrid {
  readonly matrix: SplitMatrix;
  readonly #inverse?: Float64Array;
  readonly #coarse?: CoarseLevel;

  /** Takes over the arrays of `rows`. */
  constructor(rows: SparseRows) {
    const matrix = (this.matrix = new SplitMatrix(rows));
    if (matrix.size <= DENSE_SIZE) {
      this.#inverse = inverseOf(matrix);
      return;
    }
    const interpolation = interpolationOf(matrix, coarsen(matrix));
    const coarseSize = interpolation.columnCount;
    if (coarseSize === 0 || coarseSize > LEAST_COARSENING * matrix.size) return;
    this.#coarse = {
      interpolation,
      multigrid: new Multigrid(galerkinProduct(matrix, interpolation)),
      rhs: new Float64Array(coarseSize),
      solution: new Float64Array(coarseSize),
    };
  }

  /** One V-cycle from zero, written to `x`. It is linear in `rhs`. */
  apply(rhs: Float64Array, x: Float64Array): void {
    const { matrix } = this;
    if (this.#inverse) {
      for (let i = 0, k = 0; i < matrix.size; i++) {
        x[i] = 0;
        for (let j = 0; j < matrix.size; j++) x[i] += this.#inverse[k++] * rhs[j];
      }
      return;
    }
    matrix.sweepFromZero(rhs, x);
    const coarse = this.#coarse;
    if (coarse) {
      matrix.restrictResidual(x, coarse.interpolation, coarse.rhs.fill(0));
      coarse.multigrid.apply(coarse.rhs, coarse.solution);
      addProduct(coarse.interpolation, coarse.solution, 1, x);
    }
    matrix.sweepBackward(rhs, x);
  }
}

/** Pᵀ A P, a row at a time, so that no intermediate product is stored. */
function galerkinProduct({ size, diagonal, offDiagonal }: SplitMatrix, interpolation: SparseRows) {
  const { rowCount, rowStart, columns, values } = transposed(interpolation);
  const writer = new RowWriter(rowCount, rowCount, 2 * offDiagonal.values.length + size);
  const fine = new RowSum(size);
  const coarse = new RowSum(rowCount);
  for (let row = 0; row < rowCount; row++) {
    fine.count = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      fine.add(columns[k], values[k] * diagonal[columns[k]]);
      fine.addRow(offDiagonal, columns[k], values[k]);
    }
    for (let k = 0; k < fine.count; k++) {
      coarse.addRow(interpolation, fine.columns[k], fine.values[k]);
    }
    writer.take(coarse);
    writer.endRow();
  }
  return writer.build();
}

function inverseOf({ size, diagonal, offDiagonal }: SplitMatrix): Float64Array {
  const { rowStart, columns, values } = offDiagonal;
  const dense = new Float64Array(size * size);
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    dense[i * size + i] = diagonal[i];
    inverse[i * size + i] = 1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) dense[i * size + columns[k]] = values[k];
  }
  if (!solveSmallDense(dense, inverse, size, size)) {
    throw new SolverError(describeSingularity("round-off alone decides its smoothest mode"));
  }
  return inverse;
}
