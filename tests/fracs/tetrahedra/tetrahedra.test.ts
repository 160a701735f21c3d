import { createFractureNetwork, createMdg, Domain, PlaneFracture } from "fissura";
import { runStationaryModel, SinglePhaseFlow, validateGrid } from "fissura";
import type { FractureNetwork3d, MixedDimensionalGrid, Point, SimplexMeshing } from "fissura";
import { expect, it } from "vitest";
import { describeWithGmsh } from "../../gmsh.js";
import { about, sum } from "../helpers.js";
import {
  expectFaithful,
  inUnitCube,
  pointsIn,
  polygon,
  randomNumbers,
  rectangle,
  unitCube,
} from "../polygons.js";
import { RANDOM_NETWORKS } from "./random-scenes.js";

function mesh(network: FractureNetwork3d, sizes: Partial<SimplexMeshing> = {}) {
  return createMdg(network, { type: "simplex", cellSize: 0.5, ...sizes });
}

async function faithfulGrid(network: FractureNetwork3d, sizes?: Partial<SimplexMeshing>) {
  const mdg = await mesh(network, sizes);
  expectFaithful(mdg, network);
  return mdg;
}

/** The measure of each subdomain of a dimension, in order. */
function measures(mdg: MixedDimensionalGrid, dim: number): number[] {
  return mdg
    .subdomains(dim)
    .map(({ grid, firstCell, cellCount }) =>
      sum(grid.cellVolumes.subarray(firstCell, firstCell + cellCount)),
    );
}

function areasByIndex(mdg: MixedDimensionalGrid): Record<number, number> {
  const areas = measures(mdg, 2);
  return Object.fromEntries(
    mdg.subdomains(2).map(({ fractureIndex }, i) => [fractureIndex, areas[i]]),
  );
}

/** For each line cell, the fractures of the faces that it is coupled to. */
function couplings({
  interfaces: [, { lower, higher, lowerCells, higherFaces }],
}: MixedDimensionalGrid) {
  const found = Array.from({ length: lower.cellCount }, (): number[] => []);
  higherFaces.forEach((face, m) =>
    found[lowerCells[m]].push(higher.fractureIndex[higher.faceCells[2 * face]]),
  );
  return new Set(found.map((fractures) => fractures.sort().join()));
}

function solve(mdg: MixedDimensionalGrid, pressure: (point: Point) => number) {
  class Held extends SinglePhaseFlow {
    override async createGrid() {
      return mdg;
    }
    override flowBoundary() {
      const isEast = ([x]: Point) => x > (mdg.min[0] + mdg.max[0]) / 2;
      return { low: { where: () => true, pressure }, high: { where: isEast, pressure } };
    }
  }
  const unit = mdg.max[0] - mdg.min[0];
  const model = new Held({
    fluid: { density: 1, viscosity: 1 },
    solid: { permeability: unit ** 2 },
    fracture: { aperture: 1e-3 * unit, permeability: 1e3 * unit ** 2 },
  });
  return runStationaryModel(model, { onNotice: () => {} });
}

const level = rectangle([0.2, 0.2, 0.5], [0.8, 0.8, 0.5]);

describeWithGmsh("tetrahedra", () => {
  it.each([
    ["X", [rectangle([0.5, 0.2, 0.1], [0.5, 0.8, 0.9])], "0,0,1,1"],
    ["T", [rectangle([0.5, 0.2, 0.5], [0.5, 0.8, 0.9])], "0,0,1"],
    ["T with a tiny gap", [rectangle([0.5, 0.2, 0.5000009], [0.5, 0.8, 0.9])], "0,0,1"],
    ["L", [rectangle([0.2, 0.2, 0.5], [0.2, 0.8, 0.9])], "0,1"],
    ["coplanar", [rectangle([0.8, 0.2, 0.5], [1, 0.8, 0.5])], "0,1"],
    [
      "three polygons through one line",
      [
        rectangle([0.5, 0.2, 0.1], [0.5, 0.8, 0.9]),
        polygon(".3 .2 .2, .7 .2 .8, .7 .8 .8, .3 .8 .2"),
      ],
      "0,0,1,1,2,2",
    ],
  ])("%s: one line grid, coupled to each fracture", async (_, others, coupled) => {
    const network = inUnitCube([level, ...others]);
    const mdg = await faithfulGrid(network);
    expect(measures(mdg, 1)).toEqual([expect.closeTo(0.6, 12)]);
    expect(couplings(mdg)).toEqual(new Set([coupled]));
    expect(areasByIndex(mdg)).toEqual(about(network.fractures.map(({ area }) => area)));
  });

  it("keep a line that is shorter than the network's tolerance", async () => {
    const wedge = polygon(".5 .5 .45, .5 .48 .9, .5 .52 .9");
    const network = inUnitCube([level, wedge], { tolerance: 0.01 });
    expect(network.intersections).toEqual([]);
    expect(measures(await mesh(network), 1)).toEqual([expect.closeTo(0.04 / 9, 12)]);
  });

  it("follow crossing constraints, which make no grid", async () => {
    const constraints = [rectangle([0.3, 0, 0], [0.3, 1, 1]), rectangle([0, 0.6, 0], [1, 0.6, 1])];
    const { grids, rock } = await faithfulGrid(inUnitCube([], { constraints }));
    expect(grids).toHaveLength(1);
    const inCorner = (_: number, cell: number) =>
      rock.cellCentre(cell)[0] < 0.3 && rock.cellCentre(cell)[1] < 0.6;
    expect(sum(rock.cellVolumes.filter(inCorner))).toBeCloseTo(0.18, 12);
  });

  it("keep indices through dropping, notches, pieces and coplanar constraints", async () => {
    const fractures = [
      rectangle([2, 2, 0.5], [3, 3, 0.5]),
      polygon(".1 .1 .5, .9 .1 .5, .9 .9 .5, .7 .9 .5, .7 .3 .5, .3 .3 .5, .3 .9 .5, .1 .9 .5"),
      rectangle([0.3, 0.5, 0.5], [0.7, 0.8, 0.5]),
      polygon(".1 -.5 .8, .9 -.5 .8, .9 .4 .8, .7 .4 .8, .7 -.2 .8, .3 -.2 .8, .3 .4 .8, .1 .4 .8"),
    ];
    const constraints = [rectangle([0, 0, 0.5], [1, 1, 0.5])];
    const mdg = await faithfulGrid(inUnitCube(fractures, { constraints }));
    expect(areasByIndex(mdg)).toEqual(about({ 1: 0.4, 2: 0.12, 3: 0.16 }));
  });

  it("follow boundary patches, which are clipped to their side", async () => {
    const boundaryPatches = [
      pointsIn("0 .1 .1, 0 .8 .1, 0 .1 .7"),
      pointsIn("-1 -1 1, .3 -1 1, .3 .7 1, -1 .7 1"),
    ];
    const { rock } = await faithfulGrid(inUnitCube([rectangle([0, 0, 0.3], [1, 1, 0.3])]), {
      boundaryPatches,
    });
    const areaOf = (holds: (point: Point) => boolean) =>
      sum(rock.faceAreas.filter((_, face) => holds(rock.faceCentre(face))));
    const inTriangle = ([x, y, z]: Point) =>
      x === 0 && y > 0.1 && z > 0.1 && (y - 0.1) / 0.7 + (z - 0.1) / 0.6 < 1;
    expect(areaOf(inTriangle)).toBeCloseTo(0.21, 12);
    expect(areaOf(([x, y, z]) => z > 1 - 1e-12 && x < 0.3 && y < 0.7)).toBeCloseTo(0.21, 12);
  });

  it("are the same, with the same flow, when moved or scaled", async () => {
    const shapes = [level, polygon(".3 -.2 .2, .7 -.2 .9, .6 .7 .9, .2 .7 .2")];
    const run = async (shift: Point, scale: number) => {
      const map = (point: Point) => point.map((value, axis) => shift[axis] + scale * value);
      const domain = Domain.box(map([0, 0, 0]), map([1, 1, 1]));
      const fractures = shapes.map(({ points }) => new PlaneFracture(points.map(map)));
      const mdg = await mesh(createFractureNetwork(fractures, domain), { cellSize: scale / 3 });
      expect([validateGrid(mdg), mdg.min, mdg.max]).toEqual([[], domain.min, domain.max]);
      const { rock } = mdg;
      const isOnSide = (node: number) =>
        [0, 1, 2].some((a) => [domain.min[a], domain.max[a]].includes(rock.nodes[3 * node + a]));
      const outer = Array.from(rock.faceAreas.keys()).filter((face) =>
        rock.isOnDomainBoundary(face),
      );
      expect(rock.faceNodes.select(outer).items.every(isOnSide)).toBe(true);
      const results = await solve(mdg, ([x]) => (x - shift[0]) / scale);
      return { cells: rock.cellNodes.items, pressure: results.field("pressure") };
    };
    const [plain, ...others] = await Promise.all([
      run([0, 0, 0], 1),
      run([500_000, 6_700_000, -300], 1),
      run([0, 0, 0], 1e-6),
      run([0, 0, 0], 1e6),
    ]);
    for (const { cells, pressure } of others) {
      expect(cells).toEqual(plain.cells);
      expect(
        Math.max(...pressure.map((p, cell) => Math.abs(p - plain.pressure[cell]))),
      ).toBeLessThan(1e-6);
    }
  });

  it("have the sizes asked for, and good shapes", async () => {
    const { rock, fractures } = await mesh(inUnitCube([level]), {
      cellSize: 0.25,
      fractureCellSize: 0.05,
    });
    const sideOfTriangle = (area: number) => Math.sqrt((4 * area) / Math.sqrt(3));
    expect(sideOfTriangle(level.area / (fractures?.cellCount ?? 0))).toBeCloseTo(0.05, 2);
    const onTop = rock.faceAreas.filter((_, face) => rock.faceCentre(face)[2] > 1 - 1e-12);
    expect(sideOfTriangle(1 / onTop.length)).toBeCloseTo(0.25, 1);
    // The surface of a regular tetrahedron is 7.2 times its volume to the power 2/3.
    const roundness = rock.cellVolumes.map(
      (volume, cell) =>
        (7.2 * volume ** (2 / 3)) /
        sum(Array.from(rock.cellFaces.at(cell), (f) => rock.faceAreas[f])),
    );
    expect(Math.min(...roundness)).toBeGreaterThan(0.4);
  });

  it("grow finer at a small fracture, down to minCellSize", async () => {
    const network = inUnitCube([rectangle([0.5, 0.5, 0.5], [0.51, 0.51, 0.5])]);
    const [graded, abrupt] = await Promise.all(
      [0.01, 0.5].map((minCellSize) => mesh(network, { minCellSize })),
    );
    const cellsNear = ({ rock }: MixedDimensionalGrid) =>
      rock.cellVolumes.filter(
        (_, cell) => Math.hypot(...rock.cellCentre(cell).map((v) => v - 0.5)) < 0.1,
      ).length;
    expect(cellsNear(graded)).toBeGreaterThan(3 * cellsNear(abrupt));
  });

  it("come with a notice where they fill a narrow gap, until a tolerance closes it", async () => {
    const nearlyThrough = [rectangle([1e-5, 0.2, 0.5], [0.8, 0.8, 0.5])];
    const open = await faithfulGrid(inUnitCube(nearlyThrough));
    expect(open.notices).toEqual([expect.stringMatching(/can overshoot.*larger tolerance/)]);
    const closed = await faithfulGrid(inUnitCube(nearlyThrough, { tolerance: 1e-4 }));
    expect(closed.notices.join()).not.toMatch(/overshoot/);
  });

  it("fill a polyhedron, in which a linear pressure along a fracture is exact", async () => {
    const domain = Domain.polyhedron([...unitCube.vertices, [0.4, 0.5, 1.3]]);
    const mdg = await faithfulGrid(
      createFractureNetwork([polygon("-1 -1 .1, 2 -1 .1, 2 2 .8, -1 2 .8")], domain),
    );
    const pressure = (await solve(mdg, ([x]) => 1 + x)).field("pressure", 3);
    const errors = pressure.map((p, cell) => Math.abs(p - 1 - mdg.rock.cellCentre(cell)[0]));
    expect(Math.max(...errors)).toBeLessThan(1e-9);
  });

  it.each(Object.entries(RANDOM_NETWORKS))(
    "random %s: valid, and conserve mass",
    async (_, create) => {
      const mdg = await faithfulGrid(create(randomNumbers(3)), { cellSize: 0.4, minCellSize: 0.1 });
      const { low, high } = (await solve(mdg, ([x]) => x)).boundaryFlux;
      expect(low).toBeGreaterThan(0.1);
      expect(high / low).toBeCloseTo(-1, 7);
    },
  );
});
