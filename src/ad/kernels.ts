import { mask } from "./arithmetic.js";
import { map, type Kernel } from "./expression.js";

/** A function of numbers. */
export type RealFunction = (...args: number[]) => number;

function runner(value: RealFunction): Kernel["run"] {
  return (out, args) => {
    if (args.length <= 2) {
      const [a, b] = args;
      const m = mask(a);
      if (!b) for (let i = 0; i < out.length; i++) out[i] = value(a[i & m]);
      else for (let i = 0, n = mask(b); i < out.length; i++) out[i] = value(a[i & m], b[i & n]);
      return;
    }
    for (let i = 0; i < out.length; i++) out[i] = value(...args.map((a) => a[i & mask(a)]));
  };
}

/** A zero seed wins over an infinite slope, so that `sqrt(max(x, 0))` has a derivative below zero. */
const chainRule: Kernel = {
  run(out, [slope, seed]) {
    for (let i = 0, m = mask(slope), n = mask(seed); i < out.length; i++) {
      out[i] = seed[i & n] === 0 ? 0 : slope[i & m] * seed[i & n];
    }
  },
  derivative: () => undefined,
};

/** The kernel of a function with one partial derivative for each argument, or none if it is flat. */
export function kernelOf(value: RealFunction, ...partials: RealFunction[]): Kernel {
  const slopes = partials.map((partial) => kernelOf(partial));
  return {
    run: runner(value),
    derivative: (i, seed, args) => slopes[i] && map(chainRule, [map(slopes[i], args), seed]),
  };
}

export const magnitude = kernelOf(Math.abs, Math.sign);

export const power = kernelOf(
  Math.pow,
  (base, exponent) => (exponent === 0 ? 0 : exponent * base ** (exponent - 1)),
  (base, exponent) => (base === 0 ? 0 : base ** exponent * Math.log(base)),
);
