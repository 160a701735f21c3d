import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { pointsIn } from "../fracs/polygons.js";
import { describeWithGmsh } from "../gmsh.js";
import { fissura, succeed, writeCase } from "./harness.js";

/** The channel of the harness in 3D, with p = 1 + x everywhere. */
const SLAB = {
  domain: { min: [0, 0, 0], max: [1, 1, 1] },
  fractures: [pointsIn("0 0 .5, 1 0 .5, 1 1 .5, 0 1 .5")],
  mesh: { type: "cartesian", cellSize: 0.25 },
};
const TETRAHEDRA = { type: "simplex", cellSize: 0.4 };
const INLET = { polygon: pointsIn("0 0 0, 0 .3 0, 0 .3 .4, 0 0 .4"), flux: -1 };
const DISC = { centre: [0.5, 0.5, 0.5], semiMajor: "30 cm", dip: "60 deg", strike: "90 deg" };

type Cells = Record<string, number>[];

function measure(cells: Cells, dim: number, holds = (_: Cells[number]) => true): number {
  return cells.reduce(
    (sum, cell) => (cell.dim === dim && holds(cell) ? sum + cell.volume : sum),
    0,
  );
}

function worstError(cells: Cells): number {
  return Math.max(...cells.map(({ x, pressure }) => Math.abs(pressure - 1 - x)));
}

describe("a case in 3D", () => {
  it("runs on a tensor grid with the iterative solver", async () => {
    const mesh = { type: "tensor", x: [0, 0.1, 0.6, 1], y: [0, 0.3, 1], z: [0, "50 cm", 0.6, 1] };
    const { cells, summary } = await succeed("run", {
      ...SLAB,
      mesh,
      solver: { linear: "iterative" },
    });
    expect(summary).toMatchObject({ cells: { 2: 6, 3: 18 }, linearSolver: "iterative" });
    expect(summary.boundaryFlux.west).toBeCloseTo(2, 7);
    expect(worstError(cells)).toBeLessThan(1e-7);
  });

  it("takes the box of the fracture file unless it has a domain", async () => {
    const files = { "f.csv": "0,0,0,2,1,1\n0,0,.5,1,0,.5,1,1,.5,0,1,.5\n" };
    const boxed = await succeed("mesh", { ...SLAB, domain: undefined, fractures: "f.csv" }, files);
    const given = await succeed("mesh", { ...SLAB, fractures: "f.csv" }, files);
    expect([boxed, given].map(({ summary }) => summary.cells[3])).toEqual([128, 64]);
  });

  it("says how much of a polygon the faces of a Cartesian grid cover", async () => {
    const { stderr } = await succeed("run", {
      ...SLAB,
      boundary: { inlet: INLET, east: { pressure: 0 } },
    });
    expect(stderr).toMatch(/boundary.inlet is 0.1200 m² in area.* 0.1250 m² in all/);
  });

  const part = (polygon: string) => ({
    boundary: { inlet: { ...INLET, polygon: pointsIn(polygon) } },
  });
  it.each<[object, RegExp]>([
    [{ fractures: [pointsIn("0 0 .5, 1 0 .5, 1 1 .9, 0 1 .5")] }, /fractures\[0\]: .*is not flat/],
    [{ fractures: [{ ...DISC, dip: 60 }] }, /fractures\[0\]: "dip" must be from 0 to π\/2/],
    [{ fractures: [{ ...DISC, strike: undefined }] }, /fractures\[0\].strike: This key is missing/],
    [{ fractures: [{ ...DISC, center: [0, 0, 0] }] }, /center: Unknown key. Did you mean "centre"/],
    [{ fractures: "flat.csv" }, /fractures: .*flat.csv, line 1: .*x, y and z/],
    [{ constraints: [pointsIn("0 0, 1 1")] }, /constraints\[0\]: This is 2D, but the rock is 3D/],
    [{ domain: { polyhedron: SLAB.fractures[0] } }, /domain.polyhedron: .*one plane/],
    [{ domain: { ...SLAB.domain, polyhedron: SLAB.fractures[0] } }, /domain: Give either/],
    [{ mesh: { type: "tensor", x: [0, 1], y: [0, 1] } }, /"z"/],
    [{ mesh: { ...TETRAHEDRA, cellSize: "1 mm" } }, /line 5: "cellSize" 0.001 would give/],
    [{ mesh: { ...TETRAHEDRA, gmsh: "other" } }, /mesh.gmsh: Unknown key/],
    [part("0 0 0, 0 1 0, .1 1 1"), /inlet.polygon: This does not lie in one side/],
    [part("0 0 0, 0 1 1, 0 1 0, 0 0 1"), /inlet.polygon: The polygon .*crosses or touches itself/],
    [part("0 0, 0 1, 1 1"), /inlet.polygon: .*In 2D, give "along"/],
    [{ boundary: { west: INLET } }, /west.polygon: "west" means a whole side/],
    [{ boundary: { inlet: { along: pointsIn("0 0, 0 1") } } }, /In 3D, give "polygon"/],
  ])("with %j is refused", async (changes, message) => {
    const { path, out } = writeCase({ ...SLAB, ...changes }, { "flat.csv": "0,0,1,1" });
    expect(await fissura(["run", path, "--out", out])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message) as string,
    });
  });
});

describeWithGmsh("a case on tetrahedra", () => {
  it("has an exact linear pressure", async () => {
    const { cells } = await succeed("run", { ...SLAB, mesh: TETRAHEDRA });
    expect(worstError(cells)).toBeLessThan(1e-10);
  });

  it("meshes an ellipse and a constraint in a polyhedron", async () => {
    const { cells } = await succeed("mesh", {
      domain: { polyhedron: pointsIn("0 0 0, 3 0 0, 0 3 0, 0 0 3") },
      fractures: [{ ...DISC, vertexCount: 6 }],
      constraints: [pointsIn("-1 -1 1, 9 -1 1, -1 9 1")],
      mesh: { type: "simplex", cellSize: 1 },
    });
    expect(measure(cells, 2)).toBeCloseTo(1.5 * Math.sqrt(3) * 0.3 ** 2, 12);
    expect(measure(cells, 3, ({ z }) => z > 1)).toBeCloseTo(8 / 6, 12);
  });

  it("feeds exactly the area of a polygon, and repeats from its summary", async () => {
    const boundary = { inlet: INLET, east: { pressure: 0 } };
    const first = await succeed("run", { ...SLAB, fractures: [DISC], mesh: TETRAHEDRA, boundary });
    expect(first.stderr).toBe("");
    expect(first.summary.boundaryFlux.east).toBeCloseTo(0.12, 10);
    const second = await succeed("run", JSON.stringify(first.summary.parameters));
    expect(second.cells).toEqual(first.cells);
  });

  it("runs the example in the manual", async () => {
    const manual = readFileSync(new URL("../../docs/case-files.md", import.meta.url), "utf8");
    const [, text] = /## Three dimensions.*?```json\n(.*?)```/s.exec(manual) ?? [];
    const { boundaryFlux } = (await succeed("run", text)).summary;
    expect(boundaryFlux.east / boundaryFlux.inlet).toBeCloseTo(-1, 7);
  });
});
