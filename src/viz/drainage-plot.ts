import { InputError, rejectUnknownKeys, suggest } from "../support/index.js";
import type { Drainage } from "../surfaces/index.js";
import { COLOURS, linePlot, type Line, type Pair } from "./line-plot.js";

/** How to draw the curves of drainage. */
export interface DrainagePlotOptions {
  /** "Drainage" by default. */
  readonly title?: string;
  /** What to draw against saturation; "capillaryPressure" by default. */
  readonly show?: "capillaryPressure" | "relativePermeability";
}

const Y_LABELS = {
  capillaryPressure: "Capillary pressure (Pa)",
  relativePermeability: "Relative permeability",
};

/** With more points than this, their dots would hide the line. */
const MOST_MARKS = 60;

/** An SVG document of capillary pressure, or of both relative permeabilities, against saturation. */
export function plotDrainage(drainage: Drainage, options: DrainagePlotOptions = {}): string {
  rejectUnknownKeys(options, ["title", "show"], "the options of a drainage plot");
  const { title = "Drainage", show = "capillaryPressure" } = options;
  if (!Object.hasOwn(Y_LABELS, show)) {
    const hint = suggest(String(show), Object.keys(Y_LABELS));
    throw new InputError(`"show" cannot be "${show}". ${hint}`);
  }
  if (!drainage?.saturation) throw new InputError("Give the result of await simulateDrainage(…).");
  const { saturation, capillaryPressure, relativePermeability } = drainage;
  const curves: [string, Float64Array][] =
    show === "capillaryPressure"
      ? [["Capillary pressure", capillaryPressure]]
      : [
          ["Wetting", relativePermeability.wetting],
          ["Non-wetting", relativePermeability.nonWetting],
        ];
  const lines = curves.map(([label, values], i): Line => ({
    label,
    points: Array.from(values, (value, k): Pair => [saturation[k], value]),
    style: { stroke: COLOURS[i], "stroke-width": 2 },
    isMarked: values.length <= MOST_MARKS,
  }));
  // The last and narrowest pores often need many times the pressure of the rest.
  const isSteep = capillaryPressure[saturation.length - 1] > 10 * capillaryPressure[0];
  const yScale = show === "capillaryPressure" && isSteep ? "log" : "linear";
  const xLabel = "Saturation of the wetting fluid";
  return linePlot({ title, xLabel, yLabel: Y_LABELS[show], xScale: "linear", yScale, lines });
}
