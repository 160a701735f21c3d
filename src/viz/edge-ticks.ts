import { LinearAxis } from "./linear-axis.js";

/** Up to `most` round values along the edge of a picture, each with its share of the way. */
export function ticksBetween(low: number, high: number, most: number) {
  const ticks = new LinearAxis([low, high], 0, 1)
    .ticks()
    .map(({ value, label }) => ({ label, share: (value - low) / (high - low) }))
    .filter(({ share }) => share > -1e-9 && share < 1 + 1e-9);
  const stride = Math.ceil(ticks.length / Math.max(1, Math.floor(most)));
  return ticks.filter((_, k) => k % stride === 0);
}
