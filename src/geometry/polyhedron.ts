import { InputError } from "../support/index.js";
import { convexHull } from "./convex-hull.js";
import { areaVector } from "./plane.js";
import { boundingBox, distance, formatPoint, roundOffAt, type Point } from "./point.js";
import { polygonSides } from "./polygon.js";
import { distanceToSegment3d } from "./segments-3d.js";
import { dot, minus } from "./vectors.js";

/** The sides of a convex polyhedron. Refuses vertices that make none, or would dent it. */
export function polyhedronFaces(given: readonly Point[]): Point[][] {
  const flat = new InputError(
    "The domain's polyhedron needs 4 or more vertices that do not lie in one plane.",
  );
  if (given.length < 4) throw flat;
  const { min, max } = boundingBox(given);
  const tolerance = Math.max(1e-11 * distance(min, max), roundOffAt([min, max]));
  const points = given.filter(
    (point, i) => given.findIndex((other) => distance(point, other) <= tolerance) === i,
  );
  const faces = convexHull(points, tolerance);
  if (faces.length < 4) throw flat;
  const corners = new Set(faces.flat());
  const edges = faces.flatMap(polygonSides);
  if (corners.size - edges.length / 2 + faces.length !== 2) {
    throw new InputError(
      "Some sides of the domain's polyhedron are too nearly in one plane to be told apart. Give their vertices with full precision, or round them to fewer digits.",
    );
  }
  const dent = points.find(
    (point) =>
      !corners.has(point) && edges.every((edge) => distanceToSegment3d(edge, point) > tolerance),
  );
  if (dent) {
    throw new InputError(
      `The domain's polyhedron must be convex, but its vertex ${formatPoint(dent)} is no corner of the hull of the others. Remove that vertex, or mesh the shape with Gmsh and read the .msh file.`,
    );
  }
  return faces;
}

/** The volume within sides that run counterclockwise seen from outside. */
export function enclosedVolume(faces: readonly (readonly Point[])[]): number {
  const apex = faces[0][0];
  return faces.reduce((sum, face) => sum + dot(areaVector(face), minus(face[0], apex)), 0) / 3;
}
