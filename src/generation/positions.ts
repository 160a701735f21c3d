import { checkedPoint, ClosedSurface, Domain, type Point, type Region } from "../geometry/index.js";
import {
  ANY,
  checked,
  FROM_ZERO,
  InputError,
  type Random,
  rejectUnknownKeys,
  shown,
  withCommas,
} from "../support/index.js";
import { strictly, type Distribution } from "./drawing.js";

/** A box along the axes. */
export interface Box {
  readonly min: Point;
  readonly max: Point;
}

const MOST_DRAWS = 100_000;

/** Points spread evenly over a region, or with a `margin` over its bounding box, widened by that. */
export function uniformIn(region: Region, options: { margin?: number } = {}): Distribution<Point> {
  checkRegion(region, "The region");
  rejectUnknownKeys(options, ["margin"], "the options of uniformIn");
  const margin = checked(options.margin ?? 0, FROM_ZERO, '"margin"');
  return (random) =>
    margin > 0 ? pointAround(region, margin, random) : pointInside([region], region, random);
}

/** A point in a box that is widened by `margin` on every side. */
export function pointAround({ min, max }: Box, margin: number, random: Random): Point {
  return min.map((low, axis) => low - margin + (max[axis] - low + 2 * margin) * random.uniform());
}

/** A point of the box that lies in all of the regions. */
export function pointInside(regions: readonly Region[], box: Box, random: Random): Point {
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const point = pointAround(box, 0, random);
    if (regions.every((region) => region.contains(point))) return point;
  }
  throw new InputError(
    `None of ${withCommas(MOST_DRAWS)} points in the bounding box of a region fell inside it. Give the positions a distribution of their own.`,
  );
}

/** A family's positions, checked. */
export function positionsOf(
  given: readonly (number | Distribution)[] | Distribution<Point>,
  dim: 2 | 3,
  what: string,
): Distribution<Point> {
  if (typeof given === "function") {
    return (random) => checkedPoint(given(random), [dim], `A draw of ${what}`);
  }
  if (!Array.isArray(given) || given.length !== dim) {
    throw new InputError(
      `${what} must be a distribution of points, or ${dim} numbers or distributions, one for each axis.`,
    );
  }
  const axes = given.map((each: number | Distribution, i) => strictly(each, ANY, `${what}[${i}]`));
  return (random) => axes.map((draw) => draw(random));
}

/** Refuses anything but a region. */
export function checkRegion(region: unknown, what: string): void {
  if (region instanceof Domain || region instanceof ClosedSurface) return;
  throw new InputError(
    `${what} must be a Domain, such as Domain.box(min, max), or a ClosedSurface, not ${shown(region)}.`,
  );
}
