import { expect, it } from "vitest";
import { LineFracture, type FractureOptions } from "../../src/fracs/index.js";
import { line } from "./helpers.js";

it("has a centre, length, normal and coordinates along it", () => {
  const fracture = line(1, 1, 4, 5);
  expect(fracture).toMatchObject({ length: 5, centre: [2.5, 3], normal: [-0.8, 0.6], index: -1 });
  expect(fracture.localCoordinates()).toEqual([[0], [5]]);
});

it("treats a polyline as one fracture", () => {
  const bent = line(0, 0, 3, 0, 3, 0, 3, 1);
  expect([...bent]).toEqual([
    [0, 0],
    [3, 0],
    [3, 1],
  ]);
  expect([...bent.segments()]).toEqual([
    [
      [0, 0],
      [3, 0],
    ],
    [
      [3, 0],
      [3, 1],
    ],
  ]);
  expect(bent.centre).toEqual([1.875, 0.125]);
  expect(bent.localCoordinates()).toEqual([[0], [3], [4]]);
  expect(line(0, 0, 1, 0, 1, 1, 0, 0).normal).toEqual([0, 1]);
});

it("has any number of tags, and -1 for none", () => {
  const tagged = line(0, 0, 1, 1).copy({ tags: [7, -1, 3] });
  expect([0, 1, 2, 3].map((position) => tagged.tag(position))).toEqual([7, -1, 3, -1]);
  expect(line(0, 0, 1, 1).tag()).toBe(-1);
});

it("recognizes its vertices at any scale", () => {
  const tiny = line(0, 0, 1e-9, 0);
  expect(tiny.isVertex([1e-9, 1e-20])).toBe(true);
  expect(tiny.isVertex([5e-10, 0])).toBe(false);
  expect(tiny.isVertex([5e-10, 0], 1e-9)).toBe(true);
});

it("keeps its original points, tags and name when sorted or copied", () => {
  const points = [
    [2, 0],
    [0, 1],
    [1, 3],
  ];
  const sorted = new LineFracture(points, { tags: [4], name: "fault", index: 2 }).sortPoints();
  expect(sorted.points).toEqual(points.toReversed());
  expect(sorted.sortPoints().points).toEqual(sorted.points);
  expect(sorted.copy()).toMatchObject({
    originalPoints: points,
    tags: [4],
    name: "fault",
    index: 2,
  });
});

it("shares no array with the caller", () => {
  const [points, tags] = [
    [
      [0, 0],
      [1, 1],
    ],
    [1],
  ];
  const fracture = new LineFracture(points, { tags });
  points[1][0] = tags[0] = 9;
  expect(fracture).toMatchObject({
    points: [
      [0, 0],
      [1, 1],
    ],
    tags: [1],
  });
});

it("refuses bad vertices and options, naming the fracture", () => {
  const named = (points: number[][]) => () => new LineFracture(points, { name: "FID 12, line 13" });
  expect(named([[1, 1]])).toThrow(/length of .*FID 12, line 13.* is zero/);
  expect(named([])).toThrow(/two or more different vertices/);
  expect(
    named([
      [0, 0],
      [NaN, 1],
    ]),
  ).toThrow(/Vertex 1 of .*FID 12.* not \(NaN, 1\)/);
  expect(
    named([
      [0, 0, 0],
      [1, 1, 1],
    ]),
  ).toThrow(/must be 2 finite numbers/);
  expect(() => line(0, 0, 1, 1).copy({ tags: [0.5] })).toThrow(/list of integers/);
  expect(() => line(0, 0, 1, 1).copy({ tag: [1] } as FractureOptions)).toThrow(/mean "tags"/);
});
