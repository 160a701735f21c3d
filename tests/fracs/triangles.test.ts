import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createFractureNetwork, createMdg } from "../../src/fracs/index.js";
import { distance, Domain } from "../../src/geometry/index.js";
import { validateGrid, type Grid } from "../../src/grids/index.js";
import { faithfulGrid, inUnitSquare, line, sum } from "./helpers.js";
import { alignedScenes, build, plainScenes, tangledScenes, type Scene } from "./random-networks.js";

const crossing = [
  line(0.13, 0.21, 0.87, 0.66),
  line(0.31, 0.9, 0.62, 0.08),
  line(0, 0.8, 0.2, 0.75),
];

function nodeAt(grid: Grid, node: number): number[] {
  return [grid.nodes[3 * node], grid.nodes[3 * node + 1]];
}

/** The angles of each triangle in degrees, ascending. */
function anglesOf(grid: Grid): number[][] {
  return Array.from({ length: grid.cellCount }, (_, cell) => {
    const [a, b, c] = Array.from(grid.cellFaces.at(cell), (face) => grid.faceAreas[face]);
    return [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ]
      .map(([p, q, r]) => (Math.acos((q * q + r * r - p * p) / (2 * q * r)) * 180) / Math.PI)
      .sort((p, q) => p - q);
  });
}

const mean = (values: ArrayLike<number> & Iterable<number>) => sum(values) / values.length;

describe("triangle meshes", () => {
  it("have edges of the size asked for, and are close to equilateral", async () => {
    const { rock } = await faithfulGrid(inUnitSquare(crossing), {
      type: "simplex",
      cellSize: 0.02,
    });
    expect(mean(rock.faceAreas) / 0.02).toBeCloseTo(1, 1);
    const least = anglesOf(rock).map((angles) => angles[0]);
    expect(Math.min(...least)).toBeGreaterThan(26);
    expect(mean(least)).toBeGreaterThan(54);
  });

  it("are graded from the fractures' size to the rock's", async () => {
    const meshing = { type: "simplex", cellSize: 0.05, fractureCellSize: 0.005 } as const;
    const { rock, grids } = await faithfulGrid(inUnitSquare([line(0, 0.3, 1, 0.3)]), meshing);
    const sizeAt = (gap: number) =>
      mean(
        rock.faceAreas.filter(
          (_, face) => Math.abs(rock.faceCentre(face)[1] - 0.3 - gap) < 0.2 * gap,
        ),
      );
    expect(mean(grids[1].cellVolumes) / 0.005).toBeCloseTo(1, 1);
    expect(sizeAt(0.05)).toBeGreaterThan(0.01);
    expect(sizeAt(0.05)).toBeLessThan(0.025);
    expect(sizeAt(0.5) / 0.05).toBeCloseTo(1, 1);
    expect(Math.min(...anglesOf(rock).map((angles) => angles[0]))).toBeGreaterThan(26);
  });

  it("resolve a narrow gap only down to the minimum size, without flat triangles", async () => {
    const gap = inUnitSquare([line(0.1, 0.5, 0.9, 0.5), line(0.23, 0.502, 0.77, 0.502)]);
    const anglesWith = async (minCellSize: number) =>
      anglesOf((await faithfulGrid(gap, { type: "simplex", cellSize: 0.1, minCellSize })).rock);
    const [coarse, fine] = [await anglesWith(0.05), await anglesWith(0.0005)];
    expect(coarse.length).toBeLessThan(400);
    expect(Math.max(...coarse.map((angles) => angles[2]))).toBeLessThan(150);
    expect(Math.min(...fine.map((angles) => angles[0]))).toBeGreaterThan(25);
  });

  it.each([1e-1, 1e-3, 1e-5])(
    "stay small and valid where lines meet at %d radians",
    async (angle) => {
      const fan = [0, 1, 2, 3].map((i) => line(0.1, 0.5, 0.9 - 0.03 * i, 0.5 + 0.4 * i * angle));
      expect((await faithfulGrid(inUnitSquare(fan))).cellCount).toBeLessThan(5000);
      const needle = createFractureNetwork(
        [],
        Domain.polygon([
          [0, 0],
          [1, 0],
          [1, angle],
        ]),
      );
      expect((await faithfulGrid(needle)).cellCount).toBeLessThan(1000);
    },
  );

  it("open a fracture that is far shorter than a cell", async () => {
    const { rock, grids } = await faithfulGrid(inUnitSquare([line(0.5, 0.5, 0.5001, 0.5)]));
    expect(grids[1].cellCount).toBe(2);
    expect(rock.nodeCount - new Set(rock.parentNodes).size).toBe(1);
  });

  it("have no triangle with two sides on the boundary or on crossing fractures", async () => {
    const { rock } = await faithfulGrid(inUnitSquare([line(0, 0.5, 1, 0.5), line(0.5, 0, 0.5, 1)]));
    const outerSides = Array.from(
      { length: rock.cellCount },
      (_, cell) =>
        rock.cellFaces.at(cell).filter((face) => rock.faceCells[2 * face + 1] < 0).length,
    );
    expect(Math.max(...outerSides)).toBe(1);
  });

  it("give back the exact coordinates of vertices and of a box's sides", async () => {
    const [min, max] = [
      [-0.1, 0.03],
      [1.3, 1.1],
    ];
    const { rock } = await faithfulGrid(createFractureNetwork(crossing, Domain.box(min, max)));
    const nodes = Array.from({ length: rock.nodeCount }, (_, node) => nodeAt(rock, node));
    for (const point of crossing.flatMap(({ points }) => points))
      expect(nodes).toContainEqual(point);
    for (let face = 0; face < rock.faceCount; face++) {
      if (!rock.isOnDomainBoundary(face)) continue;
      for (const node of rock.faceNodes.at(face)) {
        expect(nodes[node].some((v, axis) => v === min[axis] || v === max[axis])).toBe(true);
      }
    }
  });

  it("number neighbouring cells close together", async () => {
    const { rock } = await createMdg(inUnitSquare(crossing), { type: "simplex", cellSize: 0.01 });
    const steps = Array.from({ length: rock.cellCount - 1 }, (_, cell) =>
      distance(rock.cellCentre(cell), rock.cellCentre(cell + 1)),
    );
    expect(mean(steps)).toBeLessThan(0.015);
  });
});

describe("random networks", () => {
  const sizes = fc.constantFrom([0.1, 0.1], [0.2, 0.05], [0.25, 0.25], [3, 3]);
  const kinds = Object.entries({
    plain: plainScenes,
    aligned: alignedScenes,
    tangled: tangledScenes,
  });

  /** Skips a scene with a fracture in the boundary, which is rightly refused. */
  function networkOf(scene: Scene, scale = 1, shift = [0, 0], tolerance?: number) {
    const { fractures, domain, constraints } = build(scene, scale, shift);
    try {
      return createFractureNetwork(fractures, domain, { constraints, tolerance });
    } catch (error) {
      fc.pre(!String(error).includes("lies in the domain's boundary"));
      throw error;
    }
  }

  it.each(kinds)("that are %s mesh validly, and change only where reported", async (_, scenes) => {
    const property = fc.asyncProperty(
      scenes,
      sizes,
      async (scene, [cellSize, fractureCellSize]) => {
        const network = networkOf(scene);
        const mdg = await faithfulGrid(network, { type: "simplex", cellSize, fractureCellSize });
        for (const { cellCount } of mdg.subdomains(1)) expect(cellCount).toBeGreaterThan(1);
        const reported = new Set(network.notices.map(({ fractures }) => fractures[0]));
        build(scene).fractures.forEach(({ length }, i) => {
          const pieces = network.fractures.filter(({ index }) => index === i);
          if (!reported.has(i))
            expect(sum(pieces.map((piece) => piece.length))).toBeCloseTo(length, 12);
        });
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it("stay valid under a coarse tolerance, and when snapped to grid lines", async () => {
    const property = fc.asyncProperty(tangledScenes, async (scene) => {
      const outline = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ];
      const network = networkOf({ ...scene, outline }, 1, [0, 0], 0.01);
      await faithfulGrid(network);
      const snapped = await createMdg(network, { type: "cartesian", cellSize: 0.07, snap: true });
      expect(validateGrid(snapped)).toEqual([]);
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it.each([
    [1, [500000, 6700000]],
    [1e-6, [0, 0]],
    [1e6, [-3e6, 2e5]],
  ])("scaled by %d and moved by %j get the same mesh", async (scale, shift) => {
    const scenes = fc.oneof(plainScenes, alignedScenes);
    const property = fc.asyncProperty(scenes, sizes, async (scene, [rockSize, fractureSize]) => {
      const meshed = (factor: number, offset: number[]) =>
        createMdg(networkOf(scene, factor, offset), {
          type: "simplex",
          cellSize: factor * rockSize,
          fractureCellSize: factor * fractureSize,
        });
      const [original, placed] = [await meshed(1, [0, 0]), await meshed(scale, shift)];
      const topology = ({ grids }: typeof original) =>
        grids.map((grid) => grid.cellNodes.items.join());
      expect(topology(placed)).toEqual(topology(original));
      const errors = original.rock.nodes.map((value, i) =>
        Math.abs((placed.rock.nodes[i] - (shift[i % 3] ?? 0)) / scale - value),
      );
      expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-6);
    });
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });
});
