import {
  Domain,
  effectiveAperture,
  generateRoughFracture,
  layAperture,
  LineFracture,
  PlaneFracture,
  runStationaryModel,
  SinglePhaseFlow,
  type Fracture,
  type LaidAperture,
  type LayApertureOptions,
  type Meshing,
} from "fissura";
import { expect, test } from "vitest";
import { expectRelative, fieldOf, noise } from "./fields.js";

/** The cube of the hydraulic aperture of fractures that cross tight rock from west to east. */
async function simulated(
  size: number[],
  fractures: Fracture[],
  meshing: Meshing,
  laid: LaidAperture,
) {
  class Block extends SinglePhaseFlow {
    override domain() {
      return Domain.box(
        size.map(() => 0),
        size,
      );
    }
    override fractures() {
      return fractures;
    }
    override meshing() {
      return meshing;
    }
    override flowBoundary() {
      return { west: { pressure: 1 }, east: { pressure: 0 } };
    }
  }
  const model = new Block({
    fluid: { density: 1, viscosity: 1 },
    solid: { permeability: 1e-26 },
    fracture: { aperture: laid.aperture },
  });
  const { boundaryFlux } = await runStationaryModel(model);
  return (12 * boundaryFlux.east * size[0]) / (size.length === 3 ? size[1] : 1);
}

const level = (x: number, y: number, z: number) =>
  new PlaneFracture([
    [0, 0, z],
    [x, 0, z],
    [x, y, z],
    [0, y, z],
  ]);

test("on a matching grid a simulation has the effective aperture, contact included", async () => {
  const field = noise([12, 8], 1, 1, 0.15);
  const fractures = [level(1.2, 0.8, 0.1)];
  const options = { fractures, cellSize: 0.1, scale: "fitted", minAperture: 1e-6 } as const;
  const laid = await layAperture(field, options);
  const square = fieldOf(
    Array.from({ length: 8 }, (_, j) => [...field.values.subarray(12 * j, 12 * j + 12)]),
  );
  const exact = await effectiveAperture(square);
  const found = await simulated(
    [1.2, 0.8, 0.2],
    fractures,
    { type: "cartesian", cellSize: 0.1 },
    laid,
  );
  expectRelative(
    found,
    (await effectiveAperture(square.map((b) => Math.max(b, 1e-6)))).x ** 3,
    1e-9,
  );
  expectRelative(found, exact.x ** 3, 1e-5);
  expect(laid.raisedShare).toBe(exact.contactShare);
});

test("coarser grids keep the flow, exactly along the stated direction", async () => {
  const { aperture } = generateRoughFracture({
    method: "spectral",
    shape: [48, 48],
    spacing: 1 / 48,
    roughness: 2e-4,
    meanAperture: 2e-4,
  });
  const exact = (await effectiveAperture(aperture)).x ** 3;
  const fractures = [level(1, 1, 1)];
  const flowOn = async (cells: number, blocks: number, direction?: "x") => {
    const options = { fractures, cellSize: 1 / blocks, direction, minAperture: 1e-7 };
    const laid = await layAperture(aperture, options);
    const lines = Array.from({ length: cells + 1 }, (_, i) => i / cells);
    const meshing = { type: "tensor", x: lines, y: lines, z: [0, 1, 2] } as const;
    return { ratio: (await simulated([1, 1, 2], fractures, meshing, laid)) / exact, laid };
  };
  expectRelative((await flowOn(5, 5, "x")).ratio, 1, 1e-6);
  const { ratio, laid } = await flowOn(8, 8);
  expectRelative(ratio, laid.flowRatio.x, 1e-6);
  expectRelative(ratio, 1, 0.15);
  expectRelative((await flowOn(11, 10, "x")).ratio, 1, 0.1);
});

test("blocks of strips need a direction, and then have their exact apertures", async () => {
  const strips = fieldOf([
    [1, 9, 2, 20],
    [1, 9, 2, 20],
  ]);
  const options = { fractures: [level(4, 2, 0)], cellSize: 2 };
  await expect(layAperture(strips, options)).rejects.toThrow('Set "direction"');
  const { blocks, flowRatio } = await layAperture(strips, { ...options, direction: "x" });
  expectRelative(blocks.values[0], Math.cbrt(2 / (1 + 9 ** -3)));
  expectRelative(blocks.values[1], Math.cbrt(2 / (2 ** -3 + 20 ** -3)));
  expect(flowRatio.y).toBeLessThan(0.01);
});

test("a barrier that the blocks would lose is refused", async () => {
  const offset = fieldOf([
    [1, 1, 0, 0],
    [0, 0, 1, 1],
  ]);
  const options = { fractures: [level(4, 2, 0)], cellSize: 2, minAperture: 1e-3 };
  await expect(layAperture(offset, { ...options, direction: "x" })).rejects.toThrow(
    "smaller cells",
  );
});

test("a profile is exact on cells that cut its samples, and other fractures keep their own", async () => {
  const profile = noise([50, 1], 2, 1);
  const fractures = [
    new LineFracture(
      [
        [0, 1],
        [7, 1],
      ],
      { aperture: 2e-4 },
    ),
    new LineFracture(
      [
        [7, 2],
        [0, 2],
      ],
      { aperture: 1 },
    ),
  ];
  const laid = await layAperture(profile, { fractures, index: 1, cellSize: 1, scale: "fitted" });
  const found = await simulated([7, 3], fractures, { type: "cartesian", cellSize: 1 }, laid);
  expectRelative(found, (await effectiveAperture(profile)).x ** 3 + 2e-4 ** 3, 1e-9);
});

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
