import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Mesh, meshModel, SinglePhaseFlow, readMesh, writeMesh } from "fissura";
import { expect, test } from "vitest";
import { scratchFolder } from "../io/scratch.js";
import { cube, withFaces } from "../meshes/samples.js";
import { fissura, succeed } from "./harness.js";

const BROKEN = "examples/broken-blocks.inp";

test("the example's repaired mesh carries the exact flow of rock and fracture", async () => {
  const { faults, mesh, results } = await import("../../examples/repair-mesh.js");
  expect(faults.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(["flat", "inverted", "duplicate", "coincident-nodes"]),
  );
  expect([mesh.verify(), mesh.nodeCount, mesh.elementCount]).toEqual([[], 18, 6]);
  const conductance = 1e-14 * 10 * 10 + (1e-4 ** 3 / 12) * 10;
  expect(results.boundaryFlux.east).toBeCloseTo(((1000 / 1e-3) * conductance * 1e5) / 20, 12);
});

test("inspect lists faults, which fail it only if it is strict", async () => {
  const { status, stdout } = await fissura(["mesh", "inspect", BROKEN]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^24 nodes, 8 elements.*error: 1 element without thickness/s);
  expect((await fissura(["mesh", "inspect", BROKEN, "--strict"])).status).toBe(1);
});

test("clean reports each repair, and named fractures pass through every format", async () => {
  const [a, b, c, d] = ["a.vtu", "b.inp", "c.msh", "d.msh"].map((name) =>
    join(scratchFolder(), name),
  );
  const cleaned = await fissura(["mesh", "clean", BROKEN, "--out", a, "--tolerance", "1 mm"]);
  expect(cleaned.stdout).toMatch(
    /^Merged 6 nodes.*\nRemoved 1 flat element\.\nRemoved 1 duplicate element\.\nReoriented 1 inverted element\.\nWrote 18 nodes and 6 elements.*\nNo faults\.\n.*in --fractures\.\n$/,
  );
  await fissura(["mesh", "convert", a, b, "--fractures", "10"]);
  await fissura(["mesh", "convert", b, "-o", c, "--encoding", "binary", "--msh-version", "2.2"]);
  expect(readFileSync(c, "latin1")).toContain("2.2 1 8");
  const again = await fissura(["mesh", "clean", c, d, "--strict"]);
  expect(again.stdout).toMatch(/^No repair.*3D grid with 1 fracture\./s);
  const { summary } = await succeed("run", {
    domain: undefined,
    fractures: undefined,
    mesh: { file: d },
  });
  expect(summary.cells).toEqual({ 2: 2, 3: 4 });
});

test("clean tells of a lost material, and of what it cannot repair", async () => {
  const [path, out] = ["a.inp", "b.inp"].map((name) => join(scratchFolder(), name));
  const nodes = [
    [0, 0],
    [1, 0],
    [0, 1],
    [5, 0],
    [6, 0],
    [5, 1],
    [9, 9],
  ].map((p, i) => `${i + 1} ${p.join(" ")} 0\n`);
  writeFileSync(path, `7 3 0 0 0\n${nodes.join("")}1 1 tri 1 2 3\n2 2 tri 2 3 1\n3 2 tri 4 5 6\n`);
  const { status, stdout } = await fissura(["mesh", "clean", path, "--out", out, "--strict"]);
  expect(stdout).toMatch(
    /1 in favour of a higher.*1 unused node.*material 1 is left.*Not repaired:.*not joined/s,
  );
  expect([status, existsSync(out)]).toEqual([1, true]);
});

test("a tolerance merges nodes, but cuts no hole where an element is merely thin", async () => {
  const [path, out] = ["a.vtu", "b.vtu"].map((name) => join(scratchFolder(), name));
  const points = [
    [0, 0],
    [2, 0],
    [1, 0.1],
    [1, 2],
    [1, -2],
  ];
  const nodes = [
    [0, 1, 2],
    [0, 2, 3],
    [2, 1, 3],
    [0, 4, 1],
  ];
  await writeMesh(path, Mesh.from(points, [{ type: "triangle", nodes }]));
  const { stdout } = await fissura(["mesh", "clean", path, out, "--tolerance", "0.2"]);
  expect(stdout).toMatch(/^No repair.*4 elements.*No faults/s);
});

test("fractures may be given by the names of their materials", async () => {
  const path = join(scratchFolder(), "a.msh");
  await writeMesh(
    path,
    withFaces(cube(2), ([x]) => x === 0.5, { material: 3, name: "main fault" }),
  );
  const inspect = (name: string) => fissura(["mesh", "inspect", path, "--fractures", name]);
  expect((await inspect("main fault")).stdout).toMatch(/3 \(FRACTURE_0\).*with 1 fracture/s);
  expect((await inspect("fault")).stderr).toContain("Choose from: 3 (main fault).");
});

test("a result file can be converted, but not replaced", async () => {
  const { out, cells } = await succeed("run", {});
  const [result, copy] = [join(out, "results_1d_0000.vtu"), join(out, "fracture.inp")];
  expect(await fissura(["mesh", "convert", result, copy])).toMatchObject({ status: 0, stderr: "" });
  const { values } = (await readMesh(copy)).elementAttributes.get("pressure");
  const expected = cells
    .filter(({ dim }) => dim === 1)
    .map(({ x }) => expect.closeTo(1 + x, 9) as number);
  expect([...values]).toEqual(expected);
  expect((await fissura(["mesh", "convert", copy, result])).stderr).toMatch(/result of a run/);
  expect((await fissura(["mesh", "clean", copy, `${out}/../out/fracture.inp`])).stderr).toMatch(
    /it is the input/,
  );
});

test("prisms and pyramids go from a Gmsh file to results that are the right way out", async () => {
  const nodes = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 1],
    [0, 1, 1],
    [0.5, -1, 0.5],
  ];
  const mesh = Mesh.from(nodes, [
    { type: "prism", nodes: [[0, 1, 2, 3, 4, 5]] },
    { type: "pyramid", nodes: [[0, 1, 4, 3, 6]] },
  ]);
  const file = join(scratchFolder(), "a.msh");
  await writeMesh(file, mesh);
  class FromFile extends SinglePhaseFlow {
    override meshing() {
      return { file };
    }
  }
  const out = scratchFolder();
  await meshModel(new FromFile({}), { output: out });
  const written = await readMesh(join(out, "results_3d_0000.vtu"));
  expect([[...written.toData().elementTypes].sort(), written.verify()]).toEqual([[5, 6], []]);
});

test.each([
  [["convert", BROKEN], /Name one file/],
  [["convert", BROKEN, "a.vtu", "--out", "b.vtu"], /Name one file/],
  [["convert", BROKEN, "--out", "results"], /ends in \.inp/],
  [["convert", BROKEN, "a.inp", "--encoding", "binary"], /no encoding "binary"/],
  [["inspect", "absent.msh"], /Cannot read absent\.msh/],
  [["inspect", BROKEN, "--tolerance", "-1"], /--tolerance: Give a length/],
  [["inspect", BROKEN, "--fractures", "1"], /No face has the material 1\. Choose from: 10/],
  [["inspect", BROKEN, "--fractures", "a"], /No face has the material "a"/],
  [["inspect", BROKEN, "--fractures", "10,10"], /distinct materials/],
])("mesh %j is refused", async (args, message) => {
  const { status, stderr } = await fissura(["mesh", ...args]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test("help names the commands", async () => {
  expect((await fissura(["mesh", "--help"])).stdout).toMatch(/<case>.*mesh inspect FILE/s);
  expect((await fissura(["help", "mesh", "clean"])).stdout).toMatch(/^Usage: fissura mesh clean/);
});
