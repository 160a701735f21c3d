import type { Matrix } from "mathjs";
import type { CsrMatrix } from "./csr-matrix.js";
import { LinearSolver } from "./linear-solver.js";
import { matchAndScale } from "./lu/matching.js";
import { MatrixSnapshot } from "./matrix-snapshot.js";
import { solveAndRefine } from "./residual.js";
import { singularSystem } from "./singularity.js";

/** The JSON form of a mathjs sparse matrix, in compressed columns. */
interface Columns {
  values: number[];
  index: number[];
  ptr: number[];
}

type Substitution = (rhs: Float64Array) => Float64Array;

/**
 * The LU of CSparse, as ported in mathjs, which is loaded on first use. It is far slower than
 * {@link DirectSolver} and serves as a second opinion on small systems.
 */
export class CsparseSolver extends LinearSolver {
  readonly name: string = "csparse";
  private latest?: { snapshot: MatrixSnapshot; substitute: Substitution };

  protected async computeSolution(matrix: CsrMatrix, rhs: Float64Array): Promise<Float64Array> {
    if (!this.latest?.snapshot.equals(matrix)) {
      const substitute = await factorize(matrix);
      this.latest = { snapshot: new MatrixSnapshot(matrix), substitute };
    }
    return solveAndRefine(matrix, rhs, this.latest.substitute).solution;
  }
}

async function factorize(matrix: CsrMatrix): Promise<Substitution> {
  const math = await import("mathjs");
  const size = matrix.rowCount;
  // mathjs compares pivots with an absolute tolerance, so it needs entries of order one.
  const { rowScale, columnScale } = matchAndScale(matrix);
  const { rowStart, columns: rows, values } = matrix.transpose();
  for (let j = 0; j < size; j++) {
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
      values[k] = values[k] * rowScale[rows[k]] * columnScale[j];
    }
  }
  // mathjs declares `reviver` as returning this function, but it is the function itself.
  const revive = math.reviver as unknown as (key: string, json: object) => Matrix;
  const sparse = revive("", {
    mathjs: "SparseMatrix",
    values: Array.from(values),
    index: Array.from(rows),
    ptr: Array.from(rowStart),
    size: [size, size],
  });

  let factors;
  try {
    factors = math.slu(sparse, 1, 0.1);
  } catch (error) {
    // On finding no pivot, slu reads a property of null.
    if (!(error instanceof TypeError && error.message.includes("null"))) throw error;
    throw singularSystem("elimination met a column without a pivot");
  }
  const lower = (factors.L as Matrix).toJSON() as Columns;
  const upper = (factors.U as Matrix).toJSON() as Columns;
  const { p: stepOfRow, q: columnAt } = factors;
  return (rhs) => {
    const y = new Float64Array(size);
    for (let i = 0; i < size; i++) y[stepOfRow[i]] = rhs[i] * rowScale[i];
    for (let j = 0; j < size; j++) eliminateColumn(lower, j, y);
    for (let j = size - 1; j >= 0; j--) eliminateColumn(upper, j, y);
    const x = new Float64Array(size);
    for (let j = 0; j < size; j++) x[columnAt[j]] = y[j] * columnScale[columnAt[j]];
    return x;
  };
}

/** One step of a triangular solve. mathjs's own solves scan the whole vector at every step. */
function eliminateColumn({ values, index, ptr }: Columns, j: number, y: Float64Array): void {
  const diagonal = index.indexOf(j, ptr[j]);
  y[j] /= values[diagonal];
  for (let k = ptr[j]; k < ptr[j + 1]; k++) if (k !== diagonal) y[index[k]] -= values[k] * y[j];
}
