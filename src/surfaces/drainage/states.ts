import { InputError } from "../../support/index.js";
import type { PoreSpace } from "./pore-space.js";

/**
 * By the number of sites filled: the saturation, and the greatest curvature met so far. `rests` are
 * the numbers at which the front stops until the pressure is raised, the first and last included.
 */
export function restingStates(space: PoreSpace, sequence: Int32Array) {
  const left = space.volumes.slice();
  for (const site of sequence) left[site] = 0;
  // Summing from the end keeps the digits of a small remainder.
  const wet = new Float64Array(sequence.length + 1);
  wet[sequence.length] = left.reduce((sum, volume) => sum + volume, 0);
  for (let k = sequence.length - 1; k >= 0; k--) wet[k] = wet[k + 1] + space.volumes[sequence[k]];
  if (wet[0] === 0) {
    throw new InputError("The network has no volume. Give some to its pores or its throats.");
  }

  const curvatures = new Float64Array(sequence.length + 1);
  curvatures[0] = space.curvatures[sequence[0]];
  const rests = [0];
  sequence.forEach((site, count) => {
    if (space.curvatures[site] > curvatures[count]) rests.push(count);
    curvatures[count + 1] = Math.max(curvatures[count], space.curvatures[site]);
  });
  rests.push(sequence.length);
  return { saturations: wet.map((volume) => volume / wet[0]), curvatures, rests };
}

/** At most `most` of the rests, the first and last among them, spread evenly over the saturation. */
export function spreadOver(rests: number[], saturations: Float64Array, most: number): number[] {
  if (rests.length <= most) return rests;
  const last = rests.length - 1;
  const at = (k: number) => saturations[rests[k]];
  const chosen = [0];
  for (let k = 0, left = most - 1; left > 1; left--) {
    // What a burst skips is shared out again among the points that are left.
    const target = at(k) + (at(last) - at(k)) / left;
    k++;
    while (k < last - left + 1 && at(k) + at(k + 1) > 2 * target) k++;
    chosen.push(k);
  }
  return [...chosen, last].map((k) => rests[k]);
}
