/** A cut this close to the edge of a sample, in samples, is on it but for round-off. */
const SLIVER = 1e-4;

/** The samples that a block covers along one axis, and the length in m that it has of each. */
export interface Span {
  readonly samples: readonly number[];
  readonly widths: readonly number[];
}

/** How equal blocks lie along one axis of a field. */
export interface BlockRow {
  readonly blockCount: number;
  readonly sampleCount: number;
  /** The length of a sample in the model, in m. */
  readonly spacing: number;
  /** Where the first block starts and the last ends, in samples. Beyond the field lie mirror images. */
  readonly from: number;
  readonly to: number;
}

/** The span of each block. Blocks that cover the same samples share one. */
export function spansOf(row: BlockRow): Span[] {
  const known = new Map<string, Span>();
  return Array.from({ length: row.blockCount }, (_, block) => {
    const ends = endsOf(row, block, 1);
    const key = ends.map((end) => end.toFixed(6)).join();
    const span = known.get(key) ?? cut(row, ends);
    known.set(key, span);
    return span;
  });
}

/** The first blocks, as many as cover the field once or else all: their number and their joint span. */
export function firstTileOf(row: BlockRow): { readonly count: number; readonly span: Span } {
  const count = Math.min(row.blockCount, Math.ceil((row.sampleCount - SLIVER) / stepOf(row)));
  return { count, span: cut(row, endsOf(row, 0, count)) };
}

function stepOf({ from, to, blockCount }: BlockRow): number {
  return (to - from) / blockCount;
}

function endsOf(row: BlockRow, first: number, count: number): [number, number] {
  const step = stepOf(row);
  // A mirror has even pressure or no flow across it, so many tiles conduct as one does.
  if (step > row.sampleCount) return [0, row.sampleCount];
  const start = wrapped(row, snapped(row.from + first * step));
  return [start, Math.max(snapped(start + count * step), start + SLIVER)];
}

function cut(row: BlockRow, [start, end]: readonly number[]): Span {
  const first = Math.floor(start);
  const places = Array.from({ length: Math.ceil(end) - first }, (_, k) => first + k);
  return {
    samples: places.map((at) => Math.min(wrapped(row, at), wrapped(row, -1 - at))),
    widths: places.map((at) => (Math.min(at + 1, end) - Math.max(at, start)) * row.spacing),
  };
}

/** The same place in the field or its first mirror image. */
function wrapped({ sampleCount }: BlockRow, position: number): number {
  const period = 2 * sampleCount;
  return ((position % period) + period) % period;
}

function snapped(position: number): number {
  return Math.abs(position - Math.round(position)) < SLIVER ? Math.round(position) : position;
}
