import { InputError, rejectUnknownKeys } from "../support/index.js";
import { COLOUR_KEYS, colouringOf, type PlotColourOptions } from "./colouring.js";
import { GRID_KEYS, type GridPlotOptions, sceneOf } from "./grid-scene.js";
import type { Mark } from "./picture.js";
import { type PlottableResults, quantityOf } from "./quantity.js";
import type { Cut, Shapes } from "./shapes.js";

/** How to draw a field of a run. */
export interface FieldPlotOptions extends GridPlotOptions, PlotColourOptions {
  /** Counted from 0, and in a tensor by rows. A vector shows its length by default. */
  readonly component?: number;
  /** Whether to draw the edges of the cells. `false` by default. */
  readonly edges?: boolean;
}

/**
 * An SVG document of a field, in true proportion and with a colour bar. Each cell of the rock and of
 * the fractures has the colour of its own value. In 3D it shows the fractures, the surface or a slice.
 */
export function plotField(
  results: PlottableResults,
  name: string,
  options: FieldPlotOptions = {},
): string {
  const keys = [...GRID_KEYS, ...COLOUR_KEYS, "component", "edges"];
  rejectUnknownKeys(options, keys, "the options of the plot");
  const { component, edges = false, show } = options;
  if (typeof edges !== "boolean") throw new InputError('"edges" must be true or false.');
  const quantity = quantityOf(results, name, component);
  const { mdg } = results;
  const inRock = quantity.on(mdg.dim);
  const inFractures = mdg.fractures ? quantity.on(mdg.dim - 1) : new Float64Array();
  const lives = {
    rock: inRock.some(Number.isFinite),
    fractures: inFractures.some(Number.isFinite),
  };
  const usesFractures = lives.fractures || !lives.rock;
  const { picture, cut, areas, traces, drawLines } = sceneOf(mdg, options, usesFractures);
  if (show && !lives[show] && (lives.rock || lives.fractures))
    throw new InputError(`"${name}" has no values in the ${show}. Leave out "show".`);

  const layers = areas
    .filter(({ grid }) => grid !== mdg.rock || lives.rock || picture.view.isSlanted)
    .map(({ grid, shapes }) => ({ shapes, values: grid === mdg.rock ? inRock : inFractures }));
  const lines =
    traces && usesFractures && show !== "rock" ? [{ shapes: traces, values: inFractures }] : [];
  const shown = [...layers, ...lines].map(({ shapes, values }) => valuesOn(shapes, values));
  const colouring = colouringOf(shown, quantity, options);
  const { palette } = colouring;
  const paintOf = (values: Float64Array) => (cell: number) => colouring.colourOf(values[cell]);
  picture.fill(
    layers.map(({ shapes, values }) => ({ shapes, colourOf: paintOf(values) })),
    palette,
  );
  drawLines(edges ? 0.35 : 0);
  if (traces) picture.traces(traces, lines[0] && { palette, colourOf: paintOf(inFractures) });
  const wells = results.wellPaths ?? [];
  return picture.finish(colouring, cut ? wells.flatMap((well) => meetings(well, cut)) : wells);
}

function valuesOn({ corners, owners }: Shapes, values: Float64Array): Float64Array {
  return owners ? new Float64Array(corners.count).map((_, i) => values[owners[i]]) : values;
}

/** Where a well first meets a slice: a point, or the part of its path that lies in the slice. */
function meetings({ name, points }: Mark, { axis, level }: Cut): Mark[] {
  const met = points.flatMap((to, k) => {
    const from = points[Math.max(k - 1, 0)];
    const share = (level - from[axis]) / (to[axis] - from[axis]);
    if (to[axis] === level) return [{ point: to, goesOn: k > 0 && from[axis] === level }];
    const point = from.map((start, a) => start + share * (to[a] - start));
    return share > 0 && share < 1 ? [{ point, goesOn: false }] : [];
  });
  const end = met.findIndex(({ goesOn }, k) => k > 0 && !goesOn);
  const first = met.slice(0, end < 0 ? undefined : end).map(({ point }) => point);
  return first.length > 0 ? [{ name, points: first }] : [];
}
