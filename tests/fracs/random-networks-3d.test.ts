import { describe, expect, it } from "vitest";
import {
  createFractureNetwork,
  createMdg,
  PlaneFracture,
  type FractureNetwork3d,
} from "../../src/fracs/index.js";
import {
  cross,
  distance,
  Domain,
  dot,
  minus,
  moved,
  type Point,
} from "../../src/geometry/index.js";
import { sum } from "./helpers.js";
import {
  expectFaithful,
  inUnitCube,
  polygon,
  orderings,
  randomEllipses,
  randomNumbers,
  randomRectangles,
  starred,
  topologyOf,
  unitCube,
} from "./polygons.js";

const seeds = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** The triangles from a star's centre to its sides, which tile it. */
function fanOf(star: PlaneFracture): Point[][] {
  return Array.from(star.segments(), ([a, b]) => [star.centre, a, b]);
}

/** The length along which two triangles in general position cross, from where their sides pierce. */
function crossingLength(first: Point[], second: Point[]): number {
  const piercings = (sides: Point[], [a, b, c]: Point[]) =>
    sides.flatMap((p, i) => {
      const [way, ab, ac, ap] = [
        minus(sides[(i + 1) % 3], p),
        minus(b, a),
        minus(c, a),
        minus(p, a),
      ];
      const volume = dot(cross(way, ac), ab);
      const [u, v, t] = [
        dot(cross(way, ac), ap),
        dot(cross(ap, ab), way),
        dot(cross(ap, ab), ac),
      ].map((part) => part / volume);
      return Math.min(u, v, 1 - u - v, t, 1 - t) > 0 ? [moved(p, way, t)] : [];
    });
  const ends = [...piercings(first, second), ...piercings(second, first)];
  return ends.length === 2 ? distance(ends[0], ends[1]) : 0;
}

/** A turn about an oblique axis, which leaves no coordinate exact. */
function turned([x, y, z]: Point): Point {
  return [(2 * x + 3 * y + 6 * z) / 7, (3 * x - 6 * y + 2 * z) / 7, (6 * x + 2 * y - 3 * z) / 7];
}

function mapped(fractures: readonly PlaneFracture[], map: (point: Point) => Point) {
  return createFractureNetwork(
    fractures.map(({ points }) => new PlaneFracture(points.map(map))),
    Domain.polyhedron(unitCube.vertices.map(map)),
  );
}

/** Rectangles, halves of rectangles and diagonal planes, many of which share a line or a point. */
function knotted(seed: number): PlaneFracture[] {
  const random = randomNumbers(seed);
  const pieces = randomRectangles(random, 4).flatMap((whole) =>
    random() < 0.4 ? [1, 3].map((i) => new PlaneFracture(whole.points.toSpliced(i, 1))) : whole,
  );
  return [...pieces, polygon("0 0 0, 1 0 1, 1 1 1, 0 1 0"), polygon("1 0 0, 0 1 0, 0 1 1, 1 0 1")];
}

function roundedTo(decimals: number, { fractures, domain }: FractureNetwork3d): FractureNetwork3d {
  const rounded = (point: Point) => point.map((value) => Number(value.toFixed(decimals)));
  return createFractureNetwork(
    fractures.map(({ points }) => new PlaneFracture(points.map(rounded))),
    domain,
  );
}

function lineLength({ intersections }: FractureNetwork3d): number {
  return sum(intersections.map(({ length }) => length));
}

describe("random networks in 3D", () => {
  it.each(seeds(4))("stars cross as their triangles do, pair by pair (seed %d)", (seed) => {
    const stars = randomEllipses(randomNumbers(seed), 20, 0.6).map(starred);
    const { intersections } = createFractureNetwork(stars, Domain.box([-1, -1, -1], [2, 2, 2]));
    expect(intersections.length).toBeGreaterThan(10);
    const fans = stars.map(fanOf);
    for (let j = 0; j < stars.length; j++) {
      for (let i = 0; i < j; i++) {
        const lines = intersections.filter(({ fractures }) => fractures.join() === `${i},${j}`);
        const expected = sum(fans[i].flatMap((a) => fans[j].map((b) => crossingLength(a, b))));
        expect(sum(lines.map(({ length }) => length))).toBeCloseTo(expected, 9);
      }
    }
  });

  it("clips a star to the area that its triangles keep", () => {
    const random = randomNumbers(5);
    const onSphere = () => {
      const direction = [random() - 0.5, random() - 0.5, random() - 0.5];
      return moved([0.5, 0.5, 0.5], direction, 0.4 / Math.hypot(...direction));
    };
    let parted = 0;
    for (const star of randomEllipses(random, 100, 0.6).map(starred)) {
      const domain = Domain.polyhedron(Array.from({ length: 12 }, onSphere));
      const clip = (shape: PlaneFracture) =>
        createFractureNetwork([shape], domain, { tolerance: 0 }).fractures;
      const pieces = clip(star);
      const triangles = fanOf(star).flatMap((points) => clip(new PlaneFracture(points)));
      const [area, expected] = [pieces, triangles].map((list) =>
        sum(list.map((shape) => shape.area)),
      );
      expect(area).toBeCloseTo(expected, 9);
      expect(pieces.flatMap(({ points }) => points).every((p) => domain.contains(p, 1e-12))).toBe(
        true,
      );
      if (pieces.length > 1) parted++;
    }
    expect(parted).toBeGreaterThan(0);
  });

  it("a coarse tolerance leaves every vertex in the domain", () => {
    for (const seed of seeds(25)) {
      const { fractures } = inUnitCube(randomEllipses(randomNumbers(seed), 30, 0.3), {
        tolerance: 0.01,
      });
      const points = fractures.flatMap((fracture) => fracture.points);
      expect(points.filter((point) => !unitCube.contains(point, 1e-9))).toEqual([]);
    }
  });

  it.each(seeds(15))("rectangles meet as their cells on a grid do (seed %d)", async (seed) => {
    const network = inUnitCube(randomRectangles(randomNumbers(seed), 5));
    expectFaithful(await createMdg(network, { type: "cartesian", cellSize: 0.2 }), network);
  });

  it.each(seeds(10))(
    "the topology is the same moved, scaled, turned and relisted (seed %d)",
    (seed) => {
      const random = randomNumbers(seed);
      const fractures = [
        ...randomRectangles(random, 5),
        ...randomEllipses(random, 4, 0.5).map(starred),
      ];
      const expected = topologyOf(inUnitCube(fractures));
      for (const map of [
        ([x, y, z]: Point) => [x + 500000, y + 6700000, z],
        (point: Point) => point.map((value) => value * 1e-6),
        (point: Point) => point.map((value) => value * 1e6),
        turned,
      ]) {
        expect(topologyOf(mapped(fractures, map))).toEqual(expected);
      }
      const relisted = fractures.map(({ points }) => {
        return new PlaneFracture(orderings(points)[Math.floor(random() * 2 * points.length)]);
      });
      expect(topologyOf(inUnitCube(relisted))).toEqual(expected);
    },
  );

  it.each(seeds(25))("snapping undoes the rounding of a file (seed %d)", (seed) => {
    const exact = mapped(knotted(seed), turned);
    const snapped = roundedTo(7, exact);
    expect(topologyOf(snapped)).toEqual(topologyOf(exact));
    // The lines are still there when no gap is forgiven.
    const strict = createFractureNetwork(snapped.fractures, exact.domain, { tolerance: 0 });
    expect(lineLength(strict)).toBeCloseTo(lineLength(exact), 4);
  });
});
