import { ad, type Operator, type Space } from "../../ad/index.js";
import type { ModelGeometry } from "./model-geometry.js";

/** In m/s². */
export const STANDARD_GRAVITY = 9.80665;

/** The weight per volume of something of this density, as a vector; undefined without gravity. */
export function weightDensity(
  model: ModelGeometry,
  density: Operator,
  on: Space,
): Operator | undefined {
  if (!model.parameters.gravity) return undefined;
  const sideways = Array<number>(model.mdg.dim - 1).fill(0);
  return ad.vector(on, [...sideways, density.mul(-STANDARD_GRAVITY)]);
}
