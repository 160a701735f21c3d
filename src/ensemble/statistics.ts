import type { Ensemble, EnsembleMember, MeasureStatistics } from "./ensemble.js";

/** `groups` has the members of each combination of parameters. */
export function summarize(
  groups: readonly (readonly EnsembleMember[])[],
  probabilities: readonly number[],
): Ensemble {
  const all = groups.flat();
  const measures = [...new Set(all.flatMap((member) => Object.keys(member.measures)))];
  const statistics = groups.map((members) => {
    const count = (wanted: string) => members.filter(({ status }) => status === wanted).length;
    const spreads = measures.map(
      (name) => [name, spreadOf(sortedValues(members, name), probabilities)] as const,
    );
    return {
      parameters: members[0].parameters,
      members,
      done: count("done"),
      failed: count("failed"),
      pending: count("pending"),
      measures: Object.fromEntries(spreads),
    };
  });
  return { members: all, measures, probabilities, statistics };
}

/** Those that the members have of a measure, from the least up. */
export function sortedValues(members: readonly EnsembleMember[], measure: string): number[] {
  const values = members.map(({ measures }) => measures[measure]);
  return values.filter(Number.isFinite).sort((a, b) => a - b);
}

function spreadOf(sorted: readonly number[], probabilities: readonly number[]): MeasureStatistics {
  const count = sorted.length;
  const [min = NaN, max = NaN] = [sorted.at(0), sorted.at(-1)];
  // Summed from the least value, equal values have exactly their own mean.
  const mean = min + sorted.reduce((sum, value) => sum + (value - min), 0) / count;
  const squares = sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const deviation = count > 1 ? Math.sqrt(squares / (count - 1)) : NaN;
  const quantiles = probabilities.map((probability) => quantileOf(sorted, probability));
  return { count, mean, deviation, min, max, quantiles };
}

/** Hyndman and Fan's type 7: of n values, the one at index k has the probability k / (n − 1). */
function quantileOf(sorted: readonly number[], probability: number): number {
  const position = probability * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position - Math.floor(position)) * (above - below);
}
