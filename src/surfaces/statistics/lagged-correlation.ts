import FFT from "fft.js";
import { isFlat } from "../extent.js";
import { centre } from "./lines.js";

/**
 * The transform's error is about 1e-16 of a line's sum of squares. Pieces that hold less than this
 * share of it, as beside a spike at an end, are correlated term by term.
 */
const LEAST_SHARE = 1e-4;

/** The mean and the sum of squared deviations of a line's pieces, by the samples that they lack. */
interface Pieces {
  readonly mean: Float64Array;
  readonly squares: Float64Array;
}

/** Sums over lines, for each lag k, Pearson's correlation of z[0 … n-k-1] with z[k … n-1]. */
export class LaggedCorrelation {
  readonly sum: Float64Array;
  /** The lines in each sum: those of which neither piece is constant. */
  readonly count: Int32Array;
  readonly #fft: FFT;
  /** Padded with zeros, so that no product wraps around. */
  readonly #centred: Float64Array;
  readonly #power: Float64Array;
  readonly #transformed: Float64Array;
  readonly #heads: Pieces;
  readonly #tails: Pieces;

  constructor(length: number, lags: number) {
    const size = Math.max(4, 2 ** Math.ceil(Math.log2(length + lags - 1)));
    const pieces = () => ({ mean: new Float64Array(lags), squares: new Float64Array(lags) });
    this.sum = new Float64Array(lags);
    this.count = new Int32Array(lags);
    this.#fft = new FFT(size);
    this.#centred = new Float64Array(size);
    this.#power = new Float64Array(size);
    this.#transformed = new Float64Array(2 * size);
    [this.#heads, this.#tails] = [pieces(), pieces()];
  }

  add(line: Float64Array): void {
    const n = line.length;
    const flat = Math.max(flatRun(line, 0, 1), flatRun(line, n - 1, -1));
    const lags = Math.min(this.sum.length, n - flat);
    if (lags === 0) return;
    const [centred, heads, tails] = [this.#centred, this.#heads, this.#tails];
    centre(line, centred);
    measurePieces(centred, n, 0, 1, heads);
    measurePieces(centred, n, n - 1, -1, tails);
    const products = this.#laggedProducts();
    for (let k = 0; k < lags; k++) {
      const spread = Math.sqrt(heads.squares[k]) * Math.sqrt(tails.squares[k]);
      const product = products[2 * k] / centred.length - (n - k) * heads.mean[k] * tails.mean[k];
      const correlation =
        spread > LEAST_SHARE * heads.squares[0] ? product / spread : termByTerm(line, k);
      this.sum[k] += k === 0 ? 1 : Math.max(-1, Math.min(correlation, 1));
      this.count[k]++;
    }
  }

  /** Entry 2k is the sum of z[i] z[i + k], times the size of the transform. */
  #laggedProducts(): Float64Array {
    const [power, transformed] = [this.#power, this.#transformed];
    const size = power.length;
    this.#fft.realTransform(transformed, this.#centred);
    for (let k = 0; k <= size / 2; k++) {
      power[k] = transformed[2 * k] ** 2 + transformed[2 * k + 1] ** 2;
      if (k > 0) power[size - k] = power[k];
    }
    // The power is real and even, so the forward transform also inverts it.
    this.#fft.realTransform(transformed, power);
    // The real transform fills only the lower half, which holds every lag.
    return transformed;
  }
}

/** How many samples from one end are all the same. */
function flatRun(line: Float64Array, start: number, step: number): number {
  let [min, max] = [line[start], line[start]];
  for (let run = 1; run < line.length; run++) {
    min = Math.min(min, line[start + run * step]);
    max = Math.max(max, line[start + run * step]);
    if (!isFlat(min, max)) return run;
  }
  return line.length;
}

/** Welford's running sums from one end, which do not cancel as sums of squares do. */
function measurePieces(line: Float64Array, n: number, start: number, step: number, to: Pieces) {
  let [mean, squares] = [0, 0];
  for (let taken = 1, i = start; taken <= n; taken++, i += step) {
    const deviation = line[i] - mean;
    mean += deviation * (1 / taken);
    squares += deviation * (line[i] - mean);
    if (n - taken >= to.mean.length) continue;
    to.mean[n - taken] = mean;
    to.squares[n - taken] = squares;
  }
}

function termByTerm(line: Float64Array, lag: number): number {
  const count = line.length - lag;
  const [headStart, tailStart] = [line[0], line[lag]];
  let [headSum, tailSum] = [0, 0];
  for (let i = 0; i < count; i++) {
    headSum += line[i] - headStart;
    tailSum += line[i + lag] - tailStart;
  }
  const [headMean, tailMean] = [headSum / count, tailSum / count];
  let [product, headSquares, tailSquares] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const head = line[i] - headStart - headMean;
    const tail = line[i + lag] - tailStart - tailMean;
    product += head * tail;
    headSquares += head * head;
    tailSquares += tail * tail;
  }
  return product / (Math.sqrt(headSquares) * Math.sqrt(tailSquares));
}
