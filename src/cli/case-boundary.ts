import {
  distance,
  distanceToSegment,
  Domain,
  formatPoint,
  nearestFraction,
  type Point,
  pointAlong,
  polygonSides,
  type Segment,
} from "../geometry/index.js";
import { SIDES } from "../models/index.js";
import { suggest } from "../support/index.js";
import type { CaseFile } from "./case-file.js";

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
  if (SIDES.some((side) => side === name)) {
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

/** The domain with a corner at each point of each `along`, so that triangles end exactly there. */
export function withPartEnds(file: CaseFile, domain: Domain): Domain {
  const parts = Object.entries(file.settings.boundary ?? {}).filter(([, { along }]) => along);
  if (parts.length === 0) return domain;
  for (const [name] of parts) boundaryRegion(file, name, domain);
  const points = parts.flatMap(([, { along = [] }]) => along);
  const corners = polygonSides(domain.vertices).flatMap((side) => {
    const fractions = points
      .filter((point) => distanceToSegment(side, point) <= toleranceOf(side))
      .map((point) => nearestFraction(side, point))
      .sort((a, b) => a - b)
      .filter(
        (fraction, i, all) =>
          Math.min(fraction - (all[i - 1] ?? 0), 1 - fraction) > ALONG_TOLERANCE,
      );
    return [side[0], ...fractions.map((fraction) => pointAlong(side, fraction))];
  });
  return Domain.polygon(corners);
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
