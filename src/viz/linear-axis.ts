import { type Axis, labelled, type Tick } from "./axis.js";

/** Places values between two pixel positions, on an even scale. */
export class LinearAxis implements Axis {
  readonly #low: number;
  readonly #high: number;

  constructor(
    values: readonly number[],
    private readonly from: number,
    private readonly to: number,
  ) {
    const low = values.reduce((a, b) => Math.min(a, b), values.at(0) ?? 0);
    const high = values.reduce((a, b) => Math.max(a, b), low);
    const isSpread = high - low > 1e-13 * Math.abs(low);
    const margin = isSpread ? 0.03 * (high - low) : Math.abs(low) / 2 || 1;
    [this.#low, this.#high] = [low - margin, high + margin];
  }

  position(value: number): number {
    return this.from + ((value - this.#low) / (this.#high - this.#low)) * (this.to - this.from);
  }

  /** Round values, at most `gaps` and one. */
  ticks(gaps = 6): Tick[] {
    const least = (this.#high - this.#low) / gaps;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
    const first = Math.ceil(this.#low / step);
    const length = Math.floor(this.#high / step) - first + 1;
    return labelled(Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(15))));
  }
}

/** An even scale for counts, which has no ticks between whole numbers. */
export class CountAxis extends LinearAxis {
  override ticks(gaps?: number): Tick[] {
    const values = super.ticks(gaps).map(({ value }) => value);
    return labelled(values.filter(Number.isInteger));
  }
}
