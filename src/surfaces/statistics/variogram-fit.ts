import { MODELS, type Rise, type VariogramFit, type VariogramModel } from "./variogram-models.js";

interface Trial {
  /** The weighted mean of the squared residuals. */
  readonly squares: number;
}

type Data = Readonly<Record<"lag" | "semivariance" | "weights", readonly number[]>>;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The least-squares fit with a range up to `maxLag`, and a sill and nugget from 0 to the greatest
 * semivariance. There is none if all are 0, or if the model has more parameters than there are lags.
 */
export function fitVariogram(
  model: VariogramModel,
  { lag, semivariance, weights }: Data,
  maxLag: number,
  hasNugget: boolean,
): VariogramFit | undefined {
  const { rise, shapes } = MODELS[model];
  const greatest = Math.max(0, ...semivariance);
  if (greatest === 0 || lag.length < 2 + Number(hasNugget) + (shapes ? 1 : 0)) return undefined;
  const target = semivariance.map((value) => value / greatest);

  // The sill and nugget enter linearly, so only the range and the shape are searched for.
  const bestRange = (curve: Rise) =>
    minimise(lag[0] / 10, maxLag, 60, (range) => {
      const shares = lag.map((each) => curve(each / range));
      return { range, ...bestHeights(shares, target, weights, hasNugget) };
    });
  const { squares, sill, nugget, ...found } = shapes
    ? minimise(...shapes, 12, (shape) => ({ ...bestRange(rise(shape)), shape }))
    : bestRange(rise(0));
  return {
    model,
    ...found,
    sill: sill * greatest,
    nugget: nugget * greatest,
    misfit: greatest * Math.sqrt(squares),
    levelsOff: found.range < maxLag * (1 - 1e-6),
  };
}

/** The sill and nugget, each from 0 to 1, that bring nugget + sill × share closest to the target. */
function bestHeights(
  shares: readonly number[],
  target: readonly number[],
  weights: readonly number[],
  hasNugget: boolean,
) {
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (term: (share: number, value: number) => number) =>
    shares.reduce((sum, share, k) => sum + weights[k] * term(share, target[k]), 0) / total;
  const bounded = (value: number) => (value > 0 ? Math.min(value, 1) : 0);
  const trial = (sill: number, nugget: number) => {
    const squares = mean((share, value) => (nugget + sill * share - value) ** 2);
    return { sill, nugget, squares };
  };
  const bare = trial(bounded(mean((s, value) => s * value) / mean((s) => s * s)), 0);
  if (!hasNugget) return bare;
  const [meanShare, meanValue] = [mean((share) => share), mean((_, value) => value)];
  const slope = mean((s, value) => (s - meanShare) * value) / mean((s) => (s - meanShare) ** 2);
  const sill = bounded(slope);
  // The nugget cannot pass 1, so the optimum has either no nugget, or the one that suits its sill.
  return better(bare, trial(sill, bounded(meanValue - sill * meanShare)));
}

/** Scans a positive parameter in even ratios, as there may be several dips, and refines the deepest. */
function minimise<T extends Trial>(low: number, high: number, steps: number, at: (x: number) => T) {
  const place = (step: number) => (step === steps ? high : low * (high / low) ** (step / steps));
  const scan = Array.from({ length: steps + 1 }, (_, step) => at(place(step)));
  const best = scan.reduce(better);
  let [from, to] = [Math.max(scan.indexOf(best) - 1, 0), Math.min(scan.indexOf(best) + 1, steps)];
  let [left, right] = [to - GOLDEN * (to - from), from + GOLDEN * (to - from)];
  let [atLeft, atRight] = [at(place(left)), at(place(right))];
  while (to - from > 1e-6) {
    if (atLeft.squares < atRight.squares) {
      [to, right, atRight] = [right, left, atLeft];
      left = to - GOLDEN * (to - from);
      atLeft = at(place(left));
    } else {
      [from, left, atLeft] = [left, right, atRight];
      right = from + GOLDEN * (to - from);
      atRight = at(place(right));
    }
  }
  return [best, atLeft, atRight].reduce(better);
}

function better<T extends Trial>(first: T, second: T): T {
  return second.squares < first.squares ? second : first;
}
