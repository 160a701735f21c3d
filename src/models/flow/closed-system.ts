import type { AssembledSystem } from "../../ad/index.js";
import { SolverError } from "../../support/index.js";

/** Sums this far below their terms are zero but for round-off. */
const CANCELLED = 1e-13;

/**
 * Explains the commonest singular system. Summed over all cells, the mass balance keeps only
 * storage and what crosses the boundary; if no unknown affects that sum, none can make it hold.
 */
export function refuseClosedSystem(
  { jacobian, residual, rows }: AssembledSystem,
  equations: readonly string[],
): void {
  const blocks = rows.filter(({ name }) => equations.includes(name));
  if (blocks.length === 0) return;
  const { rowStart, columns, values, columnCount } = jacobian;
  const sums = new Float64Array(columnCount);
  const sizes = new Float64Array(columnCount);
  for (const { start, end } of blocks) {
    for (let k = rowStart[start]; k < rowStart[end]; k++) {
      sums[columns[k]] += values[k];
      sizes[columns[k]] += Math.abs(values[k]);
    }
  }
  if (sums.some((sum, column) => Math.abs(sum) > CANCELLED * sizes[column])) return;

  const imbalances = blocks.flatMap(({ start, end }) => [...residual.subarray(start, end)]);
  const netInflow = -imbalances.reduce((sum, value) => sum + value, 0);
  const turnover = imbalances.reduce((sum, value) => sum + Math.abs(value), 0);
  const consequence =
    Math.abs(netInflow) > 1e-9 * turnover
      ? `a net inflow of ${netInflow.toPrecision(3)} kg/s cannot be balanced`
      : "the level of the pressure is undetermined";
  throw new SolverError(
    `No well or part of the boundary holds a pressure and no fluid can be stored, so ${consequence}. ` +
      "Give a pressure somewhere, or run in time with a compressible fluid and steps short enough for its storage to count.",
  );
}
