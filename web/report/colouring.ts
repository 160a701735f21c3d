import type { Field, Part } from "../../src/report/manifest.js";
import { formatNumber } from "../../src/report/wording.js";
import { type ColourMap, ColourScale } from "../../src/viz/colour-maps.js";
import { ticksBetween } from "../../src/viz/edge-ticks.js";
import { COLOURS } from "../../src/viz/line-plot.js";
import { LogAxis } from "../../src/viz/log-axis.js";
import type { BarRange } from "./bar-range.js";
import { TEXTURE_WIDTH } from "./shaders.js";

/** Gives values their colours. */
export interface Colouring {
  /** Red, green and blue of each level, from the bottom of the bar. */
  readonly palette: Uint8Array;
  /** Each with its share of the way up the bar. */
  readonly ticks: readonly { readonly label: string; readonly share: number }[];
  /** The values at the bottom and the top of the bar, if it has a range. */
  readonly ends?: readonly string[];
  /** NaN if the value has no colour. */
  level(value: number): number;
}

/** Values that differ by less than this share are the same but for rounding. */
const ROUNDING = 1e-13;
/** Where the field has no value. */
const PLAIN: Record<Part["kind"], readonly number[]> = {
  rock: [226, 229, 233],
  fracture: [140, 150, 162],
  intersection: [140, 150, 162],
  well: [38, 46, 58],
};

export function colouringOf(
  field: Field,
  { low, high }: BarRange,
  map: ColourMap,
  isLog: boolean,
): Colouring {
  if (field.states) return ofStates(field.states);
  const placed = isLog ? (value: number) => (value > 0 ? Math.log10(value) : NaN) : Number;
  if (high - low <= ROUNDING * Math.abs(high)) {
    const even = new ColourScale(map, -1, 1);
    const ticks = [{ label: formatNumber(high, 6), share: 0.5 }];
    return { palette: even.palette, ticks, level: (value) => even.level(0 * placed(value)) };
  }
  const scale = new ColourScale(map, placed(low), placed(high));
  const ticks = isLog
    ? new LogAxis([low, high], 0, 1)
        .ticks()
        .map(({ value, label }) => ({ label, share: Math.log(value / low) / Math.log(high / low) }))
        .filter(({ share }) => share > -1e-9 && share < 1 + 1e-9)
    : ticksBetween(low, high, 8);
  const ends = [low, high].map((end) => formatNumber(end, digitsFor(end, high - low, 3)));
  return { palette: scale.palette, ticks, ends, level: (value) => scale.level(placed(value)) };
}

/** The digits that show a value to this many digits of a range, however small that is beside it. */
export function digitsFor(value: number, range: number, digits: number): number {
  const more = Math.ceil(Math.log10(Math.abs(value) / range));
  return digits + (more > 0 && more < Infinity ? Math.min(more, 10) : 0);
}

function ofStates(states: readonly string[]): Colouring {
  const channels = (colour: string) =>
    [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return {
    palette: Uint8Array.from(states.flatMap((_, state) => channels(COLOURS[state]))),
    ticks: states.map((label, state) => ({ label, share: (state + 0.5) / states.length })),
    level: Math.round,
  };
}

/** The colours of the cells of all parts, as `Painter` takes them. */
export function cellColours(
  parts: readonly Part[],
  values: readonly (Float64Array | undefined)[],
  colouring: Colouring | undefined,
): Uint8Array {
  const count = parts.reduce((sum, { cellCount }) => sum + cellCount, 0);
  const colours = new Uint8Array(4 * TEXTURE_WIDTH * Math.ceil(count / TEXTURE_WIDTH));
  let at = 0;
  parts.forEach(({ kind, cellCount }, part) => {
    const [own, plain] = [values[part], PLAIN[kind]];
    for (let cell = 0; cell < cellCount; cell++, at += 4) {
      const level = own && colouring ? colouring.level(own[cell]) : NaN;
      for (let k = 0; k < 3; k++) colours[at + k] = colouring?.palette[3 * level + k] ?? plain[k];
    }
  });
  return colours;
}
