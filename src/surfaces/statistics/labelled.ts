import { InputError } from "../../support/index.js";
import type { SurfaceStatistics } from "./surface-statistics.js";

/**
 * What a plot or table shows: one statistic, all statistics of a field, or several of either by
 * their labels, such as the statistics of a fracture.
 */
export type SurfaceResults<Statistic> =
  Statistic | SurfaceStatistics | Readonly<Record<string, Statistic | SurfaceStatistics>>;

/** The key by which each statistic is known. */
const MARKS = {
  moments: "kurtosis",
  pdf: "density",
  cdf: "probability",
  autocorrelation: "eFoldingAnisotropy",
  variogram: "semivariance",
  hurst: "exponent",
} as const;

/** One statistic of each field with its label, which is "" for a lone one. */
export function labelledResults<Name extends keyof SurfaceStatistics>(
  results: SurfaceResults<SurfaceStatistics[Name]>,
  name: Name,
): [label: string, statistic: SurfaceStatistics[Name]][] {
  const isStatistic = (value: unknown): value is SurfaceStatistics[Name] =>
    isObject(value) && MARKS[name] in value;
  const statisticIn = (value: unknown) =>
    [isObject(value) ? value[name] : undefined, value].find(isStatistic);
  const refusal = `Give the result of surfaceStatistics or surface${name[0].toUpperCase()}${name.slice(1)}, or several by their labels.`;

  const lone = statisticIn(results);
  if (lone) return [["", lone]];
  const entries = isObject(results) ? Object.entries(results) : [];
  if (entries.length === 0) throw new InputError(refusal);
  return entries.map(([label, value]) => {
    const statistic = statisticIn(value);
    if (!statistic) throw new InputError(refusal);
    return [label, statistic];
  });
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
