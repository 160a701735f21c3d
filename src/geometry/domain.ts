import { InputError } from "../support/index.js";
import {
  boundingBox,
  checkedPoint,
  distance,
  formatPoint,
  withoutRepeats,
  type Point,
} from "./point.js";
import { polygonEncloses, polygonSides, selfContact, signedArea } from "./polygon.js";
import { distanceToSegment } from "./segments.js";

/** The region that the rock fills. Made by {@link Domain.box} or {@link Domain.polygon}. */
export class Domain {
  /** The number of coordinates of a point. */
  readonly dim: 2 | 3;
  /** The lowest corner of the bounding box. */
  readonly min: Point;
  /** The highest corner of the bounding box. */
  readonly max: Point;

  private constructor(
    /** The corners; counterclockwise in 2D. */
    readonly vertices: readonly Point[],
    /** The area in 2D, the volume in 3D. */
    readonly volume: number,
    /** Whether the domain fills its bounding box. */
    readonly isBox: boolean,
  ) {
    if (!(volume > 0 && volume < Infinity)) {
      throw new InputError(`The domain's area or volume is ${volume}. Check its coordinates.`);
    }
    const { min, max } = boundingBox(vertices);
    this.dim = min.length === 2 ? 2 : 3;
    this.min = Object.freeze(min);
    this.max = Object.freeze(max);
    Object.freeze(vertices).forEach((vertex) => Object.freeze(vertex));
  }

  /** A rectangle or a box along the axes, from its lowest and highest corners. */
  static box(min: Point, max: Point): Domain {
    const low = checkedPoint(min, [2, 3], "The domain's min");
    const high = checkedPoint(max, [low.length], "The domain's max");
    const flatAxis = low.findIndex((value, axis) => value >= high[axis]);
    if (flatAxis >= 0) {
      throw new InputError(
        `The domain's max ${formatPoint(high)} must exceed its min ${formatPoint(low)} along ${"xyz"[flatAxis]}.`,
      );
    }
    const base = [
      [low[0], low[1]],
      [high[0], low[1]],
      [high[0], high[1]],
      [low[0], high[1]],
    ];
    const vertices =
      low.length === 2 ? base : [low[2], high[2]].flatMap((z) => base.map((xy) => [...xy, z]));
    const volume = low.reduce((product, value, axis) => product * (high[axis] - value), 1);
    return new Domain(vertices, volume, true);
  }

  /** A 2D polygon, convex or not, listed either way round. The first vertex may be repeated last. */
  static polygon(points: readonly Point[]): Domain {
    const vertices = withoutRepeats(
      Array.from(points, (point, i) =>
        checkedPoint(point, [2], `Vertex ${i} of the domain's polygon`),
      ),
    );
    if (vertices.length > 1 && distance(vertices[0], vertices[vertices.length - 1]) === 0) {
      vertices.pop();
    }
    if (vertices.length < 3) {
      throw new InputError(
        `The domain's polygon needs 3 or more different vertices, but has ${vertices.length}.`,
      );
    }
    const contact = selfContact(vertices);
    if (contact) {
      throw new InputError(
        `The domain's polygon crosses or touches itself at ${formatPoint(contact)}. List the vertices in order around the outline.`,
      );
    }
    const area = signedArea(vertices);
    if (area < 0) vertices.reverse();
    const { min, max } = boundingBox(vertices);
    const isBox = polygonSides(vertices).every(([a, b]) =>
      a.some((value, axis) => value === b[axis] && (value === min[axis] || value === max[axis])),
    );
    return new Domain(vertices, Math.abs(area), isBox);
  }

  /** Whether a point is inside, on the boundary, or at most `tolerance` outside. */
  contains(point: Point, tolerance = 0): boolean {
    const place = checkedPoint(point, [this.dim], `A point of a ${this.dim}D domain`);
    const nearestInBox = place.map((v, axis) =>
      Math.min(Math.max(v, this.min[axis]), this.max[axis]),
    );
    if (distance(place, nearestInBox) > tolerance) return false;
    return (
      this.isBox ||
      polygonEncloses(this.vertices, place) ||
      polygonSides(this.vertices).some((side) => distanceToSegment(side, place) <= tolerance)
    );
  }
}
