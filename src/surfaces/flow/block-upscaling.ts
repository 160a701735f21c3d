import { InputError, rounded, withCommas } from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import { CubicLawGrid } from "./cubic-law-grid.js";
import { firstTileOf, spansOf, type BlockRow, type Span } from "./spans.js";

/** Upscaling more samples than this would take many minutes. */
const MOST_SAMPLES = 5e7;

/** The factors, either way, by which apertures may be corrected, and by which flow may then be off. */
const MOST = { correction: 2, misfit: 2 };

/** Hydraulic apertures along x and y. */
type Apertures = readonly number[];

/** Single apertures for blocks. */
export interface Upscaled {
  /** For each block, x running fastest. */
  readonly values: Float64Array;
  /** Along x and y, the flow through the blocks as a share of that through the samples. */
  readonly flowRatios: readonly number[];
}

/** Blocks in series, which lose nothing. */
export async function upscaleProfile(field: SurfaceField, row: BlockRow): Promise<Upscaled> {
  const blocks = await solveBlocks(field, spansOf(row), [{ samples: [0], widths: [field.dx] }]);
  return { values: Float64Array.from(blocks, ([x]) => x), flowRatios: [1, 1] };
}

/**
 * Gives each block a mean of its own two hydraulic apertures. That misjudges channels which turn or
 * cross between blocks, so all are then scaled alike, to carry what the samples do along `axis`, or
 * without one in the geometric mean of both axes. Of two means, that which needs less scaling is used.
 */
export async function upscalePlane(
  field: SurfaceField,
  rows: readonly BlockRow[],
  axis: number | undefined,
): Promise<Upscaled> {
  const spans = rows.map(spansOf);
  const blocks = await solveBlocks(field, spans[0], spans[1]);
  const wanted = (pair: Apertures) =>
    axis === undefined ? Math.sqrt(pair[0] * pair[1]) : pair[axis];
  if (spans.every((along) => along.every(({ samples }) => samples.length === 1))) {
    return { values: Float64Array.from(blocks, wanted), flowRatios: [1, 1] };
  }

  const tile = rows.map(firstTileOf);
  const fine = await solveBlock(field, tile[0].span, tile[1].span);
  const blockSpans = rows.map(({ from, to, spacing, blockCount }, a): Span => ({
    samples: Array.from({ length: tile[a].count }, (_, block) => block),
    widths: Array<number>(tile[a].count).fill(((to - from) * spacing) / blockCount),
  }));
  const attempt = async (mean: (pair: Apertures) => number) => {
    const values = Float64Array.from(blocks, mean);
    const coarse = await solveBlock({ values, nx: spans[0].length }, blockSpans[0], blockSpans[1]);
    const correction = wanted(fine) / wanted(coarse);
    return {
      values: values.map((value) => value * correction),
      flowRatios: coarse.map((aperture, a) => ((correction * aperture) / fine[a]) ** 3),
      correction: eitherWay(correction),
    };
  };
  const own = await attempt(wanted);
  const blended = await attempt(([x, y]) => Math.cbrt((x ** 3 + y ** 3) / 2));
  const best = blended.correction < own.correction ? blended : own;
  if (axis === undefined && eitherWay(best.flowRatios[0]) > MOST.misfit) {
    throw new InputError(
      `The field's hydraulic aperture is ${rounded(fine[0])} m along x and ${rounded(fine[1])} m along y, and with one aperture each, cells this large cannot give both. Set "direction" to that of the flow, or use smaller cells.`,
    );
  }
  if (best.correction <= MOST.correction) return best;
  throw new InputError(
    `Cells this large cannot follow the field's channels and barriers: their flow would be off by a factor of ${rounded(best.correction ** 3)}. Use smaller cells, or give the whole fracture its effectiveAperture.`,
  );
}

function eitherWay(factor: number): number {
  return Math.max(factor, 1 / factor);
}

async function solveBlocks(field: SurfaceField, columns: readonly Span[], rows: readonly Span[]) {
  const work = distinctSamplesIn(columns) * distinctSamplesIn(rows);
  if (work > MOST_SAMPLES) {
    throw new InputError(
      `The blocks cover ${withCommas(work)} samples, and at most ${withCommas(MOST_SAMPLES)} can be upscaled. Choose a "cellSize" that divides the field or exceeds it, or a coarser field.`,
    );
  }
  const solved = new Map<Span, Map<Span, Apertures>>();
  const blocks: Apertures[] = [];
  for (const row of rows) {
    const inRow = solved.get(row) ?? new Map<Span, Apertures>();
    solved.set(row, inRow);
    for (const column of columns) {
      const apertures = inRow.get(column) ?? (await solveBlock(field, column, row));
      inRow.set(column, apertures);
      blocks.push(apertures);
    }
  }
  return blocks;
}

function distinctSamplesIn(spans: readonly Span[]): number {
  return [...new Set(spans)].reduce((sum, { samples }) => sum + samples.length, 0);
}

async function solveBlock(
  { values, nx }: Pick<SurfaceField, "values" | "nx">,
  column: Span,
  row: Span,
): Promise<Apertures> {
  const width = column.samples.length;
  const own = new Float64Array(width * row.samples.length).map(
    (_, k) => values[column.samples[k % width] + nx * row.samples[Math.floor(k / width)]],
  );
  if (own.every((value) => value === own[0])) return [own[0], own[0]];
  const grid = new CubicLawGrid(own, [column.widths, row.widths]);
  return [(await grid.flowAlong(0)).aperture, (await grid.flowAlong(1)).aperture];
}
