/** What a quantity must reach. */
export interface Expectation {
  /** The least order fitted to all levels. The finest two must keep three quarters of it. */
  readonly order?: number;
  /** The greatest relative error on the finest level. */
  readonly error?: number;
}

/** How the error of one quantity falls. An order that cannot be measured is NaN. */
export interface QuantityConvergence {
  /** The relative L2 error on each level. */
  readonly errors: readonly number[];
  /** The order between each level and the one before. */
  readonly orders: readonly number[];
  /** The slope of the least-squares line through the levels whose error is above round-off. */
  readonly fittedOrder: number;
  /** What it had to reach, if anything. */
  readonly expected?: Expectation;
}

/** Relative errors below this are those of arithmetic and of the solver, and show no order. */
export const ROUND_OFF = 1e-10;
const LEAST_LEVELS = 3;
/** A good fit can hide an error that has begun to level off, as that of a slightly wrong term does. */
const LAST_SHARE = 0.75;

/** @param sizes - The cell size or time step of each level, from coarse to fine. */
export function measureOrders(
  sizes: readonly number[],
  errors: readonly number[],
): QuantityConvergence {
  const logs = errors.map((error, i) => [Math.log(sizes[i]), Math.log(error)] as const);
  const isMeasurable = (_: unknown, i: number) => !(errors[i] < ROUND_OFF);
  return {
    errors,
    orders: errors.map((_, i) =>
      slope(logs.filter((_, k) => (k === i || k === i - 1) && isMeasurable(_, k))),
    ),
    fittedOrder: slope(logs.filter(isMeasurable)),
  };
}

function slope(points: readonly (readonly [number, number])[]): number {
  const [meanX, meanY] = [0, 1].map(
    (a) => points.reduce((sum, point) => sum + point[a], 0) / points.length,
  );
  let [covariance, variance] = [0, 0];
  for (const [x, y] of points) {
    covariance += (x - meanX) * (y - meanY);
    variance += (x - meanX) ** 2;
  }
  return variance > 1e-20 && Number.isFinite(covariance) ? covariance / variance : NaN;
}

/** Why a quantity falls short, as the rest of a sentence that starts with its name. */
export function shortfall(
  { errors, orders, fittedOrder }: QuantityConvergence,
  { order, error }: Expectation,
): string | undefined {
  const undefinedAt = errors.findIndex((value) => !Number.isFinite(value));
  if (undefinedAt >= 0) {
    return `has no relative error on level ${undefinedAt + 1}: it is missing or NaN there, or its exact value is zero.`;
  }
  const finest = errors[errors.length - 1];
  if (error !== undefined && !(finest <= error)) {
    return `has an error of ${finest.toExponential(2)}, above the expected ${error}.`;
  }
  if (order === undefined) return undefined;
  if (errors.length < LEAST_LEVELS) return `needs ${LEAST_LEVELS} or more levels to show an order.`;
  if (errors.filter((value) => value >= ROUND_OFF).length < LEAST_LEVELS) {
    return `is exact to round-off, which shows no order. Choose a harder solution, or expect { error: ${ROUND_OFF} }.`;
  }
  if (!(fittedOrder >= order)) {
    return `has order ${showOrder(fittedOrder)}, below the expected ${order}.`;
  }
  const last = orders[orders.length - 1];
  if (finest >= ROUND_OFF && !(last >= LAST_SHARE * order)) {
    return `levels off: its order between the finest levels is ${showOrder(last)}, where ${order} is expected.`;
  }
  return undefined;
}

/** Rounded down, so that an order that falls short never looks as if it met its limit. */
export function showOrder(order: number): string {
  return Number.isNaN(order) ? "-" : (Math.floor(100 * order + 1e-9) / 100).toFixed(2);
}
