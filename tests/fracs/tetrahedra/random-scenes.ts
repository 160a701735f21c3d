import { createFractureNetwork, PlaneFracture } from "../../../src/fracs/index.js";
import { areaVector, Domain, moved, norm, type Point } from "../../../src/geometry/index.js";
import { randomEllipses, randomRectangles, starred, unitCube } from "../polygons.js";

type Random = () => number;

/** A turn about an oblique axis, which leaves no coordinate exact. */
function turned([x, y, z]: Point): Point {
  return [(2 * x + 3 * y + 6 * z) / 7, (3 * x - 6 * y + 2 * z) / 7, (6 * x + 2 * y - 3 * z) / 7];
}

const direction = (random: Random) => [random() - 0.5, random() - 0.5, random() - 0.5];

/** Triangles with their corners on a coarse lattice, so that many touch in edges and points. */
function latticeTriangles(random: Random, count: number): Point[][] {
  const corner = () => [0, 1, 2].map(() => Math.floor(5 * random()) / 4);
  const isInSide = (points: Point[]) =>
    [0, 1, 2].some((a) => [0, 1].some((side) => points.every((point) => point[a] === side)));
  return Array.from({ length: count }, () => [corner(), corner(), corner()]).filter(
    (points) => norm(areaVector(points)) > 0 && !isInSide(points),
  );
}

/** Moves a polygon by anything from round-off to a hundredth of the domain. */
function nudged(points: readonly Point[], random: Random): PlaneFracture {
  const [way, length] = [direction(random), 10 ** (-9 + 7 * random())];
  return new PlaneFracture(points.map((point) => moved(point, way, length)));
}

/** Kinds of random network in about the unit cube. */
export const RANDOM_NETWORKS = {
  "ellipses and stars, with constraints"(random: Random) {
    const shapes = randomEllipses(random, 4 + Math.floor(12 * random()), 0.35).map((shape) =>
      random() < 0.3 ? starred(shape) : shape,
    );
    return createFractureNetwork(shapes.slice(2), unitCube, { constraints: shapes.slice(0, 2) });
  },
  "stars in a polyhedron"(random: Random) {
    const corners = Array.from({ length: 14 }, () => direction(random)).map((way) =>
      moved([0.5, 0.5, 0.5], way, 0.7 / norm(way)),
    );
    const stars = randomEllipses(random, 6, 0.6).map(starred);
    return createFractureNetwork(stars, Domain.polyhedron(corners));
  },
  "turned rectangles that abut"(random: Random) {
    const shapes = randomRectangles(random, 5).map((f) => new PlaneFracture(f.points.map(turned)));
    return createFractureNetwork(shapes, Domain.polyhedron(unitCube.vertices.map(turned)));
  },
  "triangles on a lattice"(random: Random) {
    const shapes = latticeTriangles(random, 7).map((points) => new PlaneFracture(points));
    return createFractureNetwork(shapes, unitCube);
  },
  "rectangles that nearly abut"(random: Random) {
    const shapes = randomRectangles(random, 5).map(({ points }) => nudged(points, random));
    return createFractureNetwork(shapes, unitCube);
  },
  "triangles near a lattice"(random: Random) {
    const shapes = latticeTriangles(random, 7).map((points) => nudged(points, random));
    return createFractureNetwork(shapes, unitCube);
  },
};
