import { COLOURS, linePlot } from "../viz/index.js";
import type { NewtonStep } from "./manifest.js";
import { type Group, groupOf, listOf, numberOf } from "./run-record.js";
import { timeUnitFor, withUnit } from "./wording.js";

type Point = readonly [number, number];
/** By label: how to read a value from the record of a step. */
type Series = Record<string, (step: Group) => unknown>;

/** About one for each pixel. */
const MOST_BINS = 500;
const MOST_MARKS = 40;

export function newtonSteps(steps: readonly Group[]): NewtonStep[] {
  return steps.map(({ time, newtonErrors }) => {
    const byVariable = Object.entries(groupOf(newtonErrors)).map(
      ([name, errors]) => [name, listOf(errors).map(numberOf)] as const,
    );
    return { time: numberOf(time), errors: Object.fromEntries(byVariable) };
  });
}

/** The work and the size of each step, as SVG. */
export function convergencePlots(steps: readonly Group[]): string[] {
  const unit = timeUnitFor(steps.reduce((a, step) => Math.max(a, numberOf(step.stepSize)), 0));
  return [
    ...plotInTime(steps, "Newton iterations of each step", "Iterations", "count", {
      Iterations: (step) => step.newtonIterations,
    }),
    ...plotInTime(steps, "Size of each step", withUnit("Step", unit.name), "log", {
      // Fixed steps differ by rounding, which an axis would magnify.
      Step: (step) => Number((numberOf(step.stepSize) / unit.seconds).toPrecision(6)),
    }),
  ];
}

/** The terms of each balance and their errors in time, as SVG. */
export function balancePlots(steps: readonly Group[], perMetre: string): string[] {
  const rates = (name: string): Series => ({
    Storage: (step) => groupOf(step[name]).storageRate,
    Boundary: (step) => groupOf(step[name]).boundaryRate,
    Sources: (step) => groupOf(step[name]).sourceRate,
  });
  const error = (name: string) => (step: Group) => Math.abs(numberOf(groupOf(step[name]).error));
  const rate = (unit: string) => withUnit("Inward rate", unit + perMetre);
  return [
    ...plotInTime(steps, "Mass balance", rate("kg/s"), "linear", rates("mass")),
    ...plotInTime(steps, "Energy balance", rate("W"), "linear", rates("energy")),
    ...plotInTime(steps, "Error of the balances", "Share of all that moves", "log", {
      Mass: error("mass"),
      Energy: error("energy"),
    }),
  ];
}

/** One plot, or none if there is no curve to draw. */
function plotInTime(
  steps: readonly Group[],
  title: string,
  yLabel: string,
  yScale: "linear" | "log" | "count",
  series: Series,
): string[] {
  const unit = timeUnitFor(numberOf(steps.at(-1)?.time));
  const lines = Object.entries(series).flatMap(([label, read], i) => {
    const points = steps
      .map((step): Point => [numberOf(step.time) / unit.seconds, numberOf(read(step))])
      .filter((point) => point.every(Number.isFinite) && (yScale !== "log" || point[1] > 0));
    // In a closed or a steady system two terms coincide, and both must show.
    const style = {
      stroke: COLOURS[i],
      "stroke-width": 2,
      "stroke-dasharray": ["none", "7 5", "3 5"][i],
    };
    const isMarked = points.length <= MOST_MARKS;
    return points.length > 0 ? { label, points: withPeaksOnly(points), style, isMarked } : [];
  });
  if (steps.length < 2 || lines.length === 0) return [];
  const xLabel = withUnit("Time", unit.name);
  return [linePlot({ title, xLabel, yLabel, xScale: "linear", yScale, lines })];
}

/** Of a long history, the ends and the lowest and highest point of each stretch. */
function withPeaksOnly(points: readonly Point[]): readonly Point[] {
  const stride = Math.ceil(points.length / MOST_BINS);
  const kept = new Set([points[0], points[points.length - 1]]);
  for (let first = 0; first < points.length; first += stride) {
    const sorted = points.slice(first, first + stride).sort((a, b) => a[1] - b[1]);
    kept.add(sorted[0]).add(sorted[sorted.length - 1]);
  }
  return points.filter((point) => kept.has(point));
}
