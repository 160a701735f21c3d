import { Workspace } from "./workspace.js";

/** Factors are spread over memories of about this size, so that 4 GiB is not their limit. */
const CHUNK_BYTES = 2 ** 29;

/** The columns of L and rows of U that one front produced. Starts index the chunk's arrays. */
export interface FactorBlock {
  readonly chunk: Workspace;
  readonly size: number;
  readonly pivots: number;
  /**
   * In `floats`: the pivot columns, each `size` long, with U on and above the diagonal and L below;
   * then the rest of U's rows, each `size - pivots` long.
   */
  readonly valueStart: number;
  /** In `integers`: the planned steps of the front's rows and of its columns, pivots first. */
  readonly rowStart: number;
  readonly columnStart: number;
}

/** Stores L and U and solves with them. Every chunk begins with room for three vectors. */
export class Factors {
  readonly blocks: FactorBlock[] = [];
  private readonly chunks: Workspace[] = [];
  private readonly vectorRoom: number;
  private current = 0;
  private used: number;

  /** `expectedSize` is the number of values that the factors of `order` unknowns should take. */
  constructor(
    private readonly order: number,
    private readonly expectedSize: number,
    private readonly chunkBytes = CHUNK_BYTES,
  ) {
    this.used = this.vectorRoom = 3 * order + 1;
  }

  /** Forgets the blocks and keeps their memory. */
  clear(): void {
    this.blocks.length = this.current = 0;
    this.used = this.vectorRoom;
  }

  /** Adds a block for the caller to fill. Without `exchanged`, rows and columns share one list. */
  append(size: number, pivots: number, exchanged: boolean): FactorBlock {
    const { chunks } = this;
    const valueCount = pivots * (2 * size - pivots);
    const length = valueCount + (exchanged ? size : (size + 1) >> 1);
    // Kernels read values in pairs, so one more must follow the block.
    while (
      this.current < chunks.length &&
      this.used + length >= chunks[this.current].floats.length
    ) {
      this.current++;
      this.used = this.vectorRoom;
    }
    if (this.current === chunks.length) {
      const room = Math.max(length, Math.min(this.expectedSize, this.chunkBytes / 8));
      chunks.push(new Workspace(8 * (this.vectorRoom + room + 1)));
    }
    const valueStart = this.used;
    const rowStart = 2 * (valueStart + valueCount);
    const columnStart = exchanged ? rowStart + size : rowStart;
    const block = { chunk: chunks[this.current], size, pivots, valueStart, rowStart, columnStart };
    this.used += length;
    this.blocks.push(block);
    return block;
  }

  /** Solves L U x = b, both indexed by planned step. The result lasts until the next call. */
  substitute(b: Float64Array): Float64Array {
    const { blocks, order } = this;
    const [y, x, local] = [0, 8 * order, 16 * order];
    let active = blocks[0].chunk;
    const enter = (chunk: Workspace) => {
      if (chunk !== active) chunk.floats.set(active.floats.subarray(0, 2 * order));
      active = chunk;
      return chunk.kernels;
    };
    active.floats.set(b);
    for (let f = 0; f < blocks.length; f++) {
      const { chunk, size, pivots, valueStart, rowStart } = blocks[f];
      enter(chunk).forward(8 * valueStart, size, pivots, 4 * rowStart, y, local);
    }
    for (let f = blocks.length - 1; f >= 0; f--) {
      const { chunk, size, pivots, valueStart, rowStart, columnStart } = blocks[f];
      const rows = 4 * rowStart;
      enter(chunk).backward(8 * valueStart, size, pivots, rows, 4 * columnStart, y, x, local);
    }
    return active.floats.subarray(order, 2 * order);
  }
}
