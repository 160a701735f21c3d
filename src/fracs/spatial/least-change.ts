/** A linear equation in a few of the unknowns. */
export interface Equation {
  readonly unknowns: readonly number[];
  readonly factors: readonly number[];
  readonly value: number;
}

const MOST_STEPS = 2000;

/**
 * The smallest unknowns that satisfy equations to within `accuracy`, or come closest to it, by
 * conjugate gradients on the normal equations. It stops before any unknown exceeds `limit`, which
 * equations that all but contradict each other would lead to.
 */
export function leastChange(
  equations: readonly Equation[],
  count: number,
  accuracy: number,
  limit: number,
): Float64Array {
  const residuals = Float64Array.from(equations, ({ value }) => value);
  let [solution, direction] = [new Float64Array(count), new Float64Array(count)];
  let [firstSteepness, lastSteepness] = [0, Infinity];
  for (let step = 0; step < MOST_STEPS && residuals.some((r) => Math.abs(r) > accuracy); step++) {
    const descent = new Float64Array(count);
    equations.forEach(({ unknowns, factors }, row) =>
      unknowns.forEach((unknown, k) => (descent[unknown] += factors[k] * residuals[row])),
    );
    const steepness = squaredLength(descent);
    firstSteepness ||= steepness;
    if (steepness <= 1e-24 * firstSteepness) break;
    const way = direction.map((value, i) => descent[i] + (steepness / lastSteepness) * value);
    const effects = Float64Array.from(equations, ({ unknowns, factors }) =>
      unknowns.reduce((sum, unknown, k) => sum + factors[k] * way[unknown], 0),
    );
    const stride = steepness / squaredLength(effects);
    const next = solution.map((value, i) => value + stride * way[i]);
    if (!next.every((value) => Math.abs(value) <= limit)) break;
    effects.forEach((effect, row) => (residuals[row] -= stride * effect));
    [solution, direction, lastSteepness] = [next, way, steepness];
  }
  return solution;
}

function squaredLength(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}
