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
export { COLOURS, DASHES, linePlot, type Line, type Pair } from "./line-plot.js";
export type { PlotColourOptions } from "./colouring.js";
export { plotAlongLine, plotCurves } from "./curve-plots.js";
export type { AlongLinePlotOptions, CurvePlotOptions, PlotCurve } from "./curve-plots.js";
export { plotField, type FieldPlotOptions } from "./field-plot.js";
export { plotGrid } from "./grid-plot.js";
export type { GridPlotOptions } from "./grid-scene.js";
export { plotNetwork, type NetworkPlotOptions } from "./network-plot.js";
export type { DomainPlotOptions } from "./picture.js";
export type { PlottableResults } from "./quantity.js";
