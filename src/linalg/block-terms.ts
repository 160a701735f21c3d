import { SolverError } from "../support/index.js";
import type { CsrMatrix } from "./csr-matrix.js";
import { describeSingularity, roundingErrors } from "./singularity.js";
import { applyMagnitudes } from "./sparse-algebra.js";
import { diagonalOf, type Range } from "./sparse-rows.js";
import { largestMagnitude } from "./vectors.js";

/** One rounding error in each row must not move the solution by this share. */
const SINGULAR = 0.1;

/** The size of each row's terms, if every unknown were as large as the largest in its block. */
export function blockTerms(matrix: CsrMatrix, blocks: readonly Range[], values: Float64Array) {
  const [sizes, terms] = [0, 1].map(() => new Float64Array(values.length));
  for (const { start, end } of blocks) sizes.fill(largestMagnitude(values, start, end), start, end);
  applyMagnitudes(matrix, sizes, terms);
  return terms;
}

/** The right-hand side whose solution is the effect of one rounding error in each row's terms. */
export function roundingOf(matrix: CsrMatrix, terms: Float64Array): Float64Array {
  const signed = diagonalOf(matrix).map((entry, i) => (entry < 0 ? -terms[i] : terms[i]));
  return roundingErrors(signed, 1);
}

/** Refuses a system, given the terms of its solution and those of that effect. */
export function rejectMoved(terms: Float64Array, moved: Float64Array): void {
  const row = moved.findIndex((term, i) => term > SINGULAR * terms[i] && terms[i] > 0);
  if (row < 0) return;
  const reason = `round-off alone decides the unknowns in row ${row}`;
  throw new SolverError(describeSingularity(reason), { cause: row });
}
