import { formatPoint } from "../../geometry/index.js";
import type { Grid, IndexLists } from "../../grids/index.js";
import { entryArray, noteGarbage, sharedThroughout, type CsrMatrix } from "../../linalg/index.js";
import { InputError } from "../../support/index.js";
import { Job, startThreads, threadCount, type Task } from "../../threads/index.js";
import { KernelInput } from "./kernel-input.js";
import type { NodeMethod } from "./node-method.js";
import { accumulate, packRange, packRows, planMatrix } from "./row-store.js";
import { storeForAppending, storeWithPlaces, type Packing, type RowStore } from "./row-store.js";
import { scheduleNodes, type Schedule } from "./schedule.js";
import { solveNodes } from "./solve-nodes.js";
import { countStencils } from "./stencil-sizes.js";

/** Less work than this, in microseconds, is done before a worker could help. */
const LEAST_SHARED_WORK = 25_000;
const PIECES = 32;

/**
 * The maps from the cells' unknowns, the boundary values and the cells' sources: first to the flux
 * or force, then to the trace, and then to any quantity in cells.
 */
export function discretizeByNodes(grid: Grid, method: NodeMethod): CsrMatrix[] {
  const { matrices, garbageBytes } = new Sweep(grid, method).run();
  noteGarbage(garbageBytes);
  return matrices;
}

/** One discretization: makes room for the rows, solves the nodes, and packs the rows. */
class Sweep {
  readonly #isShared: boolean;
  readonly #schedule: Schedule;
  readonly #input: KernelInput;
  readonly #jobs: { release(): void }[] = [];

  constructor(
    readonly grid: Grid,
    readonly method: NodeMethod,
  ) {
    const isNeeded = neededNodes(grid, method);
    const count = method.isPartial ? isNeeded.reduce((sum, flag) => sum + flag, 0) : grid.nodeCount;
    const unknowns = (method.components * grid.faceNodes.items.length) / grid.nodeCount;
    this.#isShared = count * (1 + unknowns / 4 + unknowns ** 2 / 100) > LEAST_SHARED_WORK;
    if (this.#isShared) startThreads();
    this.#schedule = scheduleNodes(grid, method, isNeeded, count);
    this.#input = new KernelInput(grid, method, this.#schedule, this.#isShared ? threadCount() : 1);
  }

  run(): { matrices: CsrMatrix[]; garbageBytes: number } {
    try {
      const stores = this.#makeStores();
      this.#solveNodes(stores);
      const matrices = this.#pack(stores);
      const dropped = stores.filter(({ values }, k) => values.buffer !== matrices[k].values.buffer);
      const entries = dropped.reduce(
        (sum, store) => sum + (store.appended?.[0] ?? store.values.length),
        0,
      );
      return {
        matrices,
        garbageBytes: this.#input.garbageBytes + (this.#isShared ? 12 * entries : 0),
      };
    } finally {
      for (const job of this.#jobs) job.release();
    }
  }

  #makeStores(): RowStore[] {
    const { cellCount, faceCount, nodeFaces, isSimplex } = this.grid;
    const { components, sourceComponents, hasSources, inputs, nodeCells, cellNeeds } = this.method;
    const quantities = [
      { nodeItems: nodeFaces, itemCount: faceCount, height: components },
      { nodeItems: inputs.faces, itemCount: faceCount, height: components },
      ...(cellNeeds ? [{ nodeItems: nodeCells, itemCount: cellCount, height: 1 }] : []),
    ];
    const kinds = [
      { lists: inputs.cells, count: cellCount, width: components, exists: true },
      { lists: inputs.faces, count: faceCount, width: components, exists: true },
      { lists: inputs.cells, count: cellCount, width: sourceComponents, exists: hasSources },
    ];
    // On other grids, most entries of the stencils vanish.
    const stencilStart = isSimplex ? this.#findStencilStarts() : undefined;
    return quantities.flatMap(({ nodeItems, itemCount, height }, quantity) =>
      kinds.map(({ lists, count, width, exists }) => {
        if (stencilStart && quantity === 0 && lists === inputs.cells && exists) {
          return storeWithPlaces(stencilStart, [height, width], count * width, this.#isShared);
        }
        const blocks = exists ? sumOfProducts(this.#schedule.nodes, nodeItems, lists) : 0;
        return storeForAppending(
          itemCount * height,
          count * width,
          blocks * height * width,
          this.#isShared,
        );
      }),
    );
  }

  #findStencilStarts(): Int32Array {
    const input = this.#input;
    const copyOf = ({ start, items }: IndexLists) => ({
      start: input.copyOf(start),
      items: input.copyOf(items),
    });
    const sizes = this.#integers(this.grid.faceCount + 1);
    this.#inPieces(countStencils, {
      faceNodes: copyOf(this.grid.faceNodes),
      faceNeeds: input.copyOf(this.method.faceNeeds),
      inputCells: copyOf(this.method.inputs.cells),
      cellCount: this.grid.cellCount,
      sizes,
    });
    accumulate(sizes);
    return sizes;
  }

  #solveNodes(stores: readonly RowStore[]): void {
    const { memory, setup, scratch, scratchBytes } = this.#input;
    const { nodes, pieceSize, bandSize } = this.#schedule;
    const piecesPerBand = bandSize / pieceSize;
    const failures = this.#integers(2 * Math.ceil(nodes.length / pieceSize));
    const work = {
      ...{ memory, setup, scratch, scratchBytes, takers: this.#integers(1) },
      ...{ nodes: this.#input.copyOf(nodes), pieceSize, piecesPerBand, stores, failures },
    };
    const runRound = this.#roundsOf(solveNodes, work);
    for (let band = 0; band <= Math.ceil(nodes.length / bandSize); band++) {
      runRound(2 * piecesPerBand, band);
    }
    let [node, outcome] = [Infinity, 0];
    for (let k = 0; k < failures.length; k += 2) {
      if (failures[k + 1] !== 0 && failures[k] < node) [node, outcome] = failures.subarray(k);
    }
    if (outcome !== 0) throw failureAt(this.grid, node, outcome);
  }

  #pack(stores: readonly RowStore[]): CsrMatrix[] {
    const packings: Packing[] = [];
    const matrices = stores.map((source) => {
      const { matrix, packing } = planMatrix(source, this.method.mostZeros, this.#isShared);
      if (packing === "in pieces") packings.push({ source, target: matrix });
      if (packing === "in order") packRange({ source, target: matrix }, 0, matrix.rowCount);
      return matrix;
    });
    this.#inPieces(packRows, packings);
    return matrices.map(sharedThroughout);
  }

  #inPieces<Input>(task: Task<Input>, input: Input): void {
    const pieces = this.#isShared ? PIECES : 1;
    this.#roundsOf(task, input)(pieces, pieces);
  }

  /** What runs the pieces of a task with one argument; on this thread alone if the problem is small. */
  #roundsOf<Input>(task: Task<Input>, input: Input): (pieces: number, argument: number) => void {
    if (this.#isShared) {
      const job = new Job(task, input);
      this.#jobs.push(job);
      return (pieces, argument) => job.run(pieces, [argument]);
    }
    const work = task.prepare(input);
    return (pieces, argument) => {
      const args = Float64Array.of(argument);
      for (let piece = 0; piece < pieces; piece++) work(piece, args);
    };
  }

  #integers(count: number): Int32Array {
    return entryArray(Int32Array, count, this.#isShared);
  }
}

/** Marks the nodes of the needed faces and cells. */
function neededNodes({ nodeCount, faceNodes, cellNodes }: Grid, method: NodeMethod): Uint8Array {
  const nodes = new Uint8Array(nodeCount);
  if (!method.isPartial) return nodes.fill(1);
  const mark = ({ start, items }: IndexLists, needs: Uint8Array) => {
    for (let item = 0; item < needs.length; item++) {
      for (let k = start[item]; needs[item] > 0 && k < start[item + 1]; k++) nodes[items[k]] = 1;
    }
  };
  mark(faceNodes, method.faceNeeds);
  if (method.cellNeeds) mark(cellNodes, method.cellNeeds);
  return nodes;
}

function sumOfProducts(nodes: Int32Array, first: IndexLists, second: IndexLists): number {
  let sum = 0;
  for (let k = 0; k < nodes.length; k++) sum += first.size(nodes[k]) * second.size(nodes[k]);
  return sum;
}

/** @param outcome - As in assembly/local/results.ts. */
function failureAt(grid: Grid, node: number, outcome: number): InputError {
  if (outcome > 0) {
    return new InputError(
      `The cell at ${formatPoint(grid.cellCentre(outcome - 1))} is too distorted for stresses to be ` +
        `computed on it. Make its opposite sides more alike, or mesh with triangles or tetrahedra.`,
    );
  }
  const place = formatPoint(grid.nodes.subarray(3 * node, 3 * node + grid.ambientDim));
  const { start, items } = grid.cellNodes;
  const isApex = (end: number, cell: number) => end - start[cell] === 5 && items[end - 1] === node;
  if (grid.dim === 3 && start.subarray(1).some(isApex)) {
    return new InputError(
      `The node at ${place} is the apex of a pyramid, which this discretization cannot take. Make the grid with Mesh.toGrid, which splits pyramids.`,
    );
  }
  return new InputError(
    `The cells around the node at ${place} are degenerate. Improve the mesh there.`,
  );
}
