import type { NewtonStep } from "../../src/report/manifest.js";
import { formatNumber, timeUnitFor } from "../../src/report/wording.js";
import { COLOURS, DASHES, linePlot } from "../../src/viz/line-plot.js";
import { find } from "./elements.js";

/** Sets up the plot of one step's iterations, and gives a function that turns to the step at a time. */
export function setUpNewtonPlot(steps: readonly NewtonStep[]): (time: number) => void {
  const hasCurve = ({ errors }: NewtonStep) =>
    Object.values(errors).some(({ length }) => length > 1);
  if (!steps.some(hasCurve)) return () => undefined;
  const slider = find("newton-step", HTMLInputElement);
  const draw = () => {
    const step = slider.valueAsNumber;
    find("newton-plot", HTMLElement).innerHTML = plotStep(steps[step], step);
  };
  find("newton", HTMLElement).hidden = false;
  slider.closest("label")?.toggleAttribute("hidden", steps.length < 2);
  slider.value = slider.max = String(steps.length - 1);
  slider.addEventListener("input", draw);
  draw();
  return (time) => {
    slider.valueAsNumber = Math.max(
      0,
      steps.findLastIndex((step) => step.time <= time),
    );
    draw();
  };
}

function plotStep({ time, errors }: NewtonStep, index: number): string {
  const unit = timeUnitFor(time);
  const when = `step ${index + 1}, to ${formatNumber(time / unit.seconds)} ${unit.name}`;
  const lines = Object.entries(errors).map(([label, values], i) => ({
    label,
    points: values.map((error, k) => [k + 1, error] as const).filter(([, error]) => error > 0),
    style: {
      stroke: COLOURS[i % COLOURS.length],
      "stroke-width": 2,
      ...(i >= COLOURS.length && { "stroke-dasharray": DASHES[0] }),
    },
    isMarked: true,
  }));
  return linePlot({
    title: time > 0 ? `Newton's error in ${when}` : "Newton's error",
    xLabel: "Iteration",
    yLabel: "Update, as a share of the variable",
    xScale: "count",
    yScale: "log",
    lines,
  });
}
