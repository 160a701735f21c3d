import fc from "fast-check";
import { LineFracture } from "../../src/fracs/index.js";
import { Domain, type Point } from "../../src/geometry/index.js";

/** Lines in about the unit square. */
export interface Scene {
  readonly outline: readonly Point[];
  readonly fractures: readonly (readonly Point[])[];
  readonly constraints: readonly (readonly Point[])[];
}

const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((n) => low + ((high - low) * n) / 2 ** 30);
const anywhere = fc.tuple(between(-0.1, 1.1), between(-0.1, 1.1));
const onCoarseGrid = fc
  .tuple(fc.integer({ min: -1, max: 11 }), fc.integer({ min: -1, max: 11 }))
  .map((point) => point.map((tenths) => tenths / 10));
/** From round-off to a cell size, with the default tolerance in the middle. */
const nudge = fc.tuple(between(-1, 1), between(-1, 1), between(-9, -1.5));
const nudged = ([x, y]: Point, [dx, dy, exponent]: readonly number[]) => [
  x + dx * 10 ** exponent,
  y + dy * 10 ** exponent,
];
const polyline = (point: fc.Arbitrary<Point>) =>
  fc.uniqueArray(point, { minLength: 2, maxLength: 4, selector: String });

/** Near copies of a line, lines that almost end on it, and a fan that almost shares a point. */
const tangle = fc
  .tuple(
    fc.uniqueArray(fc.oneof(anywhere, onCoarseGrid), {
      minLength: 2,
      maxLength: 2,
      selector: String,
    }),
    fc.array(fc.tuple(fc.nat(3), between(0, 1), between(0, 1), anywhere, nudge, nudge), {
      maxLength: 6,
    }),
  )
  .map(([[a, b], relatives]) => {
    const along = (t: number) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    const others = relatives.map(([kind, s, t, far, first, second]) => {
      if (kind === 0) return [nudged(along(s), first), nudged(along(t), second)];
      if (kind === 1) return [nudged(along(s), first), far];
      if (kind === 2) return [nudged(a, first), nudged(b, second)];
      return [
        far,
        nudged(
          along(0.5).map((middle, axis) => 2 * middle - far[axis]),
          first,
        ),
      ];
    });
    return [[a, b], ...others];
  });

const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
export const notched = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0.7, 1],
  [0.7, 0.4],
  [0.3, 0.4],
  [0.3, 1],
  [0, 1],
];
const star = fc.array(between(0.05, 0.6), { minLength: 3, maxLength: 12 }).map((radii) =>
  radii.map((radius, i) => {
    const angle = (2 * Math.PI * i) / radii.length;
    return [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)];
  }),
);

const scenesOf = (lines: fc.Arbitrary<Point[][]>): fc.Arbitrary<Scene> =>
  fc.record({
    outline: fc.oneof(fc.constant(square), fc.constant(notched), star),
    fractures: lines,
    constraints: fc.array(polyline(onCoarseGrid), { maxLength: 2 }),
  });

/** Polylines in general position. */
export const plainScenes = scenesOf(fc.array(polyline(anywhere), { maxLength: 8 }));
/** Round coordinates, so that many lines overlap, share points or follow the boundary. */
export const alignedScenes = scenesOf(fc.array(polyline(onCoarseGrid), { maxLength: 8 }));
/** Near misses and tiny angles at every scale. */
export const tangledScenes = scenesOf(fc.array(tangle, { maxLength: 3 }).map((all) => all.flat()));

/** The scene's objects, with every point scaled and then moved. */
export function build(scene: Scene, scale = 1, shift: Point = [0, 0]) {
  const place = (points: readonly Point[]) =>
    points.map((point) => point.map((value, axis) => scale * value + shift[axis]));
  return {
    domain: Domain.polygon(place(scene.outline)),
    fractures: scene.fractures.map((points) => new LineFracture(place(points))),
    constraints: scene.constraints.map((points) => new LineFracture(place(points))),
  };
}
