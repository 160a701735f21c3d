import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  areaVector,
  Domain,
  heightAbove,
  moved,
  planeOf,
  visitNearPairs,
  type Point,
} from "../../src/geometry/index.js";
import { near, pointsIn, randomNumbers, unitCube } from "../fracs/polygons.js";

/** Sides that close up, with no vertex outside any of them, are the hull. */
function expectHull({ faces }: Domain, points: readonly Point[]): void {
  expect(faces.map(areaVector).reduce((a, b) => moved(a, b, 1))).toEqual(near([0, 0, 0]));
  const heights = faces.flatMap((face) => points.map((point) => heightAbove(planeOf(face), point)));
  expect(Math.max(...heights)).toBeLessThan(1e-9);
}

describe("Domain.polyhedron", () => {
  it("gives a box six sides that face outwards", () => {
    expect(unitCube.faces).toHaveLength(6);
    expectHull(unitCube, unitCube.vertices);
    expect(Domain.polyhedron([...unitCube.vertices, [0.5, 0, 0], [1, 1, 1]])).toEqual(unitCube);
  });

  it("keeps the sides of a prism whole, in any order of its vertices", () => {
    const prism = [0, 2].flatMap((z) =>
      [0, 1, 2, 3, 4, 5].map((i) => [
        Math.cos((i * Math.PI) / 3) + z / 7,
        Math.sin((i * Math.PI) / 3),
        z,
      ]),
    );
    fc.assert(
      fc.property(fc.shuffledSubarray(prism, { minLength: 12 }), (points) => {
        const domain = Domain.polyhedron(points);
        expect(domain.faces.map((face) => face.length).sort()).toEqual([4, 4, 4, 4, 4, 4, 6, 6]);
        expect(domain.volume).toBeCloseTo(3 * Math.sqrt(3), 12);
      }),
      { seed: 3, numRuns: 30 },
    );
  });

  it("wraps points on a sphere, and the rounded corners of a turned cube", () => {
    const random = randomNumbers(1);
    for (let count = 4; count < 30; count++) {
      const points = Array.from({ length: count }, () => {
        const direction = [random() - 0.5, random() - 0.5, random() - 0.5];
        return direction.map((value) => value / Math.hypot(...direction));
      });
      expect(Domain.polyhedron(points).faces).toHaveLength(2 * count - 4);
      expectHull(Domain.polyhedron(points), points);
    }
    for (let digits = 2; digits <= 16; digits++) {
      for (let trial = 0; trial < 10; trial++) {
        const [a, b] = [6 * random(), 6 * random()];
        const corners = unitCube.vertices.map(([x, y, z]) => {
          const [u, v] = [x * Math.cos(a) - y * Math.sin(a), x * Math.sin(a) + y * Math.cos(a)];
          const point = [u, v * Math.cos(b) - z * Math.sin(b), v * Math.sin(b) + z * Math.cos(b)];
          return point.map((value) => Number((value + 0.123456789012345).toFixed(digits)));
        });
        expectHull(Domain.polyhedron(corners), corners);
      }
    }
  });

  it("contains points by their true distance", () => {
    const corner = Domain.polyhedron(pointsIn("0 0 0, 1 0 0, 0 1 0, 0 0 1"));
    expect(corner.contains([0.2, 0.3, 0.5])).toBe(true);
    expect(corner.contains([0.5, 0.5, 0.5], 0.28)).toBe(false);
    expect(corner.contains([0.5, 0.5, 0.5], 0.29)).toBe(true);
    expect(corner.contains([1, 1, 0], 0.7)).toBe(false);
  });

  it.each([
    ["0 0 0, 1 0 0, 0 1 0", /4 or more/],
    ["0 0 0, 1 0 1, 0 1 0, 1 1 1", /one plane/],
    ["0 0 0, 1 1 1, 2 2 2, 3 3 3", /one plane/],
    ["0 0 0, 0 0 0, 0 0 0, 0 0 0", /one plane/],
    ["0 0 0, 4 0 0, 0 4 0, 0 0 4, 1 1 1", /must be convex.*\(1, 1, 1\)/],
    ["0 0 0, 4 0 0, 1 1 0, 0 4 0, 0 0 1, 4 0 1, 1 1 1, 0 4 1", /must be convex/],
    ["0 0, 1 0, 0 1, 1 1", /3 finite numbers/],
  ])("refuses %s", (text, message) => {
    expect(() => Domain.polyhedron(pointsIn(text))).toThrow(message);
  });
});

it("visitNearPairs finds the pairs that comparing all boxes does", () => {
  const random = randomNumbers(2);
  const boxes = Array.from({ length: 200 }, () => {
    const low = [random(), 3 * random(), random()];
    return [low, low.map((value) => value + 0.3 * random())];
  });
  const expected = boxes.flatMap(([lowA, highA], i) =>
    boxes.flatMap(([lowB, highB], j) => {
      const isNear = [0, 1, 2].every(
        (a) => lowA[a] <= highB[a] + 0.01 && lowB[a] <= highA[a] + 0.01,
      );
      return i < j && isNear ? [[i, j]] : [];
    }),
  );
  const found: number[][] = [];
  visitNearPairs(boxes, 0.01, (i, j) => found.push([i, j]));
  expect(found).toEqual(expected);
  expect(found.length).toBeGreaterThan(50);
});
