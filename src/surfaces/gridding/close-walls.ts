import { InputError } from "../../support/index.js";
import { extentOf } from "../extent.js";
import { RoughFracture } from "../rough-fracture.js";
import { meanOf } from "./mean-plane.js";

/**
 * Moves the top wall up or down, until the walls first touch or the aperture has a given mean in m.
 * Where they then overlap, the aperture is 0 and counts so in the mean.
 */
export function closeWalls(fracture: RoughFracture, to: "contact" | number): RoughFracture {
  checkClosure(to);
  const { top, bottom } = fracture;
  const gaps = top.values.map((height, k) => height - bottom.values[k]);
  const lift = to === "contact" ? -extentOf(gaps)[0] : liftForMean(gaps, to);
  // Built on the bottom wall, a gap of 0 stays exactly 0.
  const moved = bottom.map((height, i, j) => height + (gaps[i + top.nx * j] + lift));
  return RoughFracture.fromWalls(moved, bottom);
}

export function checkClosure(to: "contact" | number): void {
  if (to === "contact" || (Number.isFinite(to) && to > 0)) return;
  throw new InputError(`The walls close to "contact" or to a mean aperture above 0, not to ${to}.`);
}

/** The mean is convex and piecewise linear in the lift, so Newton's method ends on it from above. */
function liftForMean(gaps: Float64Array, mean: number): number {
  let lift = mean - meanOf(gaps);
  for (let before = gaps.length; ;) {
    let [open, sum] = [0, 0];
    for (let k = 0; k < gaps.length; k++) {
      if (gaps[k] + lift <= 0) continue;
      open++;
      sum += gaps[k] + lift;
    }
    if (open >= before || open === 0) return lift;
    lift -= (sum - mean * gaps.length) / open;
    before = open;
  }
}
