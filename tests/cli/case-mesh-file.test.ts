import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { formatMesh, Mesh, parseMesh } from "fissura";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { readResults, refusal, succeed, writeCase } from "./harness.js";

const BROKEN = readFileSync("examples/broken-blocks.inp");

function repaired(name: string): Record<string, Buffer> {
  const mesh = parseMesh(BROKEN, "a.inp");
  mesh.removeFlatElements();
  mesh.mergeNodes();
  mesh.removeDuplicateElements();
  return { [name]: Buffer.from(formatMesh(mesh, name)) };
}

const caseOn = (file: string, fractureMaterials?: number[]) => ({
  domain: undefined,
  fractures: undefined,
  mesh: { file, fractureMaterials },
});

test.each(["a.inp", "a.vtu", "a.msh"])(
  "a case runs on %s with its fractures given by material",
  async (name) => {
    const { cells, summary } = await succeed("run", caseOn(name, [10]), repaired(name));
    expect(summary.cells).toEqual({ 2: 2, 3: 4 });
    for (const { x, pressure } of cells) expect(pressure).toBeCloseTo(1 + x / 20, 10);
  },
);

test("faces that may be fractures are left out only on request", async () => {
  expect(await refusal(caseOn("a.inp"), repaired("a.inp"))).toMatch(
    /unnamed material 10.*mesh\.fractureMaterials/,
  );
  expect((await succeed("mesh", caseOn("a.inp", []), repaired("a.inp"))).summary.cells).toEqual({
    3: 4,
  });
});

test("a broken mesh, another domain and materials without a file are refused", async () => {
  expect(await refusal(caseOn("a.inp", [10]), { "a.inp": BROKEN })).toMatch(
    /without thickness.*fissura mesh clean/,
  );
  expect(
    await refusal(
      { ...caseOn("a.inp", [10]), domain: { min: [0, 0, 0], max: [1, 1, 1] } },
      repaired("a.inp"),
    ),
  ).toMatch(/The mesh spans/);
  expect(await refusal({ mesh: { type: "simplex", cellSize: 1, fractureMaterials: [1] } })).toMatch(
    /needs mesh\.file/,
  );
});

test("the built command loads its reader of meshes, and takes that one's errors for bad input", () => {
  const run = ({ path, out }: { path: string; out: string }) =>
    spawnSync(process.execPath, [manifest.bin.fissura, "run", path, "--out", out]).status;
  const good = writeCase(caseOn("a.vtu", [10]), repaired("a.vtu"));
  expect([run(good), run(writeCase(caseOn("a.vtu"), { "a.vtu": "<" }))]).toEqual([0, 1]);
  expect(readResults(good.out).summary.cells).toEqual({ 2: 2, 3: 4 });
});

test.each([
  [2, 0.01],
  [3, -0.01],
])(
  "a Gmsh file in %iD whose parts are %d apart but for their foot is refused",
  async (dim, gap) => {
    const brick = (x: number) =>
      Mesh.brick({
        min: [x, 0, 0].slice(0, dim),
        max: [x + 1, 1, 1].slice(0, dim),
        nodes: Array<number>(dim).fill(3),
      });
    const right = brick(1);
    right.moveNodes(([x, y, z]) => [y > 0.7 && x < 2 ? x + 2 * gap : x, y, z]);
    const mesh = brick(0).merge(right);
    const file = () => ({ "a.msh": Buffer.from(formatMesh(mesh, "a.msh")) });
    mesh.mergeNodes();
    expect(await refusal(caseOn("a.msh"), file())).toMatch(/all but touch at .* act as a wall/);
    mesh.mergeNodes({ tolerance: 0.03 });
    expect((await succeed("run", caseOn("a.msh"), file())).summary.boundaryFlux.west).toBeCloseTo(
      0.5,
      9,
    );
  },
);

test("the pyramids of a Gmsh file are split, with a notice", async () => {
  const corners = [0, 1].flatMap((z) => [
    [0, 0, z],
    [1, 0, z],
    [1, 1, z],
    [0, 1, z],
  ]);
  const bases = [
    [0, 1, 2, 3],
    [7, 6, 5, 4],
    [0, 4, 5, 1],
    [1, 5, 6, 2],
    [2, 6, 7, 3],
    [3, 7, 4, 0],
  ];
  const mesh = Mesh.from(
    [...corners, [0.5, 0.5, 0.5]],
    [{ type: "pyramid", nodes: bases.map((base) => [...base, 8]) }],
  );
  const { summary, stderr } = await succeed("run", caseOn("a.msh"), {
    "a.msh": Buffer.from(formatMesh(mesh, "a.msh")),
  });
  expect(summary.boundaryFlux.west).toBeCloseTo(1, 9);
  expect(stderr).toContain("split into tetrahedra");
});
