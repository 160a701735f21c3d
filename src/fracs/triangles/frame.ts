import { distance, type Domain, type Point } from "../../geometry/index.js";

const SHEAR = 0.00131;
const STRETCH = 1.00083;

/**
 * The mesher's coordinates: from the domain's lowest corner, in units of its diagonal, and very
 * slightly skewed. Regular input is full of equal lengths and of four points on a circle; the skew
 * settles those ties, which round-off would settle differently for a moved or scaled domain. The
 * mesher's thresholds avoid round numbers for the same reason.
 */
export class Frame {
  /** The length in metres of one unit. */
  readonly unit: number;
  private readonly corner: Point;

  constructor(domain: Domain) {
    this.corner = domain.min;
    this.unit = distance(domain.min, domain.max);
  }

  /** A point in metres, moved and scaled but not yet skewed. */
  normalized(point: Point): Point {
    return [(point[0] - this.corner[0]) / this.unit, (point[1] - this.corner[1]) / this.unit];
  }

  /** The mesher's x for a normalized point. */
  skewedX(x: number, y: number): number {
    return STRETCH * x + SHEAR * y;
  }

  /** The x in metres of a point of the mesher. */
  worldX(x: number, y: number): number {
    return this.corner[0] + (this.unit * (x - SHEAR * y)) / STRETCH;
  }

  /** The y in metres of a point of the mesher. */
  worldY(y: number): number {
    return this.corner[1] + this.unit * y;
  }
}

/**
 * A number between -0.001 and 0.001 that depends only on `count`. It shifts constructed points off
 * the exact symmetries that their construction would give them, for the same reason as the skew.
 */
export function jitter(count: number): number {
  return 0.001 * (Math.imul(count, Math.imul(count, 0x9e3779b1) ^ 0x5bd1e995) / 2 ** 31);
}
