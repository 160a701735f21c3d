import { SolverError } from "../support/index.js";
import type { CsrMatrix } from "./csr-matrix.js";

const UNIT_ROUND_OFF = Number.EPSILON / 2;

export function singularSystem(reason: string): SolverError {
  return new SolverError(
    `The linear system is singular: ${reason}. Typical causes are a region that no boundary ` +
      "condition holds in place, such as incompressible flow with every side closed, and " +
      "coefficients that are zero or differ by more than double precision can resolve.",
  );
}

/**
 * Throws if rounding the matrix could change the solution by its own size. A residual cannot show
 * this: a singular system with a last pivot of round-off has a huge "solution" whose backward error
 * is tiny. The test solves for the effect of one rounding error in every row.
 *
 * Unknowns that are truly zero also change by their own size. Feeding the change back in tells the
 * two apart, since only a null vector reproduces itself. This is a power iteration on
 * u |A⁻¹| |A|, whose spectrum no scaling of rows or columns changes.
 */
export async function rejectSingular(
  matrix: CsrMatrix,
  solution: Float64Array,
  solve: (rhs: Float64Array) => Promise<Float64Array>,
): Promise<void> {
  const envelope = signedRowMagnitudes(matrix, solution);
  let magnitudes = envelope;
  let worstRow = 0;
  for (let round = 0; round < 3; round++) {
    const change = await solve(magnitudes.map((magnitude) => UNIT_ROUND_OFF * magnitude));
    magnitudes = signedRowMagnitudes(matrix, change);
    worstRow = -1;
    for (let i = 0; i < envelope.length; i++) {
      const [now, before] = [Math.abs(magnitudes[i]), Math.abs(envelope[i])];
      if (!(now <= before / 4 + 1e-290)) worstRow = i;
      envelope[i] = Math.max(now, before);
    }
    if (worstRow < 0) return;
  }
  throw singularSystem(`round-off alone decides the unknowns in row ${worstRow}`);
}

/**
 * |A| |x|, signed like the entry that dominates each row. With those signs the errors of a
 * conservation law add up, as they do in the worst case.
 */
function signedRowMagnitudes(matrix: CsrMatrix, x: Float64Array): Float64Array {
  const { rowStart, columns, values } = matrix;
  const magnitudes = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    let sum = 0;
    let largest = 0;
    let dominant = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const term = Math.abs(values[k] * x[columns[k]]);
      sum += term;
      // The diagonal wins near-ties, as in a row of two opposite entries.
      const claim = columns[k] === i ? 2 * term : term;
      if (claim > largest) {
        largest = claim;
        dominant = values[k];
      }
    }
    magnitudes[i] = dominant < 0 ? -sum : sum;
  }
  return magnitudes;
}
