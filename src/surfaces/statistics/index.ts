export {
  surfaceAutocorrelation,
  type AxisAutocorrelation,
  type SurfaceAutocorrelation,
  type SurfaceAutocorrelationOptions,
} from "./autocorrelation.js";
export { surfaceCdf, type SurfaceCdf, type SurfaceCdfOptions } from "./cdf.js";
export { checkedPair } from "./checks.js";
export {
  surfaceHurst,
  type AxisHurst,
  type SurfaceHurst,
  type SurfaceHurstOptions,
} from "./hurst.js";
export { labelledResults, type SurfaceResults } from "./labelled.js";
export { surfaceMoments, type SurfaceMoments } from "./moments.js";
export { formatSurfaceMoments, momentsTable } from "./moments-table.js";
export { surfacePdf, type SurfacePdf, type SurfacePdfOptions } from "./pdf.js";
export {
  surfaceStatistics,
  type RoughFractureStatistics,
  type SurfaceStatistics,
  type SurfaceStatisticsOptions,
} from "./surface-statistics.js";
export {
  surfaceVariogram,
  type SurfaceVariogram,
  type SurfaceVariogramOptions,
} from "./variogram.js";
export { semivarianceAt, type VariogramFit, type VariogramModel } from "./variogram-models.js";
