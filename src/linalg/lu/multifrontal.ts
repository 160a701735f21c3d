import type { CsrMatrix } from "../csr-matrix.js";
import { singularSystem } from "../singularity.js";
import type { Analysis } from "./analysis.js";
import type { FactorBlock, Factors } from "./factors.js";
import type { Matching } from "./matching.js";
import { Workspace } from "./workspace.js";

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
    private readonly factors: Factors,
    private readonly threshold: number,
  ) {
    this.workspace = new Workspace(8 * analysis.stackSize + 1024 * analysis.largestFront);
    this.localRow = new Int32Array(matrix.rowCount);
    this.localColumn = new Int32Array(matrix.rowCount);
  }

  /** Replaces the factors. Gives up, returning false, once they exceed `budget` numbers. */
  run(budget: number): boolean {
    this.factors.clear();
    for (let f = 0; f < this.analysis.fronts.count; f++) {
      const { size, pivots } = this.factorFront(f);
      budget -= pivots * (2 * size - pivots);
      if (budget < 0) return false;
    }
    return true;
  }

  private factorFront(f: number): FactorBlock {
    const { fronts, columnAt } = this.analysis;
    const children = this.stack.splice(this.stack.length - fronts.childCount[f]);
    const border = fronts.borderStart[f + 1] - fronts.borderStart[f];
    let candidates = fronts.pivotStart[f + 1] - fronts.pivotStart[f];
    for (const child of children) candidates += child.delayed;
    this.layOut(candidates, border);
    this.listSteps(f, children);
    for (let step = fronts.pivotStart[f]; step < fronts.pivotStart[f + 1]; step++) {
      this.addMatrixRow(step, fronts.pivotStart[f]);
      this.addMatrixColumn(step, fronts.pivotStart[f + 1]);
    }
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
      const unknown = columnAt[block.chunk.integers[block.columnStart + pivots]];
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
      const { rowStart, columnStart, pivots } = source;
      const steps = source.chunk.integers;
      for (let k = pivots; k < pivots + delayed; k++) {
        this.list(place++, steps[rowStart + k], steps[columnStart + k]);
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

  /** Enters a pivot's row, from the front's first step on. */
  private addMatrixRow(step: number, firstStep: number): void {
    const { rowStart, columns, values } = this.matrix;
    const { rowScale, columnScale } = this.scales;
    const { rowAt, stepOfColumn } = this.analysis;
    const { localColumn, size } = this;
    const { floats } = this.workspace;
    const row = (this.front >>> 3) + this.localRow[step];
    const i = rowAt[step];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (stepOfColumn[j] < firstStep) continue;
      floats[row + localColumn[stepOfColumn[j]] * size] = values[k] * rowScale[i] * columnScale[j];
    }
  }

  /** Enters a pivot's column in the border rows. Searching them spares a transposed matrix. */
  private addMatrixColumn(step: number, firstBorderStep: number): void {
    const { rowStart, columns, values } = this.matrix;
    const { rowScale, columnScale } = this.scales;
    const { rowAt, columnAt, graph, vertexAt, stepOfVertex } = this.analysis;
    const { floats } = this.workspace;
    const column = (this.front >>> 3) + this.localColumn[step] * this.size;
    const j = columnAt[step];
    for (let e = graph.start[vertexAt[step]], end = graph.start[vertexAt[step] + 1]; e < end; e++) {
      const rowStep = stepOfVertex[graph.neighbours[e]];
      if (rowStep < firstBorderStep) continue;
      const i = rowAt[rowStep];
      let k = rowStart[i];
      for (let length = rowStart[i + 1] - k; length > 1; length -= length >> 1) {
        k += (length >> 1) & ((columns[k + (length >> 1)] - j - 1) >> 31);
      }
      if (columns[k] !== j) continue;
      floats[column + this.localRow[rowStep]] = values[k] * rowScale[i] * columnScale[j];
    }
  }

  private addContribution({ source, address }: Contribution): void {
    const { integers, kernels } = this.workspace;
    const { localRow, localColumn, size } = this;
    const { rowStart, columnStart, pivots } = source;
    const steps = source.chunk.integers;
    const count = source.size - pivots;
    const rowMap = (this.lists >>> 2) + 2 * size;
    const columnMap = rowMap + size;
    for (let k = 0; k < count; k++) {
      integers[rowMap + k] = localRow[steps[rowStart + pivots + k]];
      integers[columnMap + k] = localColumn[steps[columnStart + pivots + k]];
    }
    kernels.addContribution(this.front, size, address, count, 4 * rowMap, 4 * columnMap);
  }

  private store(pivots: number): FactorBlock {
    const { floats, integers, kernels } = this.workspace;
    const { size } = this;
    const front = this.front >>> 3;
    const upper = this.scratch >>> 3;
    const lists = this.lists >>> 2;
    let exchanged = false;
    for (let k = lists; k < lists + size; k++) exchanged ||= integers[k] !== integers[k + size];
    const block = this.factors.append(size, pivots, exchanged);
    const { chunk, valueStart, rowStart } = block;
    const lowerCount = pivots * size;
    kernels.extractUpperRows(this.front, size, pivots, this.scratch);
    chunk.floats.set(floats.subarray(front, front + lowerCount), valueStart);
    chunk.floats.set(
      floats.subarray(upper, upper + pivots * (size - pivots)),
      valueStart + lowerCount,
    );
    for (let k = 0; k < (exchanged ? 2 * size : size); k++)
      chunk.integers[rowStart + k] = integers[lists + k];
    return block;
  }
}
