import { distance } from "../geometry/index.js";
import type { Fracture } from "./fracture.js";
import { PlaneFracture } from "./plane-fracture.js";

/** A fracture's length in 2D, or area in 3D. */
export function sizeOf(shape: Fracture): number {
  if (shape instanceof PlaneFracture) return shape.area;
  return [...shape.segments()].reduce((sum, ends) => sum + distance(...ends), 0);
}
