/** Hands out runs of numbers from large chunks, so that no single array limits the total. */
export class Pool<Chunk extends Float64Array | Int32Array> {
  /** Where the latest run begins in its chunk. */
  offset = 0;
  private readonly chunks: Chunk[] = [];
  private current = 0;
  private used = 0;

  constructor(private readonly allocate: (least: number) => Chunk) {}

  /** Reserves `length` numbers, from `offset` on in the returned chunk. */
  take(length: number): Chunk {
    const { chunks } = this;
    while (this.current < chunks.length && this.used + length > chunks[this.current].length) {
      this.current++;
      this.used = 0;
    }
    if (this.current === chunks.length) chunks.push(this.allocate(length));
    this.offset = this.used;
    this.used += length;
    return chunks[this.current];
  }

  /** Makes all chunks available again. */
  reset(): void {
    this.current = this.used = 0;
  }
}
