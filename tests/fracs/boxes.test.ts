import { describe, expect, it } from "vitest";
import { createFractureNetwork, createMdg, type Meshing } from "../../src/fracs/index.js";
import { Domain } from "../../src/geometry/index.js";
import { validateGrid, type MixedDimensionalGrid } from "../../src/grids/index.js";
import { inUnitSquare, sum } from "./helpers.js";
import { expectFaithful, inUnitCube, pointsIn, polygon, rectangle } from "./polygons.js";

const quarters = { type: "cartesian", cellSize: 0.25 } as const;
const snapping = { ...quarters, snap: true };
const cellCounts = ({ grids }: MixedDimensionalGrid) => grids.map(({ cellCount }) => cellCount);
const midplanes = [0, 1, 2].map((axis) =>
  rectangle([0, 0, 0].with(axis, 0.5), [1, 1, 1].with(axis, 0.5)),
);

describe("Cartesian and tensor grids in 3D", () => {
  it("has cells for rock, fractures, lines and points", async () => {
    const mdg = await createMdg(inUnitCube(midplanes), quarters);
    expect([cellCounts(mdg), mdg.notices]).toEqual([[64, 48, 12, 1], []]);
  });

  it("takes uneven grid lines, in a box off the origin", async () => {
    const box = Domain.box([500000, 6700000, -3], [500001, 6700001, -2]);
    const network = createFractureNetwork(
      [rectangle([500000.1, 6700000, -2.3], [500002, 6700000.7, -2.3])],
      box,
    );
    const mdg = await createMdg(network, {
      type: "tensor",
      x: [500000, 500000.1, 500000.3, 500001],
      y: [6700000, 6700000.7, 6700001],
      z: [-3, -2.3, -2],
    });
    expect(cellCounts(mdg)).toEqual([12, 2]);
    expect(sum(mdg.grids[1].cellVolumes)).toBeCloseTo(0.63, 8);
  });

  it("follows a polygon that is not convex, with a vertex between nodes", async () => {
    const ell = polygon("0 0 .5, .6 0 .5, 1 0 .5, 1 .25 .5, .25 .25 .5, .25 1 .5, 0 1 .5");
    const network = inUnitCube([ell, midplanes[0]]);
    const mdg = await createMdg(network, quarters);
    expect(cellCounts(mdg)).toEqual([64, 23, 1]);
    expectFaithful(mdg, network);
  });

  it("couples one line to a polygon that ends on two others", async () => {
    const shapes = [
      midplanes[0],
      rectangle([0, 0, 0.5], [0.5, 1, 0.5]),
      rectangle([0.5, 0, 0.5], [1, 1, 0.5]),
    ];
    const network = inUnitCube(shapes);
    const mdg = await createMdg(network, quarters);
    expect(mdg.subdomains(1)).toHaveLength(1);
    expect(mdg.interfaces[1].cellCount).toBe(4 * 4);
    expectFaithful(mdg, network);
  });

  it("makes no cells of crossing constraints", async () => {
    expect(
      cellCounts(await createMdg(inUnitCube([], { constraints: midplanes }), quarters)),
    ).toEqual([64]);
  });

  it.each([
    "0 0 .4, 1 0 .4, 1 1 .4, 0 1 .4",
    "0 0 .5, .6 0 .5, .6 1 .5, 0 1 .5",
    "0 0 .5, .25 0 .5, 0 .25 .5",
    "0 0 0, 1 0 1, 1 1 1, 0 1 0",
    ".3 .3 .5, .35 .3 .5, .3 .35 .5",
  ])("refuses %s by name, or reports its snap", async (text) => {
    const network = inUnitCube([polygon(text).copy({ name: "F" })]);
    await expect(createMdg(network, quarters)).rejects.toThrow(
      /Fracture 0 \[F\] does not run along.*"snap"/,
    );
    const mdg = await createMdg(network, snapping);
    expect(mdg.notices).toEqual([
      expect.stringMatching(/\[F\] was snapped to the grid lines by up to 0\.\d/),
    ]);
    expect(validateGrid(mdg)).toEqual([]);
  });

  it.each([
    "0 0 0, 1 0 1, 1 1 1, 0 1 0",
    "1 0 0, 0 0 1, 0 1 1, 1 1 0",
    "3 -1.5 0, 0 3 -1.5, -1.5 0 3",
    "-1 -1 .1, 3 -1 .9, -1 3 .6",
  ])("snaps %s to a staircase without holes", async (text) => {
    const { fractures } = await createMdg(inUnitCube([polygon(text)]), {
      ...snapping,
      cellSize: 0.2,
    });
    // An edge of a surface without holes has two faces, unless it lies in the boundary.
    const edgeCount = new Map<string, number>();
    for (let cell = 0; fractures && cell < fractures.cellCount; cell++) {
      const centre = fractures.cellCentre(cell).map((value) => Math.round(10 * value));
      for (const axis of [0, 1, 2].filter((a) => centre[a] % 2 === 1)) {
        for (const edge of [-1, 1].map((step) => centre.with(axis, centre[axis] + step))) {
          if (edge.every((v) => v % 10 > 0))
            edgeCount.set(edge.join(), (edgeCount.get(edge.join()) ?? 0) + 1);
        }
      }
    }
    expect(new Set(edgeCount.values())).toEqual(new Set([2]));
  });

  it("says what snapping merges, leaves out and joins", async () => {
    const network = inUnitCube([
      midplanes[2],
      rectangle([0, 0, 0.55], [0.5, 0.5, 0.55]),
      rectangle([0, 0, 0.95], [0.5, 0.5, 0.95]),
      rectangle([0.75, 0, 0], [0.75, 1, 0.45]),
    ]);
    const { notices } = await createMdg(network, snapping);
    expect(notices).toEqual(
      [
        /^Fracture 1 .*dropped. What fell on fracture 0/,
        /^Fracture 2 .*dropped. What fell in the domain's boundary/,
        /^Fracture 3 .*by up to 0.05 m; its area went from 0.45 m² to 0.5 m²/,
        /joined fracture 0 .* and fracture 3/,
      ].map((pattern): unknown => expect.stringMatching(pattern)),
    );
  });

  it("refuses grid lines that do not suit the domain", async () => {
    const flat: Meshing = { type: "tensor", x: [0, 1], y: [0, 1] };
    await expect(createMdg(inUnitCube([]), flat)).rejects.toThrow(/"z" of the tensor meshing/);
    await expect(createMdg(inUnitSquare([]), { ...flat, z: [0, 1] })).rejects.toThrow(
      /domain is 2D/,
    );
    await expect(createMdg(inUnitCube([]), { ...quarters, cellSize: 1e-4 })).rejects.toThrow(
      /memory/,
    );
    const corner = Domain.polyhedron(pointsIn("0 0 0, 1 0 0, 0 1 0, 0 0 1"));
    await expect(createMdg(createFractureNetwork([], corner), quarters)).rejects.toThrow(
      /needs a box/,
    );
  });
});
