export type {
  Ensemble,
  EnsembleMember,
  EnsembleStatistics,
  MeasureStatistics,
} from "./ensemble.js";
export { type EnsembleOptions, type SlurmOptions } from "./options.js";
export { plotEnsemble, type EnsemblePlotOptions } from "./plot.js";
export { runEnsemble, runEnsembleWith } from "./run-ensemble.js";
export { FIXED_COLUMNS } from "./sweep.js";
export { describeParameters, mainMeasure } from "./labels.js";
