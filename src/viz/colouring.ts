import { areaVector, dot, pointAt, unit as unitVector } from "../geometry/index.js";
import { checkChoice, InputError } from "../support/index.js";
import { type Box, colourBar } from "./colour-bar.js";
import { type ColourMap, colourRange, ColourScale } from "./colour-maps.js";
import type { Painted } from "./drawing.js";
import { thinned, ticksBetween } from "./edge-ticks.js";
import type { FieldUnit } from "./field-units.js";
import { COLOURS } from "./line-plot.js";
import { LogAxis } from "./log-axis.js";
import { captionOf } from "./quantity.js";
import { CLEAR } from "./raster.js";
import type { Shapes } from "./shapes.js";
import type { View } from "./views.js";

/** How values become colours. */
export interface PlotColourOptions {
  /** The text beside the colour bar. With it, the bar shows the values as they are, without a prefix such as M. */
  readonly label?: string;
  /** "viridis" by default. "blue-red" is white at zero if the values have both signs. */
  readonly colours?: ColourMap;
  /** The values, in SI units, at the ends of the bar. By default the least and the greatest shown. */
  readonly range?: readonly [number, number];
  /** "linear" by default. On a log scale, what is not positive is grey. */
  readonly scale?: "linear" | "log";
}

/** Colours for values, and the bar that explains them. */
export interface Colouring {
  readonly palette: Uint8Array;
  colourOf(value: number): number;
  bar(place: Omit<Box, "width">): ReturnType<typeof colourBar>;
}

export const COLOUR_KEYS = ["label", "colours", "range", "scale"];
/** The place in the palette of the grey for no value. The scale has those below it. */
const MISSING = CLEAR - 1;
/** Below these decades under the greatest value, a log scale would show only round-off. */
const MOST_DECADES = 12;
const SHADES = 30;

/** Spreads a colour map over the values that are shown. */
export function colouringOf(
  shown: readonly Float64Array[],
  quantity: FieldUnit,
  { label, colours = "viridis", range, scale = "linear" }: PlotColourOptions,
): Colouring {
  checkChoice("scale", scale, ["linear", "log"]);
  const states = range === undefined && scale === "linear" ? quantity.states : undefined;
  const isLog = scale === "log";
  const extent = states ? [-0.5, states.length - 0.5] : extentOf(shown, isLog);
  const largest = Math.max(-extent[0], extent[1]);
  const isCentred = colours === "blue-red" && !states && extent[0] < 0 && extent[1] > 0;
  const [low, high] = colourRange(isCentred ? [-largest, largest] : extent, range);
  if (isLog && low <= 0) throw new InputError("A log scale needs a range of positive values.");
  const warp = isLog ? Math.log10 : (value: number) => value;
  const shareOf = (value: number) => (warp(value) - warp(low)) / (warp(high) - warp(low));
  const map = new ColourScale(colours, 0, 1);
  const palette = new Uint8Array(3 * (CLEAR + 1)).fill(225);
  for (let colour = 0; colour < MISSING; colour++) {
    const share = colour / (MISSING - 1);
    const level = map.level(
      states ? Math.floor(share * states.length) / (states.length - 1) : share,
    );
    palette.set(map.palette.subarray(3 * level, 3 * level + 3), 3 * colour);
  }
  const { caption, factor } = captionOf(quantity, isLog ? 1 : Math.max(-low, high), label);
  const ticksFor = (most: number) => {
    if (states) return states.map((name, state) => ({ label: name, share: shareOf(state) }));
    if (!isLog) return ticksBetween(factor * low, factor * high, most);
    const round = new LogAxis([low, high], 0, 1, 1e-9).ticks();
    return thinned(round, most).map((tick) => ({ ...tick, share: shareOf(tick.value) }));
  };
  return {
    palette,
    colourOf: (value) =>
      Number.isNaN(value) || (isLog && value <= 0)
        ? MISSING
        : Math.min(Math.max(Math.floor(MISSING * shareOf(value)), 0), MISSING - 1),
    bar(place) {
      const scale = { palette: palette.subarray(0, 3 * MISSING), low, high };
      return colourBar(scale, caption, place, ticksFor(place.height / 24));
    },
  };
}

function extentOf(lists: readonly Float64Array[], isLog: boolean): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (const value of values) {
      if (!Number.isFinite(value) || (isLog && value <= 0)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  if (low <= high) return [isLog ? Math.max(low, high / 10 ** MOST_DECADES) : low, high];
  return isLog ? [1, 10] : [0, 1];
}

/** Pale hues, each from dark to light: one for the rock, and then those that tell fractures apart. */
export function shadedPalette(): Uint8Array {
  const hues = ["#b8b0a0", ...COLOURS.slice(0, -1)];
  return new Uint8Array(3 * (CLEAR + 1)).map((_, k) => {
    const [colour, channel] = [Math.floor(k / 3), k % 3];
    const hue = hues[Math.floor(colour / SHADES) % hues.length];
    const pure = parseInt(hue.slice(1 + 2 * channel, 3 + 2 * channel), 16);
    return (0.55 * pure + 0.45 * 255) * (0.68 + (0.32 * (colour % SHADES)) / (SHADES - 1));
  });
}

/** Polygons lit from the viewer's upper left, in the hue of their fracture, or the rock's for -1. */
export function shaded(shapes: Shapes, view: View, fractureOf: (owner: number) => number): Painted {
  const { corners, owners } = shapes;
  const placed = view.place(shapes.nodes);
  const light = unitVector([-0.3, -0.6, 0.75]);
  return {
    shapes: { ...shapes, owners: undefined },
    colourOf(shape) {
      const fracture = fractureOf(owners?.[shape] ?? shape);
      const hue = fracture < 0 ? 0 : 1 + (fracture % (COLOURS.length - 1));
      if (!view.isSlanted) return SHADES * hue + SHADES - 1;
      const normal = areaVector(Array.from(corners.at(shape), (node) => pointAt(placed, node)));
      return (
        SHADES * hue + Math.round((SHADES - 1) * Math.abs(dot(unitVector(normal), light) || 0))
      );
    },
  };
}
