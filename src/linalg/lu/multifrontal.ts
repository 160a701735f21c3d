import type { CsrMatrix } from "../csr-matrix.js";
import { singularSystem } from "../singularity.js";
import type { Analysis } from "./analysis.js";
import type { FactorBlock } from "./factors.js";
import type { Matching } from "./matching.js";
import { Pool } from "./pool.js";
import { Workspace } from "./workspace.js";

/** Holds factors outside WebAssembly memory, and so outside its 4 GiB limit. */
export class FactorStorage {
  readonly values: Pool<Float64Array>;
  readonly steps: Pool<Int32Array>;

  constructor({ factorSize, rowAt, fronts }: Analysis) {
    const valueChunk = Math.min(factorSize, 2 ** 26);
    const stepChunk = Math.min(2 * (rowAt.length + fronts.borders.length), 2 ** 26);
    this.values = new Pool((least) => new Float64Array(Math.max(least, valueChunk)));
    this.steps = new Pool((least) => new Int32Array(Math.max(least, stepChunk)));
  }
}

/** What a front leaves for its parent: a square block on the stack, delayed pivots first. */
interface Contribution {
  readonly source: FactorBlock;
  readonly address: number;
  readonly delayed: number;
}

/**
 * One numerical factorization. The workspace holds a stack of contributions and, above it, the
 * current front with its index lists and scratch space. A pivot that is too small for `threshold`
 * is delayed: its row and column move on to the parent front, where more rows are complete.
 */
export class Multifrontal {
  private workspace: Workspace;
  private readonly stack: Contribution[] = [];
  private stackTop = 0;
  /** Where each planned step lies in the current front. */
  private readonly localRow: Int32Array;
  private readonly localColumn: Int32Array;
  // The current front; all but its size are byte addresses.
  private size = 0;
  private front = 0;
  private lists = 0;
  private scratch = 0;

  constructor(
    private readonly matrix: CsrMatrix,
    private readonly scales: Matching,
    private readonly analysis: Analysis,
    private readonly storage: FactorStorage,
    private readonly threshold: number,
  ) {
    this.workspace = new Workspace(8 * analysis.stackSize + 1024 * analysis.largestFront);
    this.localRow = new Int32Array(matrix.rowCount);
    this.localColumn = new Int32Array(matrix.rowCount);
  }

  /** Overwrites whatever the storage held. Gives up once the factors exceed `budget` numbers. */
  run(budget: number): FactorBlock[] | undefined {
    this.storage.values.reset();
    this.storage.steps.reset();
    const blocks: FactorBlock[] = [];
    for (let f = 0; f < this.analysis.fronts.count; f++) {
      const block = this.factorFront(f);
      budget -= block.pivots * (2 * block.size - block.pivots);
      if (budget < 0) return undefined;
      blocks.push(block);
    }
    return blocks;
  }

  private factorFront(f: number): FactorBlock {
    const { fronts, columnAt } = this.analysis;
    const children = this.stack.splice(this.stack.length - fronts.childCount[f]);
    const border = fronts.borderStart[f + 1] - fronts.borderStart[f];
    let candidates = fronts.pivotStart[f + 1] - fronts.pivotStart[f];
    for (const child of children) candidates += child.delayed;
    this.layOut(candidates, border);
    this.listSteps(f, children);
    this.addMatrixEntries(f);
    for (const child of children) this.addContribution(child);

    const { front, size, lists, scratch, threshold } = this;
    const { kernels } = this.workspace;
    const columns = lists + 4 * size;
    const pivots = kernels.eliminate(front, size, candidates, threshold, lists, columns, scratch);
    const block = this.store(pivots);
    if (children.length > 0) this.stackTop = children[0].address;
    if (border > 0) {
      kernels.extractContribution(front, size, pivots, this.stackTop);
      this.stack.push({ source: block, address: this.stackTop, delayed: candidates - pivots });
      this.stackTop += 8 * (size - pivots) ** 2;
    } else if (pivots < size) {
      const unknown = columnAt[block.steps[block.stepStart + size + pivots]];
      throw singularSystem(`the equations do not determine unknown ${unknown}`);
    }
    return block;
  }

  private layOut(candidates: number, border: number): void {
    const size = (this.size = candidates + border);
    const align = (address: number) => 64 * Math.ceil(address / 64);
    this.front = align(this.stackTop);
    this.lists = align(this.front + 8 * size * (size + 4));
    // Four lists: the front's rows and columns, and where a child's rows and columns go.
    this.scratch = align(this.lists + 16 * size);
    const mostUpper = Math.max(border, size >> 1) * Math.min(candidates, (size + 1) >> 1);
    const end = this.scratch + Math.max(this.workspace.kernels.scratchBytes(size), 8 * mostUpper);
    this.workspace = this.workspace.withRoomFor(end, this.stackTop);
    this.workspace.floats.fill(0, this.front / 8, this.lists / 8);
  }

  /** Orders the front as its own pivots, those its children delayed, and its border. */
  private listSteps(f: number, children: readonly Contribution[]): void {
    const { pivotStart, borderStart, borders } = this.analysis.fronts;
    let place = 0;
    for (let step = pivotStart[f]; step < pivotStart[f + 1]; step++) this.list(place++, step, step);
    for (const { source, delayed } of children) {
      const first = source.stepStart + source.pivots;
      for (let k = first; k < first + delayed; k++) {
        this.list(place++, source.steps[k], source.steps[k + source.size]);
      }
    }
    for (let k = borderStart[f]; k < borderStart[f + 1]; k++)
      this.list(place++, borders[k], borders[k]);
  }

  private list(place: number, rowStep: number, columnStep: number): void {
    const slot = (this.lists >>> 2) + place;
    this.workspace.integers[slot] = rowStep;
    this.workspace.integers[slot + this.size] = columnStep;
    this.localRow[rowStep] = this.localColumn[columnStep] = place;
  }

  private addMatrixEntries(f: number): void {
    const { rowStart, columns, values } = this.matrix;
    const { rowScale, columnScale } = this.scales;
    const { rowAt, stepOfColumn, lower, fronts } = this.analysis;
    const { localRow, localColumn, size } = this;
    const { floats } = this.workspace;
    const front = this.front >>> 3;
    const first = fronts.pivotStart[f];
    for (let step = first; step < fronts.pivotStart[f + 1]; step++) {
      const i = rowAt[step];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        if (stepOfColumn[j] < first) continue;
        const place = front + localColumn[stepOfColumn[j]] * size + step - first;
        floats[place] = values[k] * rowScale[i] * columnScale[j];
      }
    }
    for (let e = lower.start[f], end = lower.start[f + 1]; e < end; e++) {
      const k = lower.entries[e];
      const step = lower.rowSteps[e];
      const place = front + (stepOfColumn[columns[k]] - first) * size + localRow[step];
      floats[place] = values[k] * rowScale[rowAt[step]] * columnScale[columns[k]];
    }
  }

  private addContribution({ source, address }: Contribution): void {
    const { integers, kernels } = this.workspace;
    const { localRow, localColumn, size } = this;
    const count = source.size - source.pivots;
    const first = source.stepStart + source.pivots;
    const rowMap = (this.lists >>> 2) + 2 * size;
    const columnMap = rowMap + size;
    for (let k = 0; k < count; k++) {
      integers[rowMap + k] = localRow[source.steps[first + k]];
      integers[columnMap + k] = localColumn[source.steps[first + source.size + k]];
    }
    kernels.addContribution(this.front, size, address, count, 4 * rowMap, 4 * columnMap);
  }

  private store(pivots: number): FactorBlock {
    const { floats, integers, kernels } = this.workspace;
    const { size, storage } = this;
    const front = this.front >>> 3;
    const upper = this.scratch >>> 3;
    const lists = this.lists >>> 2;
    kernels.extractUpperRows(this.front, size, pivots, this.scratch);
    const values = storage.values.take(pivots * (2 * size - pivots));
    const valueStart = storage.values.offset;
    values.set(floats.subarray(front, front + pivots * size), valueStart);
    values.set(
      floats.subarray(upper, upper + pivots * (size - pivots)),
      valueStart + pivots * size,
    );
    const steps = storage.steps.take(2 * size);
    const stepStart = storage.steps.offset;
    steps.set(integers.subarray(lists, lists + 2 * size), stepStart);
    return { size, pivots, values, valueStart, steps, stepStart };
  }
}
