export { plotBreakthrough, type BreakthroughPlotOptions } from "./breakthrough-plot.js";
export { logLogPlot } from "./log-log-plot.js";
export { plotGraph, type GraphPlotOptions } from "./graph-plot.js";
export { plotDrainage, type DrainagePlotOptions } from "./drainage-plot.js";
export { plotSurfaceMoments } from "./moments-plot.js";
export {
  plotSurfaceAutocorrelation,
  plotSurfaceCdf,
  plotSurfaceHurst,
  plotSurfacePdf,
  plotSurfaceVariogram,
  type DistributionPlotOptions,
  type StatisticPlotOptions,
} from "./statistics-plots.js";
export type { ColourMap } from "./colour-maps.js";
export { plotSurface, type SurfacePlotOptions } from "./surface-plot.js";
export { unitOf, type FieldUnit } from "./field-units.js";
export { COLOURS, linePlot } from "./line-plot.js";
