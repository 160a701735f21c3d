import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EXAMPLES } from "../../src/cli/init-examples.js";
import { originOf } from "../../src/cli/init-origin.js";
import { contentsOf, scratchFolder } from "../io/scratch.js";
import { fissura, readResults } from "./harness.js";

async function init(...options: string[]) {
  const folder = join(scratchFolder(), "my project");
  const { status, stdout } = await fissura(["init", folder, ...options]);
  expect(status).toBe(0);
  const files = contentsOf(folder);
  return { folder, stdout, files, manifest: JSON.parse(files["package.json"]) as unknown };
}

test("a project has the script, its settings, and a dependency on this copy", async () => {
  const { folder, stdout, files, manifest } = await init();
  expect(Object.keys(files)).toEqual([
    "README.md",
    "injection.ts",
    "package.json",
    "tsconfig.json",
  ]);
  expect(files["injection.ts"]).toBe(readFileSync("examples/injection.ts", "latin1"));
  expect(manifest).toMatchObject({
    type: "module",
    scripts: { start: "tsx injection.ts" },
    dependencies: { fissura: `file:${process.cwd()}` },
  });
  expect(stdout).toContain(`  cd '${folder}'\n  npm install\n  npm start\n`);
});

test("a project in JavaScript needs no compiler, and its script runs", async () => {
  const { folder, files, manifest } = await init("--example", "constitutive-law", "--javascript");
  expect(Object.keys(files)).toEqual(["README.md", "constitutive-law.js", "package.json"]);
  expect(manifest).toMatchObject({ scripts: { start: "node constitutive-law.js" } });
  expect(manifest).not.toHaveProperty("devDependencies");
  await import(join(folder, "constitutive-law.js"));
});

test("the map's own command gives a picture of a flow that conserves mass", async () => {
  const { folder, files } = await init("--example", "map");
  expect(files["case.json"]).toContain('"$schema": "./node_modules/fissura/dist/case.schema.json"');
  const words = EXAMPLES.get("map")?.command?.split(" ") ?? [];
  const run = words.map((word) => (/^(case|results)/.test(word) ? join(folder, word) : word));
  expect(await fissura(run)).toMatchObject({ status: 0 });
  const { west, east } = readResults(join(folder, "results")).summary.boundaryFlux;
  expect(-west / east).toBeCloseTo(1, 8);
  expect(readdirSync(join(folder, "results"))).toContain("report.html");
});

test("every example can be had, and every script is an example", async () => {
  const { stdout } = await fissura(["init", "--list"]);
  for (const name of EXAMPLES.keys()) {
    expect(stdout).toContain(`\n  ${name} `);
    await init("--example", name);
  }
  for (const script of readdirSync("dist/examples"))
    expect([...EXAMPLES.keys()]).toContain(script.slice(0, -3));
});

test("a misspelt example gets a suggestion", async () => {
  const folder = scratchFolder();
  const { status, stderr } = await fissura(["init", folder, "--example", "dublet"]);
  expect([status, contentsOf(folder)]).toEqual([1, {}]);
  expect(stderr).toMatch(/There is no example "dublet".*doublet/);
});

describe("in a folder that has files", () => {
  test.each([
    ["a file", (path: string) => writeFileSync(path, "mine")],
    ["a link to nothing", (path: string) => symlinkSync("gone", path)],
  ])("%s with a name of the example's stops it", async (_, make) => {
    const folder = scratchFolder();
    make(join(folder, "traces.csv"));
    const before = contentsOf(folder);
    const { status, stderr } = await fissura(["init", folder, "--example", "map"]);
    expect([status, contentsOf(folder)]).toEqual([1, before]);
    expect(stderr).toContain("traces.csv is there already");
  });

  test("the user's settings stay, and what they lack is named", async () => {
    const folder = scratchFolder();
    const own = { "package.json": '{"dependencies":{"fissura":"1"}}', "README.md": "Mine" };
    for (const [name, text] of Object.entries(own)) writeFileSync(join(folder, name), text);
    const { stdout } = await fissura(["init", folder]);
    expect(contentsOf(folder)).toMatchObject(own);
    expect(stdout).toMatch(/type=module\n {2}npm install '@types.*'\n {2}npx tsx injection.ts\n/);
    expect(stdout).not.toContain("fissura@");
  });

  test("a file in place of the folder is refused", async () => {
    const path = join(scratchFolder(), "notes");
    writeFileSync(path, "mine");
    expect(await fissura(["init", path])).toMatchObject({ status: 1 });
    expect(readFileSync(path, "utf8")).toBe("mine");
  });
});

test("an installed copy points at what it was installed from, if that is still there", () => {
  const project = scratchFolder();
  const root = join(project, "node_modules/fissura");
  mkdirSync(root, { recursive: true });
  const from = (resolved: string) => {
    const record = { packages: { "node_modules/fissura": { resolved } } };
    writeFileSync(join(root, "../.package-lock.json"), JSON.stringify(record));
    return originOf(root);
  };
  const linked = { dependency: `file:${root}`, install: "npm install --ignore-scripts" };
  expect(originOf(root)).toEqual(linked);
  expect(from("file:fissura.tgz")).toEqual(linked);
  writeFileSync(join(project, "fissura.tgz"), "");
  expect(from("file:fissura.tgz").dependency).toBe(`file:${project}/fissura.tgz`);
  expect(from("git+file:///repository#abc").dependency).toBe("git+file:///repository#abc");
});
