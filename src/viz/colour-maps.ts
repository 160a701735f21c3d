import { InputError, suggest } from "../support/index.js";

/** Colours for values. "viridis" and "grey" go from dark to light, "blue-red" through white. */
export type ColourMap = "viridis" | "grey" | "blue-red";

/** Evenly spaced colours. Viridis is by van der Walt and Smith. */
const STOPS: Record<ColourMap, readonly number[]> = {
  viridis: [
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725,
  ],
  grey: [0x000000, 0xffffff],
  "blue-red": [0x1a4480, 0x5b9bd0, 0xf7f7f7, 0xe0805a, 0x8c1420],
};
const LEVELS = 256;

/** Gives the values between two bounds their colours. Those beyond take the colour of the bound. */
export class ColourScale {
  /** Red, green and blue of each level. */
  readonly palette: Uint8Array;

  constructor(
    map: ColourMap,
    readonly low: number,
    readonly high: number,
  ) {
    if (!Object.hasOwn(STOPS, map)) {
      throw new InputError(`Unknown colours "${map}". ${suggest(String(map), Object.keys(STOPS))}`);
    }
    const stops = STOPS[map];
    this.palette = new Uint8Array(3 * LEVELS).map((_, k) => {
      const place = (Math.floor(k / 3) / (LEVELS - 1)) * (stops.length - 1);
      const below = Math.min(Math.floor(place), stops.length - 2);
      const [from, to] = [0, 1].map((next) => (stops[below + next] >> (16 - 8 * (k % 3))) & 0xff);
      return Math.round(from + (place - below) * (to - from));
    });
  }

  /** The place of a value's colour in the palette. */
  level(value: number): number {
    const level = Math.floor((LEVELS * (value - this.low)) / (this.high - this.low));
    return Math.min(Math.max(level, 0), LEVELS - 1);
  }
}

/** The values at the ends of a colour bar: those asked for, or else the extent of the data. */
export function colourRange(
  [low, high]: readonly number[],
  range: readonly [number, number] | undefined,
): readonly [number, number] {
  if (range !== undefined) {
    if (range?.length === 2 && range.every(Number.isFinite) && range[0] < range[1]) return range;
    throw new InputError(`The range must be two rising numbers, but is ${String(range)}.`);
  }
  // Round-off in a constant field is not worth colours.
  if (high - low > 1e-10 * Math.abs(low)) return [low, high];
  const margin = Math.abs(low) / 2 || 1;
  return [low - margin, high + margin];
}
