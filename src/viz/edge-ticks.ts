import type { Tick } from "./axis.js";
import { LinearAxis } from "./linear-axis.js";
import { widest } from "./svg.js";

/** A label along an edge, at a share of the way. */
export interface EdgeTick {
  readonly label: string;
  readonly share: number;
}

/** Up to `most` round values along the edge of a picture. */
export function ticksBetween(low: number, high: number, most: number): (EdgeTick & Tick)[] {
  const ticks = new LinearAxis([low, high], 0, 1)
    .ticks(Math.min(Math.max(most, 6), 9))
    .map((tick) => ({ ...tick, share: (tick.value - low) / (high - low) }))
    .filter(({ share }) => share > -1e-9 && share < 1 + 1e-9);
  return thinned(ticks, most);
}

/** Ticks of a coordinate along `length` pixels. Map coordinates are written out in full. */
export function coordinateTicks(
  [low, high]: readonly number[],
  length: number,
  labels: "side by side" | "stacked",
): EdgeTick[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const ticks = ticksBetween(low, high, Math.max(7, length / 70)).map(
    ({ value, label, share }) => ({
      label: size >= 1 && size < 1e9 ? String(value) : label,
      share,
    }),
  );
  const gap = ticks.length > 1 ? length * (ticks[1].share - ticks[0].share) : Infinity;
  const stride = Math.ceil((labels === "stacked" ? 20 : widest(ticks) + 12) / gap) || 1;
  return ticks.filter((_, k) => k % stride === 0);
}

/** Evenly spaced ones among the ticks, up to `most`. */
export function thinned<T>(ticks: readonly T[], most: number): T[] {
  const stride = Math.max(1, Math.ceil(ticks.length / Math.max(1, Math.floor(most))));
  return ticks.filter((_, k) => k % stride === 0);
}
