import { runTimeDependentModel, type Results } from "fissura";
import { STEPS } from "./benchmark-model.js";
import type { Level, Line } from "./levels.js";
import { readHistory, readLine, readRows, type Curve } from "./published-data.js";

/** As many as in the published files. */
const SAMPLES = 2001;
/** Curves along lines are compared at the middles of this many equal parts. */
const PARTS = 1000;

/** One quantity from Fissura and from each published method, at the same places or times. */
export interface Curves {
  readonly name: string;
  readonly ours: readonly number[];
  readonly published: readonly (readonly number[])[];
}

/** A run beside the published ones. */
export interface Comparison {
  /** Cells in the rock and in the fractures. */
  readonly cells: { readonly ours: number[]; readonly uib: number[] };
  /** Heads with a fine reference, beside UiB-MPFA alone. */
  readonly heads: readonly (Curves & { readonly reference: readonly number[] })[];
  /** The tracer, and heads without a reference. */
  readonly others: readonly Curves[];
  readonly meanInletHead: number;
  readonly results: Results;
}

/** Runs a level, and puts its curves beside the published ones. */
export async function compare(level: Level): Promise<Comparison> {
  const { caseNumber, methods, history } = level;
  const model = level.model();
  const results = await runTimeDependentModel(model);
  const published = (line: Line, method: string, file = line.file) =>
    resampled(readLine(caseNumber, `${method}_${file}`, line.column), line);
  const along = (field: string, line: Line, by = methods): Curves => ({
    name: field === "pressure" ? `head, ${line.name}` : line.name,
    ours: resampled(sampled(results, field, line), line),
    published: by.map((method) => published(line, method)),
  });
  const histories = history
    ? methods.map((m) => readHistory(caseNumber, `${m}_${history.file}`))
    : [];
  // The files that lag lack the last step.
  const columnsOf = (rows: number[][], columns: number[]) =>
    columns.flatMap((column) => rows.slice(0, STEPS - 1).map((row) => row[column]));
  const counts = readRows(caseNumber, `${methods[0]}_${level.counts[0]}`)[level.counts[1]];
  return {
    cells: { ours: [3, 2].map((dim) => results.summary.cells[dim]), uib: [counts[3], counts[2]] },
    heads: level.heads.flatMap((line) =>
      line.reference === undefined
        ? []
        : {
            ...along("pressure", line, [methods[0]]),
            reference: published(line, "USTUTT-MPFA", line.reference),
          },
    ),
    others: [
      ...level.heads.filter((line) => !line.reference).map((line) => along("pressure", line)),
      ...level.concentrations.map((line) => along("concentration", line)),
      ...Object.entries(history?.quantities ?? {}).map(([name, columns]) => ({
        name,
        ours: columnsOf(model.history, columns),
        published: histories.map((rows) => columnsOf(rows, columns)),
      })),
    ],
    meanInletHead: model.meanInletHead(),
    results,
  };
}

/** The relative L2 errors of Fissura and UiB-MPFA. */
export function headErrors({ ours, published, reference }: Comparison["heads"][number]) {
  const errorOf = (curve: readonly number[]) => gap(curve, reference) / Math.hypot(...reference);
  return { ours: errorOf(ours), uib: errorOf(published[0]) };
}

/** L2 distances over the published curves' mean norm: ours to each of them, and of each pair of them. */
export function distances({ ours, published }: Curves) {
  const scale = published.reduce((sum, curve) => sum + Math.hypot(...curve), 0) / published.length;
  return {
    ours: published.map((curve) => gap(ours, curve) / scale),
    between: published.flatMap((a, i) => published.slice(i + 1).map((b) => gap(a, b) / scale)),
  };
}

function gap(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((value, i) => value - b[i]));
}

function sampled(results: Results, field: string, { from, to, dim }: Line): Curve {
  const samples = results.alongLine(field, from, to, { dim, count: SAMPLES });
  return { at: samples.map(({ distance }) => distance), values: samples.map(({ value }) => value) };
}

function resampled({ at, values }: Curve, { from, to }: Line): number[] {
  const length = Math.hypot(...to.map((value, axis) => value - from[axis]));
  let next = 1;
  return Array.from({ length: PARTS }, (_, part) => {
    const place = ((part + 0.5) / PARTS) * length;
    while (next < at.length - 1 && at[next] < place) next++;
    const share = Math.max(0, Math.min(1, (place - at[next - 1]) / (at[next] - at[next - 1])));
    return values[next - 1] + share * (values[next] - values[next - 1]);
  });
}
