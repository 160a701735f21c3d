import {
  Domain,
  effectiveAperture,
  generateRoughFracture,
  layAperture,
  LineFracture,
  runStationaryModel,
  SinglePhaseFlow,
  type Fracture,
  type LaidAperture,
  type Meshing,
} from "fissura";
import { expect, test } from "vitest";
import { expectRelative, fieldOf, level, noise } from "./fields.js";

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
