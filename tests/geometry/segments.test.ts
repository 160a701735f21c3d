import fc from "fast-check";
import { expect, it } from "vitest";
import {
  crossingPoint,
  distanceToSegment,
  inCircle,
  orientation,
  SegmentIndex,
  type Segment,
} from "../../src/geometry/index.js";

it("counts counterclockwise and inside as positive, with y up", () => {
  expect(orientation(0, 0, 2, 0, 0, 3)).toBe(6);
  expect(inCircle(1, 0, 0, 1, -1, 0, 0, 0)).toBeGreaterThan(0);
  expect(inCircle(1, 0, 0, 1, -1, 0, 0, -2)).toBeLessThan(0);
});

it("gives the exact side of a point that is one bit off a line", () => {
  expect(orientation(12, 12, 24, 24, 0.5, 0.5 + 2 ** -53)).toBeGreaterThan(0);
  expect(orientation(12, 12, 24, 24, 0.5 + 2 ** -53, 0.5)).toBeLessThan(0);
});

it("finds crossings, but not touches or overlaps", () => {
  const diagonal: Segment = [
    [0, 0],
    [3, 3],
  ];
  expect(
    crossingPoint(diagonal, [
      [0, 2],
      [2, 0],
    ]),
  ).toEqual([1, 1]);
  expect(
    crossingPoint(diagonal, [
      [0, 0.1],
      [2, 0.1],
    ])?.[1],
  ).toBe(0.1);
  expect(
    crossingPoint(diagonal, [
      [0, 2],
      [1, 1],
    ]),
  ).toBeUndefined();
  expect(
    crossingPoint(diagonal, [
      [1, 1],
      [5, 5],
    ]),
  ).toBeUndefined();
});

it("measures to the nearest point of a segment", () => {
  const segment: Segment = [
    [0, 0],
    [4, 0],
  ];
  expect(
    [
      [1, -2],
      [7, 4],
      [-3, -4],
    ].map((p) => distanceToSegment(segment, p)),
  ).toEqual([2, 5, 5]);
});

it("indexes segments so that none near a point is missed", () => {
  const point = fc.tuple(fc.nat(100), fc.nat(100));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(point, point), { maxLength: 60, size: "max" }),
      point,
      (segments, place) => {
        const close = [...segments.keys()].filter(
          (i) => distanceToSegment(segments[i], place) <= 9,
        );
        expect(new SegmentIndex(segments).near(place, place, 9)).toEqual(
          expect.arrayContaining(close),
        );
      },
    ),
    { seed: 1 },
  );
});
