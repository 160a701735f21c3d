import type { Extent } from "../../src/report/manifest.js";

/** More would spend the colours on rounding noise. */
export const MOST_DECADES = 12;

/** The values at the ends of the colour bar, and why they are not those typed, if so. */
export interface BarRange {
  readonly low: number;
  readonly high: number;
  readonly fault?: string;
}

/** The range that the user typed. An end left empty follows the values. */
export function barRange(extent: Extent, isLog: boolean, typed: readonly string[]): BarRange {
  const lowUnder = (high: number) =>
    isLog ? Math.max(extent[2], high / 10 ** MOST_DECADES) : extent[0];
  const automatic = { low: lowUnder(extent[1]), high: extent[1] };
  const ends = typed.map((text) => (text.trim() === "" ? undefined : Number(text)));
  const given = ends.filter((end) => end !== undefined);
  if (given.length === 0) return automatic;
  const refused = (why: string) => ({ ...automatic, fault: `Your range is not used: ${why}.` });
  if (!given.every(Number.isFinite)) return refused("write numbers like 2.5 or 1e-6, with no unit");
  if (isLog && given.some((end) => end <= 0))
    return refused("on a logarithmic scale it must lie above zero");
  const high = ends[1] ?? extent[1];
  const low = ends[0] ?? lowUnder(high);
  if (!Number.isFinite(isLog ? high / low : high - low)) return refused("it is too wide");
  return low < high ? { low, high } : refused("its lower end must lie below its upper one");
}
