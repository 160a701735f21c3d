import {
  distance,
  distanceToSegment,
  type Domain,
  formatPoint,
  type Point,
  pointAlong,
  polygonSides,
  type Segment,
} from "../geometry/index.js";
import { suggest } from "../support/index.js";
import type { CaseFile } from "./case-file.js";

const SIDES = ["west", "east", "south", "north", "bottom", "top"];
/** How far a point of `along` may be off the boundary, relative to the length of its segment. */
const ALONG_TOLERANCE = 1e-4;

/** The test for a place on the named part of the boundary, or undefined if the name is a side's. */
export function boundaryRegion(
  file: CaseFile,
  name: string,
  domain: Domain | undefined,
): ((point: Point) => boolean) | undefined {
  const along = file.settings.boundary?.[name].along;
  const key = ["boundary", name, "along"];
  if (SIDES.includes(name)) {
    if (!along) return undefined;
    throw file.error(key, `"${name}" means a whole side. Give this part another name.`);
  }
  if (!along) {
    throw file.error(
      ["boundary", name],
      `Unknown side. ${suggest(name, SIDES)} A part with a name of your own needs "along".`,
    );
  }
  const segments = along.slice(1).map((end, i): Segment => [along[i], end]);
  const refuseUnless2d = (point: Point) => {
    if (point.length !== 2) throw file.error(key, "This is for points [x, y] in 2D only.");
  };
  [...along, ...(domain?.vertices ?? [])].forEach(refuseUnless2d);
  const stray = domain && segments.find((segment) => !liesOnOutline(segment, domain));
  if (stray) {
    throw file.error(
      key,
      `The line from ${stray.map(formatPoint).join(" to ")} leaves the boundary. List every corner on the way.`,
    );
  }
  return (point) => {
    refuseUnless2d(point);
    return segments.some((segment) => distanceToSegment(segment, point) <= toleranceOf(segment));
  };
}

function toleranceOf(segment: Segment): number {
  return ALONG_TOLERANCE * distance(...segment);
}

function liesOnOutline(segment: Segment, domain: Domain): boolean {
  const sides = polygonSides(domain.vertices);
  return [0, 0.25, 0.5, 0.75, 1].every((fraction) => {
    const point = pointAlong(segment, fraction);
    return sides.some((side) => distanceToSegment(side, point) <= toleranceOf(segment));
  });
}
