import { InputError, withCommas } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { CubicLawGrid } from "./cubic-law-grid.js";

/** A cut this close to the edge of a sample, in samples, is on it but for round-off. */
const SLIVER = 1e-4;

/** Upscaling more samples than this would take many minutes. */
const MOST_SAMPLES = 5e7;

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
export function spansOf({ blockCount, sampleCount, spacing, from, to }: BlockRow): Span[] {
  const step = (to - from) / blockCount;
  const period = 2 * sampleCount;
  const wrapped = (position: number) => ((position % period) + period) % period;
  const known = new Map<string, Span>();
  return Array.from({ length: blockCount }, (_, block) => {
    // No flow crosses a mirror, or else none runs along it, so many tiles conduct as one does.
    const start = step > sampleCount ? 0 : wrapped(snapped(from + block * step));
    const end = Math.max(snapped(start + Math.min(step, sampleCount)), start + SLIVER);
    const key = `${start.toFixed(6)} ${end.toFixed(6)}`;
    const span = known.get(key) ?? cut(start, end);
    known.set(key, span);
    return span;
  });

  function cut(start: number, end: number): Span {
    const first = Math.floor(start);
    const places = Array.from({ length: Math.ceil(end) - first }, (_, k) => first + k);
    return {
      samples: places.map((at) => Math.min(wrapped(at), wrapped(-1 - at))),
      widths: places.map((at) => (Math.min(at + 1, end) - Math.max(at, start)) * spacing),
    };
  }
}

function snapped(position: number): number {
  return Math.abs(position - Math.round(position)) < SLIVER ? Math.round(position) : position;
}

/** For each block, x running fastest: the geometric mean of its hydraulic apertures along `axes`. */
export async function upscaleBlocks(
  field: SurfaceField,
  [columns, rows]: readonly (readonly Span[])[],
  axes: readonly number[],
): Promise<Float64Array> {
  const [ownColumns, ownRows] = [columns, rows].map((spans) => [...new Set(spans)]);
  const work = samplesIn(ownColumns) * samplesIn(ownRows);
  if (work > MOST_SAMPLES) {
    throw new InputError(
      `The blocks cover ${withCommas(work)} samples, and at most ${withCommas(MOST_SAMPLES)} can be upscaled. Choose a "cellSize" that divides the field or exceeds it, or a coarser field.`,
    );
  }
  const apertures = new Map<Span, Map<Span, number>>();
  for (const row of ownRows) {
    const inRow = new Map<Span, number>();
    for (const column of ownColumns) inRow.set(column, await upscale(field, column, row, axes));
    apertures.set(row, inRow);
  }
  return Float64Array.from(
    rows.flatMap((row) => columns.map((column) => apertures.get(row)?.get(column) ?? NaN)),
  );
}

function samplesIn(spans: readonly Span[]): number {
  return spans.reduce((sum, { samples }) => sum + samples.length, 0);
}

async function upscale(field: SurfaceField, column: Span, row: Span, axes: readonly number[]) {
  const values = Float64Array.from(
    row.samples.flatMap((j) => column.samples.map((i) => field.values[i + field.nx * j])),
  );
  if (values.every((value) => value === values[0])) return values[0];
  const grid = new CubicLawGrid(values, [column.widths, row.widths]);
  let product = 1;
  for (const axis of axes) product *= (await grid.flowAlong(axis)).aperture;
  return product ** (1 / axes.length);
}
