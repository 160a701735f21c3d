import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { formatMesh, parseMesh } from "fissura";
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
