/** One run of an ensemble: a row of `members.csv`. */
export interface EnsembleMember {
  /** That of its files. It depends only on the seed and the parameters. */
  readonly name: string;
  /** Undefined in a sweep without seeds. */
  readonly seed: number | undefined;
  /** As given, but a quantity of a case in SI units. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** "pending" if it is queued or running, or has not been started. */
  readonly status: "done" | "failed" | "pending";
  /** Why it failed, if it did. */
  readonly reason?: string;
  /** The number of notices in its log, if it is done. */
  readonly notices?: number;
  /** By name, in SI units; none unless it is done. */
  readonly measures: Readonly<Record<string, number>>;
}

/** The spread of one measure over the seeds. With a count of 0, all else is NaN. */
export interface MeasureStatistics {
  /** The members that are done and have a number for it. */
  readonly count: number;
  /** The arithmetic mean. */
  readonly mean: number;
  /** The sample standard deviation, which divides by the count less one. */
  readonly deviation: number;
  /** The least value. */
  readonly min: number;
  /** The greatest value. */
  readonly max: number;
  /** One for each of the ensemble's `probabilities`, interpolated linearly as NumPy's are. */
  readonly quantiles: readonly number[];
}

/** The members of one combination of parameters. */
export interface EnsembleStatistics {
  /** As in those members. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** One for each seed, whatever its status. */
  readonly members: readonly EnsembleMember[];
  /** How many of them are done. */
  readonly done: number;
  /** How many failed, and so are not in the statistics. */
  readonly failed: number;
  /** How many are still to come. */
  readonly pending: number;
  /** By name. */
  readonly measures: Readonly<Record<string, MeasureStatistics>>;
}

/** The outcome of an ensemble. */
export interface Ensemble {
  /** By combination of parameters, and within each by seed. */
  readonly members: readonly EnsembleMember[];
  /** The names of all measures. */
  readonly measures: readonly string[];
  /** Those of the quantiles, from 0 to 1. */
  readonly probabilities: readonly number[];
  /** One entry for each combination of parameters. */
  readonly statistics: readonly EnsembleStatistics[];
}
