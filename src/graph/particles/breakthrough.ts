import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { demand } from "./options.js";

/** The times at which to give a breakthrough curve. */
export interface BreakthroughOptions {
  /** How they are spaced; "log" by default. */
  readonly scale?: "log" | "linear";
  /** How many there are; 200 by default. */
  readonly points?: number;
  /** The first, in s. By default just before the first arrival. */
  readonly from?: number;
  /** The last, in s. By default just after the last arrival, or on a linear scale 20 times the median if that is sooner. */
  readonly to?: number;
}

/** How a pulse of particles arrives. Each array has a value for each time. */
export interface BreakthroughCurve {
  /** How the times are spaced. */
  readonly scale: "log" | "linear";
  /** In s. */
  readonly time: Float64Array;
  /** The share of all particles that has arrived. It is also the response to a steady source. */
  readonly cumulative: Float64Array;
  /** The share that arrives per second, from halfway to the time before to halfway to the next. */
  readonly density: Float64Array;
}

const MOST_POINTS = 1e6;

/**
 * The breakthrough curve of arrival times, such as the `totalTime` of particles or of one of their
 * control planes. NaN stands for a particle that never arrives.
 */
export function breakthroughCurve(
  times: ArrayLike<number>,
  options: BreakthroughOptions = {},
): BreakthroughCurve {
  rejectUnknownKeys(
    options,
    ["scale", "points", "from", "to"],
    "the options of a breakthrough curve",
  );
  const { scale = "log", points = 200 } = options;
  demand(["log", "linear"].includes(scale), "The scale", '"log" or "linear"', scale);
  const isCount = Number.isInteger(points) && points >= 2 && points <= MOST_POINTS;
  demand(isCount, '"points"', "a whole number from 2 to a million", points);
  if (!(times?.length > 0)) {
    throw new InputError(
      "A breakthrough curve needs a list of times, such as particles.totalTime.",
    );
  }
  // NaN is sorted last.
  const sorted = Float64Array.from(times).sort();
  demand(!(sorted[0] < 0), "A time of arrival", "0 or more", sorted[0]);
  const isLog = scale === "log";
  const [from, to] = rangeOf(sorted, isLog, options);

  const timeAt = (point: number) => {
    const share = point / (points - 1);
    if (share === 1) return to;
    return isLog ? from * (to / from) ** share : Math.max(from + share * (to - from), 0);
  };
  const shareBy = (time: number) => countUpTo(sorted, time) / sorted.length;
  const time = Float64Array.from({ length: points }, (_, point) => timeAt(point));
  const density = time.map((_, point) => {
    const [start, end] = [timeAt(point - 0.5), timeAt(point + 0.5)];
    return (shareBy(end) - (start > 0 ? shareBy(start) : 0)) / (end - start);
  });
  return { scale, time, cumulative: time.map(shareBy), density };
}

function rangeOf(sorted: Float64Array, isLog: boolean, options: BreakthroughOptions) {
  const shown = sorted.subarray(
    isLog ? countUpTo(sorted, 0) : 0,
    countUpTo(sorted, Number.MAX_VALUE),
  );
  const [first, latest] = shown.at(-1) ? [shown[0], shown[shown.length - 1]] : [1, 1];
  // On a linear scale the tail from diffusion would squeeze all else into the first point.
  const last = isLog ? latest : Math.min(latest, 20 * shown[shown.length >> 1] || Infinity);
  // Times that differ only by round-off are shown as one step.
  const spread = last > first * (1 + 1e-9) ? last - first : 5 * last;
  const factor = (1 + spread / first) ** 0.02;
  const [before, after] = isLog
    ? [first / factor, last * factor]
    : [Math.max(first - 0.02 * spread, 0), last + 0.02 * spread];
  // A single given end may lie beyond all arrivals.
  const { from = Math.min(before, (options.to ?? Infinity) / 2) } = options;
  const { to = after > from ? after : 2 * from } = options;
  if (options.to !== undefined) demand(Number.isFinite(to) && to > 0, '"to"', "above 0", to);
  const isStart = Number.isFinite(from) && (isLog ? from > 0 : from >= 0);
  demand(isStart, '"from"', isLog ? "above 0 on a log scale" : "0 or more", from);
  demand(to > from, '"to"', 'later than "from"', to);
  return [from, to];
}

/** How many of the sorted values are at most the limit. */
function countUpTo(sorted: Float64Array, limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
