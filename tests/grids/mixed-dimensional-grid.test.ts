import { describe, expect, test } from "vitest";
import {
  cellsAlongLine,
  IndexLists,
  MixedDimensionalGrid,
  validateGrid,
} from "../../src/grids/index.js";
import { range, shake, sum, unitGrid, unitMesh, type UnitMesh } from "./meshes.js";

const counts = (mdg: MixedDimensionalGrid) => mdg.grids.map(({ cellCount }) => cellCount);
const square = (fractures: UnitMesh["fractures"]) =>
  ({ dim: 2, cellsPerAxis: 4, fractures }) as const;

describe("splitting", () => {
  test("a fracture doubles its faces and inner nodes, and leaves its tips whole", () => {
    const mdg = unitGrid(
      square([
        [
          [0.25, 0.5],
          [0.75, 0.5],
        ],
      ]),
    );
    expect([mdg.rock.faceCount, mdg.rock.nodeCount]).toEqual([40 + 2, 25 + 1]);
    expect([...mdg.interfaces[0].lowerCells]).toEqual([0, 0, 1, 1]);
    expect(validateGrid(mdg)).toEqual([]);
  });

  test.each([
    [
      "X",
      [
        [0.5, 0.25],
        [0.5, 0.75],
      ],
      4,
      25 + 3,
    ],
    [
      "T",
      [
        [0.5, 0.5],
        [0.5, 0.75],
      ],
      3,
      25 + 2,
    ],
    [
      "L",
      [
        [0.75, 0.5],
        [0.75, 0.75],
      ],
      2,
      25 + 2,
    ],
  ])(
    "an %s junction is one point, and each fracture stays one subdomain",
    (_, [from, to], branches, nodes) => {
      const mdg = unitGrid(
        square([
          [
            [0.25, 0.5],
            [0.75, 0.5],
          ],
          [from, to],
        ]),
      );
      expect(mdg.subdomains().map(({ dim, fractureIndex }) => [dim, fractureIndex])).toEqual([
        [2, -1],
        [1, 0],
        [1, 1],
        [0, -1],
      ]);
      expect(mdg.interfaces[1].cellCount).toBe(branches);
      expect(mdg.rock.nodeCount).toBe(nodes);
      expect(validateGrid(mdg)).toEqual([]);
    },
  );

  test("a fracture's end is on the boundary only if it reaches it", () => {
    const grid = unitGrid(
      square([
        [
          [0, 0.5],
          [0.5, 0.5],
        ],
      ]),
    ).grids[1];
    const ends = range(grid.faceCount).filter((face) => grid.isOnDomainBoundary(face));
    expect(ends.map((face) => grid.faceCentre(face))).toEqual([[0, 0.5]]);
  });

  test.each([false, true])(
    "three crossing planes give three lines and a point (simplex: %s)",
    (simplex) => {
      const planes = range(3).map((a): [number[], number[]] => [
        [0, 0, 0].with(a, 0.5),
        [1, 1, 1].with(a, 0.5),
      ]);
      const mdg = unitGrid({
        dim: 3,
        cellsPerAxis: 4,
        simplex,
        fractures: planes,
        warp: simplex ? shake(1, 0.05) : undefined,
      });
      expect(counts(mdg)).toEqual(simplex ? [384, 96, 12, 1] : [64, 48, 12, 1]);
      expect(range(4).map((dim) => mdg.subdomains(dim).length)).toEqual([1, 3, 3, 1]);
      [1, 3, 3, 1].forEach((size, i) =>
        expect(sum(mdg.grids[i].cellVolumes)).toBeCloseTo(size, 12),
      );
      expect(mdg.interfaces.map(({ cellCount }) => cellCount).slice(1)).toEqual([48, 6]);
      expect(validateGrid(mdg)).toEqual([]);
    },
  );
});

describe("geometry", () => {
  test("a trapezoid has its centroid, whichever way round and however far from the origin", () => {
    for (const [order, shift] of [
      [[0, 1, 2, 3], 0],
      [[3, 2, 1, 0], 6.7e6],
    ] as const) {
      const nodes = Float64Array.from([0, 0, 0, 4, 0, 0, 1, 3, 0, 0, 3, 0], (x, i) =>
        i % 3 < 2 ? x + shift : 0,
      );
      const { rock } = MixedDimensionalGrid.fromMesh({
        ...unitMesh(square([])),
        nodes,
        cells: IndexLists.from([order]),
      });
      expect(rock.cellVolumes[0]).toBe(7.5);
      expect(rock.cellCentre(0)[0] - shift).toBeCloseTo(1.4, 8);
      expect(rock.cellCentre(0)[1] - shift).toBeCloseTo(1.2, 8);
    }
  });

  test.each([2, 3] as const)("centroids reproduce the first moment of the domain in %iD", (dim) => {
    const { rock } = unitGrid({ dim, cellsPerAxis: 4, simplex: true, warp: shake(dim, 0.05) });
    expect(
      sum(rock.cellVolumes.map((volume, cell) => volume * rock.cellCentre(cell)[dim - 1])),
    ).toBeCloseTo(0.5, 13);
  });

  test("samples find their cell, or none outside it", () => {
    const mdg = unitGrid(
      square([
        [
          [0.25, 0.5],
          [0.75, 0.5],
        ],
      ]),
    );
    expect([...cellsAlongLine(mdg.rock, [-0.2, 0.1], [1, 0.1], 5, 1e-9)]).toEqual([-1, 0, 1, 2, 3]);
    expect([...cellsAlongLine(mdg.grids[1], [0.3, 0.4], [0.3, 0.6], 3, 1e-9)]).toEqual([-1, 0, -1]);
  });
});

describe("bad meshes", () => {
  test.each<[UnitMesh["fractures"], RegExp]>([
    [
      [
        [
          [0, 0],
          [1, 0],
        ],
      ],
      /Fracture 0 lies in the boundary/,
    ],
    [
      [
        [
          [0, 0.5],
          [0.75, 0.5],
        ],
        [
          [0.5, 0.5],
          [1, 0.5],
        ],
      ],
      /Fracture 1 overlaps fracture 0/,
    ],
  ])("misplaced fractures are refused", (fractures, message) => {
    expect(() => unitGrid(square(fractures))).toThrow(message);
  });

  test("a fracture that cuts through cells is refused", () => {
    const mesh = {
      ...unitMesh(square([])),
      fractureFaces: IndexLists.from([[6, 12]]),
      fractureIndex: Int32Array.of(7),
    };
    expect(() => MixedDimensionalGrid.fromMesh(mesh)).toThrow(
      /Fracture 7 does not follow cell faces/,
    );
  });

  test("the validator finds a folded cell", () => {
    const warp = ([x, y]: readonly number[]) => (x === 0.5 && y === 0.5 ? [0.9, 0.55] : [x, y]);
    expect(validateGrid(unitGrid({ ...square([]), warp })).join()).toMatch(/normal points inwards/);
  });

  test("the validator finds cells that touch without sharing nodes", () => {
    const nodes = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);
    const mesh = {
      ...unitMesh(square([])),
      nodes,
      cells: IndexLists.from([
        [0, 1, 2],
        [3, 4, 5],
      ]),
    };
    expect(validateGrid(MixedDimensionalGrid.fromMesh(mesh)).join()).toMatch(
      /lie on one another.*not joined to the rest/,
    );
  });

  test("the validator finds a mortar cell on the wrong fracture cell", () => {
    const mdg = unitGrid(
      square([
        [
          [0.25, 0.5],
          [0.75, 0.5],
        ],
      ]),
    );
    mdg.interfaces[0].lowerCells[0] = 1;
    expect(validateGrid(mdg).join()).toMatch(
      /join a face and a cell that differ.*wrong number of neighbours/,
    );
  });
});

test.each([2, 3] as const)("a node moved past its neighbours is refused in %dD", (dim) => {
  const warp = (point: readonly number[]) =>
    point.some((x) => x !== 0.5) ? point : point.with(0, 0.8);
  expect(() => unitGrid({ dim, cellsPerAxis: 4, simplex: true, warp })).toThrow(/folded at/);
});
