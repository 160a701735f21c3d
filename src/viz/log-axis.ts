import { type Axis, labelled, type Tick } from "./axis.js";
import { LinearAxis } from "./linear-axis.js";

/** Places positive values between two pixel positions, on a logarithmic scale. */
export class LogAxis implements Axis {
  readonly #low: number;
  readonly #high: number;

  constructor(
    values: readonly number[],
    private readonly from: number,
    private readonly to: number,
    marginShare = 0.07,
  ) {
    const logs = values.length > 0 ? values.map(Math.log10) : [0];
    const low = logs.reduce((a, b) => Math.min(a, b));
    const high = logs.reduce((a, b) => Math.max(a, b));
    const margin = high - low > 1e-13 ? marginShare * (high - low) : 0.5;
    [this.#low, this.#high] = [low - margin, high + margin];
  }

  position(value: number): number {
    const share = (Math.log10(value) - this.#low) / (this.#high - this.#low);
    return this.from + share * (this.to - this.from);
  }

  /** The roundest values of which at least three are in range, and at most about ten. */
  ticks(): Tick[] {
    const first = Math.floor(this.#low);
    const decades = Array.from({ length: Math.ceil(this.#high) - first + 1 }, (_, i) => first + i);
    const stride = Math.ceil(decades.length / 12);
    const fine = Array.from({ length: 18 }, (_, i) => 1 + i / 2);
    const choices = [[1], [1, 2, 5], [1, 2, 3, 4, 6, 8], fine].map((digits) =>
      decades
        .filter((power) => power % stride === 0)
        .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
        .filter((value) => Math.log10(value) >= this.#low && Math.log10(value) <= this.#high),
    );
    const round = choices.find(({ length }) => length >= 3);
    if (round) return labelled(round);
    // So narrow a range is all but linear.
    const [low, high] = [10 ** this.#low, 10 ** this.#high];
    const ticks = new LinearAxis([low, high], this.from, this.to).ticks();
    return ticks.filter(({ value }) => value >= low && value <= high);
  }
}
