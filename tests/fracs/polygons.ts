import { expect } from "vitest";
import { createFractureNetwork, EllipticFracture, PlaneFracture } from "../../src/fracs/index.js";
import type { FractureNetwork3d, NetworkOptions } from "../../src/fracs/index.js";
import { Domain, type Point } from "../../src/geometry/index.js";
import { validateGrid, type MixedDimensionalGrid } from "../../src/grids/index.js";
import { sum } from "./helpers.js";

export const unitCube = Domain.box([0, 0, 0], [1, 1, 1]);

/** Points from text such as "0 0 1, 1 0 1". */
export function pointsIn(text: string): Point[] {
  return text.split(",").map((point) => point.trim().split(/\s+/).map(Number));
}

export function polygon(text: string): PlaneFracture {
  return new PlaneFracture(pointsIn(text));
}

/** A rectangle along the axes from two opposite corners, which share one coordinate. */
export function rectangle(low: Point, high: Point): PlaneFracture {
  const [u, v] = [0, 1, 2].filter((axis) => low[axis] !== high[axis]);
  return new PlaneFracture([low, low.with(u, high[u]), high, low.with(v, high[v])]);
}

export function inUnitCube(fractures: PlaneFracture[], options?: NetworkOptions<PlaneFracture>) {
  return createFractureNetwork(fractures, unitCube, options);
}

/** Matches a point to some decimals. */
export function near(point: Point, digits = 9): unknown[] {
  return point.map((value): unknown => expect.closeTo(value, digits));
}

/** The vertices in every rotation and reversal of their list. */
export function orderings(points: readonly Point[]): Point[][] {
  return [points, points.toReversed()].flatMap((ring) =>
    ring.map((_, i) => [...ring.slice(i), ...ring.slice(0, i)]),
  );
}

/** Numbers from 0 to 1 by a seeded Lehmer generator. */
export function randomNumbers(seed: number): () => number {
  let state = (seed * 7919 + 104729) ** 2 % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Ellipses of any orientation, centred in the unit cube. */
export function randomEllipses(random: () => number, count: number, size: number): PlaneFracture[] {
  return Array.from({ length: count }, () => {
    const semiMajor = size * (0.5 + random());
    return new EllipticFracture({
      centre: [random(), random(), random()],
      semiMajor,
      semiMinor: semiMajor * (0.4 + 0.6 * random()),
      dip: Math.acos(random()),
      strike: 2 * Math.PI * random(),
      rotation: Math.PI * random(),
      vertexCount: 8,
    });
  });
}

/** A fracture with every other vertex drawn in, so that it is not convex. */
export function starred({ points, centre }: PlaneFracture): PlaneFracture {
  return new PlaneFracture(
    points.map((point, i) => (i % 2 ? point.map((v, a) => 0.3 * v + 0.7 * centre[a]) : point)),
  );
}

/** Rectangles on the faces of the unit cube's grid of `cells` a side; no two in one plane. */
export function randomRectangles(random: () => number, cells: number): PlaneFracture[] {
  const below = (count: number) => Math.floor(random() * count);
  const span = () => {
    const low = below(cells);
    return [low / cells, (low + 1 + below(cells - low)) / cells];
  };
  return [0, 1, 2].flatMap((axis) =>
    Array.from({ length: cells - 1 }, (_, i) => (i + 1) / cells).flatMap((level) => {
      const spans = [span(), span(), span()].with(axis, [level, level]);
      const [low, high] = [0, 1].map((end) => spans.map((ends) => ends[end]));
      return random() < 0.6 ? rectangle(low, high) : [];
    }),
  );
}

/** What must not depend on where a network lies or how its vertices are listed. */
export function topologyOf(network: FractureNetwork3d) {
  const sorted = (list: readonly { fractures: readonly number[] }[]) =>
    list.map(({ fractures }) => fractures.join()).sort();
  return {
    fractures: network.fractures.map(({ index }) => index),
    lines: sorted(network.intersections),
    points: sorted(network.intersectionPoints),
  };
}

/** Checks that a grid is valid, and has the network's volume, areas, lines and points. */
export function expectFaithful(mdg: MixedDimensionalGrid, network: FractureNetwork3d): void {
  const measure = (dim: number) => sum(mdg.grids.at(3 - dim)?.cellVolumes ?? []);
  expect(validateGrid(mdg)).toEqual([]);
  expect(measure(3)).toBeCloseTo(network.domain.volume, 9);
  expect(measure(2)).toBeCloseTo(sum(network.fractures.map(({ area }) => area)), 9);
  expect(measure(1)).toBeCloseTo(sum(network.intersections.map(({ length }) => length)), 9);
  expect(measure(0)).toBe(network.intersectionPoints.length);
}
