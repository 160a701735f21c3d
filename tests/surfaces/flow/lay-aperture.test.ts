import {
  effectiveAperture,
  layAperture,
  LineFracture,
  PlaneFracture,
  type LayApertureOptions,
} from "fissura";
import { expect, test } from "vitest";
import { expectRelative, fieldOf, level } from "./fields.js";

const six = fieldOf([
  [1, 2, 3],
  [4, 5, 6],
]);

test("the axes follow the first side, or xAxis, on a tilted plane at map coordinates", async () => {
  const at = (u: number, v: number) => [500000 + 0.6 * u, 6700000 + 0.8 * u, v];
  const fractures = [new PlaneFracture([at(0, 0), at(3, 0), at(3, 2), at(0, 2)])];
  const laid = await layAperture(six, { fractures, cellSize: 1 });
  expect([at(0.5, 0.5), at(2.5, 0.5), at(1.5, 1.5)].map((p) => laid.aperture(p, 0))).toEqual([
    1, 3, 5,
  ]);
  const upright = await layAperture(six, {
    fractures,
    cellSize: [2 / 3, 1.5],
    xAxis: [0, 0, 5],
    scale: "fitted",
  });
  expect([at(2.9, 0.1), at(2.9, 1.9), at(0.1, 0.1)].map((p) => upright.aperture(p, 0))).toEqual([
    1, 3, 4,
  ]);
  expect(() => laid.aperture(at(9, 0), 0)).toThrow("away from where");
});

test("tiles are mirror images about the origin, and many conduct as one", async () => {
  const options = { fractures: [level(7, 1, 0)], cellSize: 1, scale: "tiled" } as const;
  const moved = await layAperture(six, { ...options, origin: [2, -1, 0] });
  expect([...moved.blocks.values]).toEqual([5, 4, 4, 5, 6, 6, 5]);
  const { x, y } = await effectiveAperture(six);
  const fine = await layAperture(six, { ...options, fractures: [level(9, 8, 0)] });
  expectRelative((await effectiveAperture(fine.blocks)).x, x, 0.03);
  const vast = await layAperture(six, {
    ...options,
    fractures: [level(6e5, 6e5, 0)],
    cellSize: 6e3,
    direction: "y",
  });
  expectRelative(vast.aperture([1e5, 2e5, 0], 0), y);
});

test("a row follows a polyline, and laid fields chain", async () => {
  const fractures = [
    new LineFracture([
      [0, 0],
      [1, 0],
      [1, 1],
    ]),
    new LineFracture([
      [5, 0],
      [8, 0],
    ]),
  ];
  const first = await layAperture(six, { fractures, index: 0, cellSize: 1, row: 1 });
  const { aperture } = await layAperture(six, {
    fractures,
    index: 1,
    cellSize: 1,
    row: 0,
    others: first.aperture,
  });
  expect([aperture([0.5, 0], 0), aperture([1, 0.5], 0), aperture([7.5, 0], 1)]).toEqual([4, 5, 3]);
  expect(() => first.aperture([6, 0], 1)).toThrow("Fracture 1 has no aperture");
});

test("a model with another list of fractures is refused, though it never asks for the field", async () => {
  const upright = new PlaneFracture([
    [1, 0, -1],
    [1, 2, -1],
    [1, 2, 1],
    [1, 0, 1],
  ]);
  const fractures = [level(3, 2, 5), upright, level(3, 2, 0)];
  const { aperture } = await layAperture(six, { fractures, index: 2, cellSize: 1, others: 7 });
  for (const index of [0, 3]) {
    expect(() => aperture([0.5, 0.5, 0], index)).toThrow("where the field of fracture 2 was laid");
  }
  expect([aperture([0.5, 0.5, 5], 0), aperture([1, 0.5, 0], 1)]).toEqual([7, 7]);
});

test.each<[Partial<Record<keyof LayApertureOptions | "cellsize", unknown>>, string]>([
  [{ fractures: [level(4, 2, 0)] }, "3 m long in x, but fracture 0 reaches from 0 to 4 m"],
  [{ origin: [0, 1, 0] }, "reaches from -1 to 1 m"],
  [{ origin: [0, 0, 0], scale: "fitted" }, 'Leave out "origin"'],
  [{ fractures: [level(3, 2, 0), level(3, 2, 1)] }, '"index" must choose'],
  [
    {
      fractures: [
        new LineFracture([
          [0, 0],
          [1, 0],
        ]),
      ],
    },
    '"row" must choose',
  ],
  [
    {
      fractures: [
        [
          [0, 0],
          [1, 0],
        ],
      ],
    },
    '"fractures" must list',
  ],
  [{ xAxis: [0, 0, 1] }, "does not lead along"],
  [{ cellSize: undefined }, '"cellSize" must be'],
  [{ cellSize: 1e-9 }, "more than 4,000,000 blocks"],
  [{ cellsize: 1 }, 'Did you mean "cellSize"'],
  [{ scale: "tile" }, 'Did you mean "tiled"'],
  [{ minAperture: undefined }, 'Set "minAperture"'],
])("%j is refused", async (change, message) => {
  const options = { fractures: [level(3, 2, 0)], cellSize: 1, minAperture: 0.1, ...change };
  await expect(
    layAperture(
      six.map((b) => b - 1),
      options as never,
    ),
  ).rejects.toThrow(message);
});
