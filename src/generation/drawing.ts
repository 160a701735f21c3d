import {
  checked,
  InputError,
  type Random,
  type Range,
  shown,
  withCommas,
} from "../support/index.js";

/** Draws one value. Any function of a {@link Random} will do. */
export type Distribution<Value = number> = (random: Random) => Value;

const MOST_DRAWS = 10_000;

/** A number or a distribution as a distribution. A draw outside the range is an error. */
export function strictly(given: number | Distribution, range: Range, what: string): Distribution {
  if (typeof given === "function") return (random) => checked(given(random), range, drawOf(what));
  checked(given, { ...range, words: wordsFor(given, range) }, what);
  return () => given;
}

/** A number or a distribution as a distribution. A draw outside the range is drawn again. */
export function truncated(given: number | Distribution, range: Range, what: string): Distribution {
  if (typeof given !== "function") return strictly(given, range, what);
  return (random) => {
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const value = given(random);
      if (!Number.isFinite(value)) {
        throw new InputError(`${drawOf(what)} must be a finite number, not ${shown(value)}.`);
      }
      if (range.holds(value)) return value;
    }
    throw new InputError(
      `None of ${withCommas(MOST_DRAWS)} draws of ${what} was ${range.words}. Check its parameters and their units.`,
    );
  };
}

function drawOf(what: string): string {
  return `A draw of ${what}`;
}

function wordsFor(given: unknown, { words }: Range): string {
  return typeof given === "number" ? words : `${words} or a distribution`;
}
