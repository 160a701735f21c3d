import { createLinearSolver, SparseBuilder, type CsrMatrix } from "../../linalg/index.js";
import { formatPoint, pointAt } from "../../geometry/index.js";
import { Anchors } from "../../numerics/index.js";
import { InputError } from "../../support/index.js";
import type { PipeNetwork } from "./pipe-network.js";

/**
 * What a length of 0 counts as, in m. Its resistance is lost in the round-off of any other, yet pipes
 * between coincident nodes still share their flow in a definite way.
 */
const NO_LENGTH = 1e-60;

/** A difference this small against its terms is round-off, and may even have the wrong sign. */
const CANCELLED = 1e-14;

/** Flow with a pressure of 1 at the inlets and 0 at the outlets, and a viscosity of 1. */
export interface UnitFlow {
  /** For each node; NaN in a cluster that touches neither. */
  readonly pressures: Float64Array;
  /** For each pipe, from its first node to its second. They lead down the pressure, so in no cycle. */
  readonly rates: Float64Array;
}

type VisitDrop = (pipe: number, nodes: readonly number[], signs: readonly number[]) => void;

/** Balances mass at every node but the inlets and outlets. */
export async function solveUnitFlow(network: PipeNetwork): Promise<UnitFlow> {
  const conductances = Float64Array.from(
    network.pipes,
    ({ permeability, area, length }) => (permeability * area) / Math.max(length, NO_LENGTH),
  );
  if (!conductances.every((value) => value > 1e-200 && value < 1e200)) {
    throw new InputError(
      "A permeability or an aperture is out of all range. Give them in SI units.",
    );
  }
  const { isInlet, isOutlet, ends } = network;
  const [source, target] = [isInlet.length, isInlet.length + 1];
  const reservoirOrSelf = Int32Array.from({ length: target + 1 }, (_, node) => {
    if (isInlet[node]) return source;
    return isOutlet[node] ? target : node;
  });
  const anchors = new Anchors({ reservoirOrSelf, ends, conductances, bandRatio: 1e4 });
  rejectShortCircuit(network, anchors);
  const chains = network.nodeKeys.map((_, node) => anchors.chainOf(node));
  const isHeld = (node: number) => anchors.isHeld(node);

  /** Gives each pipe's drop in pressure as a signed sum of offsets. Shared anchors cancel exactly. */
  const forEachDrop = (visit: VisitDrop) => {
    for (let pipe = 0; pipe < conductances.length; pipe++) {
      const [up, down] = [chains[network.ends[2 * pipe]], chains[network.ends[2 * pipe + 1]]];
      if (!isHeld(up[0])) continue;
      let [i, j] = [up.length, down.length];
      while (i > 0 && j > 0 && up[i - 1] === down[j - 1]) [i, j] = [i - 1, j - 1];
      const nodes = up.slice(0, i).concat(down.slice(0, j));
      const signs = nodes.map((_, k) => (k < i ? 1 : -1));
      visit(pipe, nodes, signs);
    }
  };

  const offsets = new Float64Array(target + 1);
  offsets[source] = 1;
  if (anchors.bridge >= 0) {
    const isFree = (node: number) => !network.isInlet[node] && !network.isOutlet[node];
    const unknowns = [...chains.keys()].filter((node) => isHeld(node) && isFree(node));
    await solveOffsets(offsets, unknowns, conductances, forEachDrop);
  }

  const rates = new Float64Array(conductances.length);
  forEachDrop((pipe, nodes, signs) => {
    const drop = nodes.reduce((sum, node, k) => sum + signs[k] * offsets[node], 0);
    const size = nodes.reduce((sum, node) => sum + Math.abs(offsets[node]), 0);
    if (Math.abs(drop) > CANCELLED * size) rates[pipe] = conductances[pipe] * drop;
  });
  const pressures = Float64Array.from(chains, (chain) =>
    isHeld(chain[0]) ? chain.reduce((sum, node) => sum + offsets[node], 0) : NaN,
  );
  return { pressures, rates };
}

/** Each unknown's equation balances the mass of all nodes that are measured from it. */
async function solveOffsets(
  offsets: Float64Array,
  unknowns: readonly number[],
  conductances: Float64Array,
  forEachDrop: (visit: VisitDrop) => void,
): Promise<void> {
  const rows = new Int32Array(offsets.length).fill(-1);
  unknowns.forEach((node, row) => (rows[node] = row));
  const matrix = new SparseBuilder(unknowns.length, unknowns.length, 4 * conductances.length);
  const rhs = new Float64Array(unknowns.length);
  forEachDrop((pipe, nodes, signs) => {
    for (let i = 0; i < nodes.length; i++) {
      const row = rows[nodes[i]];
      if (row < 0) continue;
      for (let j = 0; j < nodes.length; j++) {
        const value = signs[i] * signs[j] * conductances[pipe];
        if (rows[nodes[j]] >= 0) matrix.add(row, rows[nodes[j]], value);
        else rhs[row] -= value * offsets[nodes[j]];
      }
    }
  });
  const solution = await solveScaled(matrix.build(), rhs);
  unknowns.forEach((node, row) => (offsets[node] = solution[row]));
}

/** A diagonal of ones keeps the pivots on it. Others would mix unknowns of very different sizes. */
async function solveScaled(matrix: CsrMatrix, rhs: Float64Array): Promise<Float64Array> {
  const { rowStart, columns, values } = matrix;
  const scales = rhs.map((_, row) => 1 / Math.sqrt(matrix.get(row, row)));
  scales.forEach((scale, row) => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) values[k] *= scale * scales[columns[k]];
  });
  const scaled = (vector: Float64Array) => vector.map((value, row) => value * scales[row]);
  return scaled(await createLinearSolver("direct").solve(matrix, scaled(rhs)));
}

function rejectShortCircuit(network: PipeNetwork, { bridge }: Anchors): void {
  const { isInlet, isOutlet, pipes, ends, positions } = network;
  const both = isInlet.findIndex((held, node) => held + isOutlet[node] === 2);
  const node = both < 0 && pipes[bridge]?.length === 0 ? ends[2 * bridge] : both;
  if (node < 0) return;
  throw new InputError(
    `The source and the target touch at ${formatPoint(pointAt(positions, node))}, so the flow has no limit. Choose sides or fractures that lie apart.`,
  );
}
