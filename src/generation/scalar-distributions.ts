import {
  ANY,
  checked,
  FROM_ZERO,
  InputError,
  POSITIVE,
  type Random,
  rejectUnknownKeys,
} from "../support/index.js";
import { truncated, type Distribution } from "./drawing.js";

/** Always the same value. In a family, the bare value does as well. */
export function constant<Value>(value: Value): Distribution<Value> {
  return () => value;
}

/** Evenly spread from `min` to `max`. */
export function uniform(options: { min: number; max: number }): Distribution {
  rejectUnknownKeys(options, ["min", "max"], "a uniform distribution");
  const min = checked(options.min, ANY, '"min"');
  const max = checked(options.max, ANY, '"max"');
  if (min !== max) checkOrder(min, max);
  return (random) => min + (max - min) * random.uniform();
}

/**
 * Normal, with standard deviation `deviation`. Draws beyond `min` or `max` are drawn again; the
 * parameters describe the distribution before that cut.
 */
export function normal(options: {
  mean: number;
  deviation: number;
  min?: number;
  max?: number;
}): Distribution {
  rejectUnknownKeys(options, ["mean", "deviation", "min", "max"], "a normal distribution");
  const mean = checked(options.mean, ANY, '"mean"');
  const deviation = checked(options.deviation, FROM_ZERO, '"deviation"');
  return bounded((random) => mean + deviation * random.normal(), options, "normal");
}

/**
 * Log-normal. Give either the `mean` and standard `deviation` of the values themselves, or their
 * `median` and `sigma`, the standard deviation of their natural logarithm. Draws beyond `min` or
 * `max` are drawn again; the parameters describe the distribution before that cut.
 */
export function logNormal(options: {
  mean?: number;
  deviation?: number;
  median?: number;
  sigma?: number;
  min?: number;
  max?: number;
}): Distribution {
  const keys = ["mean", "deviation", "median", "sigma", "min", "max"];
  rejectUnknownKeys(options, keys, "a log-normal distribution");
  let { median, sigma } = options;
  const byMoments = (options.mean ?? options.deviation) !== undefined;
  if (byMoments === ((median ?? sigma) !== undefined)) {
    throw new InputError(
      'A log-normal distribution takes either "mean" and "deviation" of the values, or "median" and "sigma", the deviation of their natural logarithm.',
    );
  }
  if (byMoments) {
    const mean = checked(options.mean, POSITIVE, '"mean"');
    const variance = Math.log1p((checked(options.deviation, FROM_ZERO, '"deviation"') / mean) ** 2);
    [median, sigma] = [mean * Math.exp(-variance / 2), Math.sqrt(variance)];
  }
  const scale = checked(median, POSITIVE, '"median"');
  const spread = checked(sigma, FROM_ZERO, '"sigma"');
  return bounded((random) => scale * Math.exp(spread * random.normal()), options, "log-normal");
}

/** With a density proportional to exp(−x / `mean`), from `min` (default: 0) to `max`, if given. */
export function exponential(options: { mean: number; min?: number; max?: number }): Distribution {
  rejectUnknownKeys(options, ["mean", "min", "max"], "an exponential distribution");
  const mean = checked(options.mean, POSITIVE, '"mean"');
  const [min, max] = boundsOf({
    min: checked(options.min ?? 0, FROM_ZERO, '"min"'),
    max: options.max,
  });
  const share = -Math.expm1((min - max) / mean);
  return (random) => min - mean * Math.log1p(-share * random.uniform());
}

/**
 * A truncated power law, with a density proportional to x^−`exponent` from `min` to `max`. The
 * exponent of the cumulative distribution is `exponent` − 1.
 */
export function powerLaw(options: { exponent: number; min: number; max: number }): Distribution {
  rejectUnknownKeys(options, ["exponent", "min", "max"], "a power law");
  const advice = " The density falls as size^-exponent, so leave out the minus sign.";
  const power = 1 - checked(options.exponent, { ...FROM_ZERO, advice }, '"exponent"');
  const min = checked(options.min, POSITIVE, '"min"');
  const max = checked(options.max, POSITIVE, '"max"');
  checkOrder(min, max);
  const span = Math.log(max / min);
  if (power === 0) return (random) => min * Math.exp(span * random.uniform());
  const growth = Math.expm1(power * span);
  return (random) => min * Math.exp(Math.log1p(growth * random.uniform()) / power);
}

/**
 * An aperture of `factor` × (size / 1 m)^`exponent`, times a log-normal scatter of median 1 whose
 * natural logarithm has the standard deviation `sigma` (default: 0).
 */
export function bySize(options: {
  factor: number;
  exponent: number;
  sigma?: number;
}): (random: Random, size: number) => number {
  rejectUnknownKeys(options, ["factor", "exponent", "sigma"], "an aperture by size");
  const factor = checked(options.factor, POSITIVE, '"factor"');
  const exponent = checked(options.exponent, ANY, '"exponent"');
  const sigma = checked(options.sigma ?? 0, FROM_ZERO, '"sigma"');
  return (random, size) => factor * size ** exponent * Math.exp(sigma * random.normal());
}

interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

function bounded(draw: Distribution, bounds: Bounds, name: string): Distribution {
  const [min, max] = boundsOf(bounds);
  const holds = (value: number) => value >= min && value <= max;
  return truncated(draw, { holds, words: `from ${min} to ${max}` }, `the ${name} distribution`);
}

function boundsOf({ min, max }: Bounds): [number, number] {
  const least = min === undefined ? -Infinity : checked(min, ANY, '"min"');
  const most = max === undefined ? Infinity : checked(max, ANY, '"max"');
  checkOrder(least, most);
  return [least, most];
}

function checkOrder(min: number, max: number): void {
  if (min >= max) throw new InputError(`"max" (${max}) must exceed "min" (${min}).`);
}
