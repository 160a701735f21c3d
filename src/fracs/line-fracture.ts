import { distance, pointAlong, type Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import { Fracture, type FractureOptions } from "./fracture.js";

/** A fracture in 2D rock: a segment, or a polyline that counts as one fracture. */
export class LineFracture extends Fracture {
  /** The dimension of the rock around the fracture. */
  declare readonly ambientDim: 2;
  /** The length along the fracture. */
  readonly length: number;

  /**
   * From two or more vertices `[x, y]` in order along the fracture. They are copied. If they are all
   * the same, as a stray click on a map gives, the length is 0 and a network drops the fracture.
   */
  constructor(points: readonly Point[], options: FractureOptions = {}) {
    super(2, points, options);
    if (this.points.length === 0 || Math.max(points.length, this.originalPoints.length) < 2) {
      throw new InputError(
        `The length of ${this.toString()} is zero. Give it two or more different vertices, or remove it.`,
      );
    }
    this.length = this.localCoordinates()[this.points.length - 1][0];
  }

  /** The centroid, which for a bent polyline may lie off the fracture. */
  get centre(): Point {
    const origin = this.points[0];
    const offset = [0, 0];
    for (const segment of this.segments()) {
      const [middle, share] = [pointAlong(segment, 0.5), distance(...segment) / this.length];
      for (const axis of [0, 1]) offset[axis] += share * (middle[axis] - origin[axis]);
    }
    return [origin[0] + offset[0], origin[1] + offset[1]];
  }

  /** The unit normal left of the line from first to last vertex; for a loop, of the first segment. */
  get normal(): Point {
    if (this.length === 0)
      throw new InputError(`There is no normal to ${this.toString()}, which has no length.`);
    const [first, last] = [this.points[0], this.points[this.points.length - 1]];
    const end = distance(first, last) > 0 ? last : this.points[1];
    const span = distance(first, end);
    return [(first[1] - end[1]) / span, (end[0] - first[0]) / span];
  }

  /** For each vertex, its distance along the fracture from the first. */
  localCoordinates(): Point[] {
    let travelled = 0;
    return [
      [0],
      ...Array.from(this.segments(), (segment) => [(travelled += distance(...segment))]),
    ];
  }

  /** The straight pieces between consecutive vertices. */
  *segments(): IterableIterator<readonly [Point, Point]> {
    for (let i = 1; i < this.points.length; i++) yield [this.points[i - 1], this.points[i]];
  }

  /** A copy with the same shape that starts at the end with the least x, or if equal the least y. */
  sortPoints(): LineFracture {
    const [first, last] = [this.points[0], this.points[this.points.length - 1]];
    const backwards = (first[0] - last[0] || first[1] - last[1]) > 0;
    return this.copy({ points: backwards ? this.points.toReversed() : this.points });
  }

  /** A copy, with any of the options or the vertices replaced. It keeps `originalPoints`. */
  copy(changes: FractureOptions & { readonly points?: readonly Point[] } = {}): LineFracture {
    const { points = this.points, ...options } = changes;
    return new LineFracture(points, { ...this.options, ...options });
  }
}
