import { expect, it } from "vitest";
import { Mesh } from "../../src/meshes/index.js";
import { CellQuadrature } from "../../src/verification/cell-quadrature.js";
import { Expression } from "../../src/verification/index.js";
import { shake, sum, unitGrid } from "../grids/meshes.js";

const GRIDS = ([2, 3] as const).flatMap((dim) =>
  [false, true].map((simplex) => ({ dim, simplex })),
);

async function integral(text: string, { dim, simplex }: (typeof GRIDS)[number], shaken: boolean) {
  const mdg = unitGrid({
    dim,
    simplex,
    cellsPerAxis: 4,
    fractures: [
      [
        [0.5, 0, 0],
        [0.5, 1, 1],
      ],
    ],
    warp: shaken ? shake(1, 0.04) : undefined,
  });
  const means = new CellQuadrature(mdg, mdg.rock).means(await Expression.parse(text), 0, "test");
  return sum(means.map((mean, cell) => mean * mdg.rock.cellVolumes[cell]));
}

it.each(GRIDS)("integrates quadratics exactly on %o", async (grid) => {
  const expected = 1 + 1 / 4 + (grid.dim === 3 ? 1 / 3 : 0);
  expect(await integral("3 * x^2 + x * y + z^2", grid, grid.simplex)).toBeCloseTo(expected, 12);
});

it.each(GRIDS)("integrates the root of the distance to a fracture closely on %o", async (grid) => {
  // The value at the centroid of each box is 1.1e-2 off.
  const error = (await integral("sqrt(abs(x - 0.5))", grid, false)) - Math.SQRT2 / 3;
  expect(Math.abs(error)).toBeLessThan(2e-4);
});

it("integrates the root of the distance to a fracture closely on prisms", async () => {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const points = [0, 0.5, 1].flatMap((z) => corners.map(([x, y]) => [x, y, z]));
  const bases = [
    [0, 1, 2],
    [0, 2, 3],
  ];
  const prisms = [0, 4].map((first, material) => ({
    type: "prism" as const,
    nodes: bases.map((base) => [first, first + 4].flatMap((up) => base.map((node) => node + up))),
    material,
  }));
  const mdg = Mesh.from(points, prisms).toGrid({ fractures: "interfaces" });
  const root = await Expression.parse("sqrt(abs(z - 0.5))");
  for (const mean of new CellQuadrature(mdg, mdg.rock).means(root, 0, "test"))
    expect(mean).toBeCloseTo(Math.SQRT2 / 3, 3);
});
