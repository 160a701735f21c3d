import { describe, expect, it } from "vitest";
import { Domain } from "../../src/geometry/index.js";
import { InputError } from "../../src/support/index.js";

const ell = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];

describe("Domain.box", () => {
  it("has the dimension, extent and volume of its corners", () => {
    expect(Domain.box([-1, 2], [3, 4])).toMatchObject({
      dim: 2,
      min: [-1, 2],
      max: [3, 4],
      volume: 8,
    });
    expect(Domain.box([0, 0, 1], [2, 3, 5])).toMatchObject({ dim: 3, volume: 24, isBox: true });
  });

  it("contains its boundary, and points within a tolerance", () => {
    const box = Domain.box([0, 0, 0], [1, 1, 1]);
    expect(box.contains([1, 0, 0.5])).toBe(true);
    expect(box.contains([0.5, 0.5, 1.01])).toBe(false);
    expect(box.contains([0.5, 0.5, 1.01], 0.02)).toBe(true);
    expect(() => box.contains([0.5, 0.5])).toThrow(/must be 3 finite numbers/);
  });

  it.each([
    [[0, 0], [1, 0], /must exceed its min \(0, 0\) along y/],
    [[2, 0], [1, 1], /along x/],
    [[0, 0], [1, 1, 1], /max must be 2 finite numbers/],
    [[0], [1], /min must be 2 or 3 finite numbers/],
    [[0, NaN], [1, 1], /not \(0, NaN\)/],
  ])("refuses %j to %j", (min, max, message) => {
    expect(() => Domain.box(min, max)).toThrow(message);
  });
});

describe("Domain.polygon", () => {
  it("accepts either orientation and a repeated first vertex, and leaves its input alone", () => {
    const clockwise = [...ell, ell[0]].toReversed();
    const copy = structuredClone(clockwise);
    for (const points of [ell, clockwise]) {
      expect(Domain.polygon(points)).toMatchObject({
        volume: 3,
        min: [0, 0],
        max: [2, 2],
        isBox: false,
      });
      expect(Domain.polygon(points).vertices).toHaveLength(6);
    }
    expect(clockwise).toEqual(copy);
  });

  it("knows a notch from the inside", () => {
    const domain = Domain.polygon(ell);
    const inside = [
      [0.5, 1],
      [1.5, 0.5],
      [1, 1],
      [1.5, 1],
      [0, 2],
    ];
    expect(inside.filter((point) => !domain.contains(point))).toEqual([]);
    expect(
      [
        [1.5, 1.5],
        [1.5, 2],
        [-1, 1],
      ].filter((point) => domain.contains(point)),
    ).toEqual([]);
    expect(domain.contains([1.5, 1.01], 0.02)).toBe(true);
  });

  it("keeps its area in map coordinates", () => {
    expect(Domain.polygon(ell.map(([x, y]) => [x + 500000.1, y + 6700000.1])).volume).toBeCloseTo(
      3,
      8,
    );
  });

  it("recognizes a rectangle as a box", () => {
    expect(
      Domain.polygon([
        [0, 0],
        [1, 0],
        [2, 0],
        [2, 1],
        [0, 1],
      ]).isBox,
    ).toBe(true);
    expect(
      Domain.polygon([
        [0, 0],
        [2, 0],
        [2, 1],
      ]).isBox,
    ).toBe(false);
  });

  it.each([
    [
      "crosses itself",
      [
        [0, 0],
        [2, 2],
        [2, 0],
        [0, 2],
      ],
      /itself at \(1, 1\)/,
    ],
    [
      "touches itself",
      [
        [0, 0],
        [2, 0],
        [2, 2],
        [1, 0],
        [0, 2],
      ],
      /itself at \(1, 0\)/,
    ],
    [
      "is flat",
      [
        [0, 0],
        [1, 1],
        [2, 2],
      ],
      /itself/,
    ],
    [
      "has two vertices",
      [
        [0, 0],
        [1, 1],
        [0, 0],
      ],
      /3 or more/,
    ],
  ])("refuses a polygon that %s", (_, points, message) => {
    expect(() => Domain.polygon(points)).toThrow(InputError);
    expect(() => Domain.polygon(points)).toThrow(message);
  });
});
