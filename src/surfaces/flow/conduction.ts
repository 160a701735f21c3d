import {
  createLinearSolver,
  largestMagnitude,
  SparseBuilder,
  type CsrMatrix,
  type LinearSolver,
} from "../../linalg/index.js";
import { SolverError } from "../../support/index.js";
import { AnchoredPressures } from "./anchored-pressures.js";
import type { Conductors } from "./conductors.js";

/** Shares of the flow that may go astray: what corrections aim at, and what is still accepted. */
const IMBALANCE = { goal: 1e-9, most: 1e-6 };
const MOST_SOLVES = 4;

/** Flow with a pressure of 1 at the inlet and 0 at the outlet. */
export interface Conduction {
  /** The rate from inlet to outlet. */
  readonly conductance: number;
  /** For each node; NaN in a cluster that touches neither reservoir. */
  readonly pressures: Float64Array;
  /** For each link, from its first node to its second. */
  readonly rates: Float64Array;
}

/** Balances mass at every node, or throws a `SolverError`. */
export async function conduct(
  network: Conductors,
  solver = createLinearSolver("direct"),
): Promise<Conduction> {
  const { nodeCount, conductances } = network;
  const anchored = new AnchoredPressures(network);
  const offsets = new Float64Array(nodeCount + 2);
  offsets[nodeCount] = 1;
  const { conductance, rates } = anchored.percolates
    ? await balance(network, anchored, offsets, solver)
    : { conductance: 0, rates: new Float64Array(conductances.length) };
  const pressures = new Float64Array(nodeCount).map((_, at) => anchored.pressureAt(at, offsets));
  return { conductance, pressures, rates };
}

/** Corrects the offsets from the rates themselves, which hold digits that the matrix has lost. */
async function balance(
  network: Conductors,
  anchored: AnchoredPressures,
  offsets: Float64Array,
  solver: LinearSolver,
) {
  const unknowns = new Int32Array(network.nodeCount)
    .map((_, node) => node)
    .filter((node) => anchored.isHeld(node));
  const matrix = assemble(network, anchored, unknowns);
  const scales = scaleToUnitDiagonal(matrix);
  let flow = flowOf(network, anchored, offsets);
  for (let solves = 0; solves < MOST_SOLVES && !(flow.imbalance <= IMBALANCE.goal); solves++) {
    const { surplus } = flow;
    const rhs = scales.map((scale, row) => scale * surplus[unknowns[row]]);
    const change = await solver.solve(matrix, rhs);
    unknowns.forEach((node, row) => (offsets[node] += scales[row] * change[row]));
    flow = flowOf(network, anchored, offsets);
  }
  if (flow.imbalance <= IMBALANCE.most) return flow;
  throw new SolverError(
    `The flow does not conserve mass: ${flow.imbalance.toExponential(1)} of it goes astray. Close the very narrowest openings, whose contrast with the widest is too great.`,
  );
}

/** Each unknown's equation balances the mass of all nodes that are measured from it. */
function assemble(
  { nodeCount, conductances }: Conductors,
  anchored: AnchoredPressures,
  unknowns: Int32Array,
): CsrMatrix {
  const rows = new Int32Array(nodeCount + 2).fill(-1);
  unknowns.forEach((node, row) => (rows[node] = row));
  const { terms, signs } = anchored;
  const matrix = new SparseBuilder(unknowns.length, unknowns.length, 4 * conductances.length);
  for (let link = 0; link < conductances.length; link++) {
    const count = anchored.expand(link);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) {
        if (rows[terms[i]] < 0 || rows[terms[j]] < 0) continue;
        matrix.add(rows[terms[i]], rows[terms[j]], signs[i] * signs[j] * conductances[link]);
      }
    }
  }
  return matrix.build();
}

/** A diagonal of ones keeps the pivots on it. Others would mix unknowns of very different sizes. */
function scaleToUnitDiagonal(matrix: CsrMatrix): Float64Array {
  const { rowCount, rowStart, columns, values } = matrix;
  const scales = new Float64Array(rowCount).map((_, row) => 1 / Math.sqrt(matrix.get(row, row)));
  scales.forEach((scale, row) => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) values[k] *= scale * scales[columns[k]];
  });
  return scales;
}

function flowOf(network: Conductors, anchored: AnchoredPressures, offsets: Float64Array) {
  const { nodeCount, ends, conductances } = network;
  const { terms, signs } = anchored;
  const rates = new Float64Array(conductances.length);
  // The net inflow of each node, and that of all nodes measured from it.
  const [gains, surplus] = [new Float64Array(nodeCount + 2), new Float64Array(nodeCount + 2)];
  // The dissipation equals the conductance, and its error is the square of that in the pressures.
  let conductance = 0;
  for (let link = 0; link < rates.length; link++) {
    const count = anchored.expand(link);
    let drop = 0;
    for (let i = 0; i < count; i++) drop += signs[i] * offsets[terms[i]];
    const rate = (rates[link] = conductances[link] * drop);
    for (let i = 0; i < count; i++) surplus[terms[i]] -= signs[i] * rate;
    gains[ends[2 * link]] -= rate;
    gains[ends[2 * link + 1]] += rate;
    conductance += rate * drop;
  }
  gains[nodeCount] += conductance;
  gains[nodeCount + 1] -= conductance;
  return { conductance, rates, surplus, imbalance: largestMagnitude(gains) / conductance };
}
