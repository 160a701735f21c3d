import { createFractureNetwork, Domain, IndexLists, type MdgOptions } from "fissura";
import { describe, expect, it } from "vitest";
import { createMdg, MeshingFailure } from "../../../src/fracs/index.js";
import type { GmshMesh, SimplexMeshing } from "../../../src/fracs/index.js";
import { runGmsh } from "../../../src/io/node/index.js";
import { describeWithGmsh } from "../../gmsh.js";
import { expectFaithful, inUnitCube, pointsIn, rectangle, unitCube } from "../polygons.js";

const coarse: SimplexMeshing = { type: "simplex", cellSize: 0.5 };
const level = rectangle([0.2, 0.2, 0.5], [0.8, 0.8, 0.5]);
const upright = rectangle([0.5, 0.2, 0.5], [0.5, 0.8, 0.9]);
const network = inUnitCube([level, upright]);

describe("before Gmsh runs", () => {
  const patched = (text: string) => ({ boundaryPatches: [pointsIn(text)] });
  it.each<[Partial<SimplexMeshing>, MdgOptions, RegExp]>([
    [
      { cellSize: 1e-3 },
      {},
      /"cellSize" 0.001 would give about [\d,]+ cells.*Raise "cellSize" to 0.01/,
    ],
    [{ fractureCellSize: 1e-4 }, {}, /Raise "fractureCellSize" to/],
    [{ cellSize: 1e-200 }, {}, /more cells than can be counted/],
    [patched("0 0 0, 0 1 0, .5 1 1"), {}, /Boundary patch 0 lies up to 0.5 m off the nearest side/],
    [patched("0 2 2, 0 3 2, 0 3 3"), {}, /Boundary patch 0 covers none/],
    [patched("0 0 0, 0 1 1"), {}, /^Boundary patch 0 .*needs 3 or more/],
    [patched("0 0, 0 1, 1 1"), {}, /Vertex 0 of boundary patch 0 must be 3 finite numbers/],
    [{}, { gmsh: "" }, /"gmsh" must be the path/],
    [{}, {}, /Tetrahedra need the Gmsh program, and so Node.js/],
  ])("%j with %j is refused", async (sizes, options, message) => {
    await expect(createMdg(network, { ...coarse, ...sizes }, options)).rejects.toThrow(message);
  });

  it("patches are refused in 2D", async () => {
    const square = createFractureNetwork([], Domain.box([0, 0], [1, 1]));
    await expect(createMdg(square, { ...coarse, ...patched("0 0, 0 1") })).rejects.toThrow(
      /is for 3D/,
    );
  });

  it("the script holds no names, and a failure is reported after all attempts", async () => {
    const named = createFractureNetwork([level.copy({ name: 'north "fault"' })], unitCube);
    const scripts: string[] = [];
    const failing = (script: string) => {
      scripts.push(script);
      return Promise.reject(new MeshingFailure("Gmsh gave up"));
    };
    await expect(createMdg(named, coarse, {}, failing)).rejects.toThrow(
      /4 attempts.*Gmsh gave up.*tolerance/,
    );
    expect(new Set(scripts).size).toBe(4);
    expect(scripts.join()).not.toContain("fault");
  });
});

describeWithGmsh("a wrong mesh from Gmsh", () => {
  let made: Promise<GmshMesh> | undefined;
  /** Gives the first script's mesh, spoilt, in the first attempt and nothing in the others. */
  function spoiling(spoil: (mesh: GmshMesh) => Partial<GmshMesh>) {
    let attempts = 0;
    return async (script: string) => {
      if (attempts++ > 0) throw new MeshingFailure("no mesh");
      const good = await (made ??= runGmsh(script));
      const mesh = { ...good, nodes: good.nodes.slice() };
      return { ...mesh, ...spoil(mesh) };
    };
  }
  const withoutTriangles = (mesh: GmshMesh, isLost: (z: number) => boolean) => {
    const kept = Int32Array.from(mesh.surfaceOfTriangle.keys()).filter(
      (t) => !mesh.triangles.at(t).every((node) => isLost(mesh.nodes[3 * node + 2])),
    );
    return {
      triangles: mesh.triangles.select(kept),
      surfaceOfTriangle: kept.map((t) => mesh.surfaceOfTriangle[t]),
    };
  };
  const withCells = (items: Int32Array) => ({ tetrahedra: IndexLists.ofWidth(4, items) });

  it.each<[string, (mesh: GmshMesh) => Partial<GmshMesh>, RegExp]>([
    ["a hole", ({ tetrahedra }) => withCells(tetrahedra.items.slice(4)), /cells fill 99\.\d+% of/],
    [
      "an inverted cell",
      ({ tetrahedra: { items } }) => withCells(items.with(0, items[1]).with(1, items[0])),
      /flat or inside out/,
    ],
    [
      "a missing fracture",
      (mesh) => withoutTriangles(mesh, (z) => Math.abs(z - 0.5) < 1e-9),
      /fracture 0 .*has 0.36 m², but its faces 0 m²/,
    ],
    [
      "a seam",
      ({ nodes, triangles }) => ({
        nodes: Float64Array.of(...nodes, ...nodes),
        triangles: IndexLists.ofWidth(
          3,
          triangles.items.map((node) => node + nodes.length / 3),
        ),
      }),
      /cells do not follow/,
    ],
  ])("with %s is refused", async (_, spoil, message) => {
    await expect(createMdg(network, coarse, {}, spoiling(spoil))).rejects.toThrow(message);
  });

  it("that joins fractures across a real gap is replaced by a finer attempt", async () => {
    const parted = inUnitCube([level, rectangle([0.5, 0.2, 0.50000005], [0.5, 0.8, 0.9])], {
      tolerance: 1e-9,
    });
    let attempts = 0;
    const mdg = await createMdg(parted, coarse, {}, (script) => (attempts++, runGmsh(script)));
    expectFaithful(mdg, parted);
    expect([attempts > 1, mdg.grids.length]).toEqual([true, 2]);
  });

  it("with too many cells around small features is refused", async () => {
    const specks = inUnitCube(
      [0.2, 0.5, 0.8].map((z) => rectangle([0.5, 0.5, z], [0.501, 0.501, z])),
    );
    const meshed = createMdg(
      specks,
      { ...coarse, minCellSize: 1e-3 },
      { memoryLimit: 2e6 },
      runGmsh,
    );
    await expect(meshed).rejects.toThrow(/small features would give.*Raise "minCellSize"/);
  });
});
