import { distance, roundOffAt, type Domain } from "../geometry/index.js";

/** The distance within which points of a domain differ only by floating-point error. */
export function roundOff({ min, max }: Domain): number {
  return roundOffAt([min, max]);
}

/** The smallest feature that can be meshed and still be told apart in the domain's coordinates. */
export function resolution(domain: Domain): number {
  return Math.max(1e-10 * distance(domain.min, domain.max), 32 * roundOff(domain));
}
