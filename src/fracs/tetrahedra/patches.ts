import {
  breadthOf,
  clipPolygon,
  heightAbove,
  planeOf,
  projectOnto,
  type Domain,
  type FlatPolygon,
  type Point,
} from "../../geometry/index.js";
import { InputError } from "../../support/index.js";
import { PlaneFracture } from "../plane-fracture.js";
import { metres } from "../wording.js";

/** The pieces of a polygon in the plane of a side that lie on that side. `name` is for messages. */
export function fitPatch(
  given: readonly Point[],
  name: string,
  domain: Domain,
  tolerance: number,
): (readonly Point[])[] {
  const { points } = patchPolygon(given, name);
  const sides = domain.faces.map(planeOf);
  const gaps = sides.map((side) => Math.max(...points.map((p) => Math.abs(heightAbove(side, p)))));
  const gap = Math.min(...gaps);
  if (gap > tolerance) {
    throw new InputError(
      `${name} lies up to ${metres(gap)} off the nearest side of the domain. Put it in one side, and split it where it turns a corner.`,
    );
  }
  const side = sides[gaps.indexOf(gap)];
  const outline = points.map((point) => projectOnto(side, point));
  const plane = planeOf(outline);
  let pieces: (readonly Point[])[] = [outline];
  for (const other of sides.filter((other) => other !== side)) {
    pieces = pieces.flatMap((piece) => clipPolygon({ points: piece, plane }, other, tolerance));
  }
  pieces = pieces.filter((piece) => breadthOf(piece) > tolerance);
  if (pieces.length > 0) return pieces;
  throw new InputError(`${name} covers none of the boundary. Check its coordinates.`);
}

/** Checks that points make a flat, simple polygon. `name` starts the message if they do not. */
export function patchPolygon(points: readonly Point[], name = "The polygon"): FlatPolygon {
  try {
    return new PlaneFracture(points);
  } catch (error) {
    if (error instanceof InputError) {
      error.message = error.message
        .replace("The fracture", name)
        .replace("the fracture", name.toLowerCase());
    }
    throw error;
  }
}
