import type { MixedDimensionalGrid } from "../grids/index.js";
import { rejectUnknownKeys } from "../support/index.js";
import { shaded, shadedPalette } from "./colouring.js";
import { GRID_KEYS, type GridPlotOptions, sceneOf } from "./grid-scene.js";

/** An SVG document of the cells of a grid. In 3D it shows the fractures, the surface or a slice. */
export function plotGrid(mdg: MixedDimensionalGrid, options: GridPlotOptions = {}): string {
  rejectUnknownKeys(options, GRID_KEYS, "the options of the plot");
  const { picture, areas, traces, drawLines } = sceneOf(mdg, options);
  const filled = areas.filter(({ grid }) => picture.view.isSlanted || grid !== mdg.rock);
  picture.fill(
    filled.map(({ grid, shapes }) =>
      shaded(shapes, picture.view, (cell) => grid.fractureIndex[cell]),
    ),
    shadedPalette(),
  );
  drawLines(0.5);
  if (traces) picture.traces(traces);
  return picture.finish();
}
