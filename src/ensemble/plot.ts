import { counted, InputError, rejectUnknownKeys, suggest } from "../support/index.js";
import { COLOURS, DASHES, type Line, linePlot, type Pair } from "../viz/index.js";
import type { Ensemble, EnsembleStatistics } from "./ensemble.js";
import { describeParameters, mainMeasure, parameterNames } from "./labels.js";
import { sortedValues } from "./statistics.js";

/** How to draw an ensemble. */
export interface EnsemblePlotOptions {
  /** By default a module's first, else the first of a well, else the largest outflow. */
  readonly measure?: string;
  /** The heading; by default the numbers of members. */
  readonly title?: string;
}

type Curve = Pick<Line, "label" | "points">;

/** Positive values that span this factor get a logarithmic axis. */
const WIDE = 30;
const LONGEST_LABEL = 110;
const UNITS: readonly (readonly [RegExp, string])[] = [
  [/^(?:boundaryFlux|tracerOutflow)\.|^wells\..*\.rate$/, "kg/s; per metre in 2D"],
  [/^heatOutflow\./, "W; per metre in 2D"],
  [/^(?:wells\..*|min|max)\.pressure$/, "Pa"],
  [/^(?:wells\..*|min|max)\.temperature$/, "K"],
  [/^(?:min|max)\.(?:aperture|displacement)$/, "m"],
];

/**
 * An SVG document of one measure: its distribution over the seeds for each combination of
 * parameters, or without several seeds, its value against a parameter.
 */
export function plotEnsemble(ensemble: Ensemble, options: EnsemblePlotOptions = {}): string {
  rejectUnknownKeys(options, ["measure", "title"], "the options of an ensemble plot");
  if (!ensemble?.statistics) throw new InputError("Give the ensemble that runEnsemble returned.");
  const { measure = mainMeasure(ensemble) ?? "", title = headingOf(ensemble) } = options;
  if (ensemble.measures.length > 0 && !ensemble.measures.includes(measure))
    throw new InputError(
      `There is no measure "${measure}". ${suggest(measure, ensemble.measures)}`,
    );
  const unit = UNITS.find(([pattern]) => pattern.test(measure.replace(/^result\./, "")))?.[1];
  const label = unit ? `${measure} (${unit})` : measure;
  const isSpread = ensemble.statistics[0].members.length > 1;
  const { curves, xLabel, yLabel } = isSpread
    ? {
        curves: ensemble.statistics.map((group) => distributionOf(group, measure)),
        xLabel: label,
        yLabel: "Share of the members at or below",
      }
    : { ...responsesOf(ensemble, measure), yLabel: label };
  const scaleOf = (axis: 0 | 1) => {
    const values = curves.flatMap(({ points }) => points.map((point) => point[axis]));
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    return least > 0 && values.some((value) => value >= WIDE * least) ? "log" : "linear";
  };
  const lines = curves.map(({ label, points }, i) => {
    const round = Math.floor(i / COLOURS.length);
    const dashes = round === 0 ? "none" : DASHES[(round - 1) % DASHES.length];
    return {
      label: label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label,
      points,
      style: { stroke: COLOURS[i % COLOURS.length], "stroke-width": 2, "stroke-dasharray": dashes },
      isMarked: !isSpread,
    };
  });
  return linePlot({ title, xLabel, yLabel, xScale: scaleOf(0), yScale: scaleOf(1), lines });
}

function headingOf({ members }: Ensemble): string {
  const counts = ["failed", "pending"].flatMap((wanted) => {
    const { length } = members.filter(({ status }) => status === wanted);
    return length > 0 ? `, ${length} ${wanted}` : [];
  });
  return `Ensemble of ${counted(members.length, "member")}${counts.join("")}`;
}

function distributionOf({ members, parameters }: EnsembleStatistics, measure: string): Curve {
  const values = sortedValues(members, measure);
  const points = values.flatMap((value, i): Pair[] => [
    [value, i / values.length],
    [value, (i + 1) / values.length],
  ]);
  const count = `${values.length} of ${members.length}`;
  return { label: [count, describeParameters(parameters)].filter(Boolean).join(": "), points };
}

/** Against the numeric parameter with the most values, with a curve for each set of the others. */
function responsesOf(ensemble: Ensemble, measure: string): { curves: Curve[]; xLabel: string } {
  const { members } = ensemble;
  const valuesOf = (name: string) => members.map(({ parameters }) => parameters[name]);
  const along = parameterNames(ensemble)
    .filter((name) => valuesOf(name).every(Number.isFinite))
    .sort((a, b) => new Set(valuesOf(b)).size - new Set(valuesOf(a)).size)
    .at(0);
  const curves = new Map<string, { label: string; points: Pair[] }>();
  for (const [i, { parameters, measures }] of members.entries()) {
    const others = Object.fromEntries(Object.entries(parameters).filter(([key]) => key !== along));
    const key = JSON.stringify(others);
    const curve = curves.get(key) ?? { label: describeParameters(others) || measure, points: [] };
    const x = along === undefined ? i + 1 : Number(parameters[along]);
    if (Number.isFinite(measures[measure])) curve.points.push([x, measures[measure]]);
    curves.set(key, curve);
  }
  for (const { points } of curves.values()) points.sort(([a], [b]) => a - b);
  return { curves: [...curves.values()], xLabel: along ?? "Row of the table" };
}
