import { checkChoice, checked, FROM_ZERO, POSITIVE } from "../../support/index.js";

/** The shapes that a variogram can be fitted with. */
export type VariogramModel =
  "spherical" | "exponential" | "gaussian" | "cubic" | "stable" | "matern";

/** A model of a variogram, fitted by least squares. */
export interface VariogramFit {
  /** Which model it is. */
  readonly model: VariogramModel;
  /**
   * The effective range in m, where the model has risen by all or nearly all of its sill. One below the
   * first lag is not resolved, and calls for a smaller `maxLag`.
   */
  readonly range: number;
  /** The rise above the nugget, in m². */
  readonly sill: number;
  /** The jump at lag 0, in m². */
  readonly nugget: number;
  /** The exponent of the stable model, or the smoothness ν of Matérn's. The others have none. */
  readonly shape?: number;
  /** The root mean square of the misfit, in m². */
  readonly misfit: number;
  /** False if the range is held at the greatest lag. The data then fix neither range nor sill. */
  readonly levelsOff: boolean;
}

/** The share of the sill that is reached at a lag of `u` ranges. */
export type Rise = (u: number) => number;

interface Model {
  readonly rise: (shape: number) => Rise;
  /** The least and greatest shape that a fit tries. */
  readonly shapes?: readonly [number, number];
}

export const MODELS: Readonly<Record<VariogramModel, Model>> = {
  spherical: { rise: () => (u) => (u < 1 ? 1.5 * u - 0.5 * u ** 3 : 1) },
  exponential: { rise: () => (u) => -Math.expm1(-3 * u) },
  gaussian: { rise: () => (u) => -Math.expm1(-4 * u * u) },
  cubic: {
    rise: () => (u) => (u < 1 ? 7 * u ** 2 - 8.75 * u ** 3 + 3.5 * u ** 5 - 0.75 * u ** 7 : 1),
  },
  stable: { rise: (power) => (u) => -Math.expm1(-3 * u ** power), shapes: [0.1, 2] },
  matern: { rise: matern, shapes: [0.1, 20] },
};

/** The value of a fitted model at a lag in m. */
export function semivarianceAt(fit: VariogramFit, lag: number): number {
  checkChoice("model", fit?.model, Object.keys(MODELS));
  checked(lag, FROM_ZERO, "A lag");
  const { rise, shapes } = MODELS[fit.model];
  const [least, most] = shapes ?? [0, 0];
  const allowed = { holds: (s: number) => s >= least && s <= most, words: `${least} to ${most}` };
  const shape = shapes ? checked(fit.shape, allowed, `The shape of a ${fit.model} model`) : 0;
  const range = checked(fit.range, POSITIVE, "The range of a variogram");
  return lag === 0 ? 0 : fit.nugget + fit.sill * rise(shape)(lag / range);
}

/**
 * 1 - 2 (x/2)^ν K_ν(x) / Γ(ν) with x = 4 √ν u, which tends to the Gaussian model as ν grows.
 * The fraction is the mean of exp(-4u²/t) over a gamma distribution of t with shape ν and mean 1.
 * In log t the trapezoidal rule takes that mean to round-off, and needs neither K nor Γ.
 */
function matern(nu: number): Rise {
  const negligible = 37;
  const step = Math.min(0.25, 0.5 / Math.sqrt(nu));
  const rates: number[] = [];
  const weights: number[] = [];
  for (let s = Math.log(4 + (2 * negligible) / nu); s > -1 - negligible / nu; s -= step) {
    rates.push(4 * Math.exp(-s));
    weights.push(Math.exp(nu * (s - Math.expm1(s))));
  }
  const total = weights.reduce((sum, weight) => sum + weight);
  return (u) => {
    let sum = 0;
    for (let k = 0; k < rates.length && rates[k] * u * u < negligible; k++) {
      sum += weights[k] * Math.exp(-rates[k] * u * u);
    }
    return 1 - sum / total;
  };
}
