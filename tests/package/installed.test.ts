// Installs the package outside the checkout, in both ways, and uses it as a newcomer would.
import { execFile } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHANNEL, readResults } from "../cli/harness.js";

/** Through the rock, and along the fracture with half its cubic-law permeability. */
const EXACT_FLOW = 1 + 0.5 * (0.6 ** 3 / 12);
const checkout = resolve(".");
// What npm tells its scripts would point an inner npm at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache)$)/.test(name)),
);

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (cause) {
    // The compiler reports on its standard output.
    throw new Error(`${String(cause)}\n${(cause as { stdout?: string }).stdout}`, { cause });
  }
}

const SOURCES: Record<string, (folder: string) => Promise<string>> = {
  "a tarball": async (folder) => {
    const printed = await run(checkout, "npm", "pack", "--silent", "--pack-destination", folder);
    return join(folder, printed.trim().split("\n").at(-1) ?? "");
  },
  // This installs the last commit, without changes to the work tree.
  "a git URL": async () => `git+${pathToFileURL(checkout).href}`,
};

describe.each(Object.keys(SOURCES))("installed from %s", (way) => {
  let project = "";
  const fissura = (...args: string[]) => run(project, "npx", "--no", "--", "fissura", ...args);

  beforeAll(async () => {
    project = mkdtempSync(join(tmpdir(), "fissura user "));
    writeFileSync(join(project, "package.json"), '{ "name": "study", "type": "module" }');
    await run(
      project,
      "npm",
      "install",
      "--no-audit",
      "--prefer-offline",
      await SOURCES[way](project),
    );
  }, 600_000);
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test("the command runs a case", async () => {
    writeFileSync(join(project, "case.json"), JSON.stringify(CHANNEL));
    await fissura("run", "case.json", "--out", "out", "--report");
    expect(readResults(join(project, "out")).summary.boundaryFlux.west).toBeCloseTo(2, 9);
    expect(readFileSync(join(project, "out/report.html"), "utf8")).toContain("<script");
  });

  test("what it loads from its own folder is there", async () => {
    await fissura("playground", "--out", "playground.html");
    expect(readFileSync(join(project, "playground.html"), "utf8")).toContain("<canvas");
    for (const file of ["petsc/driver.py", "dist/case.schema.json"])
      expect(existsSync(join(project, "node_modules/fissura", file)), file).toBe(true);
  });

  test("a project that it starts installs, passes its type check and draws its picture", async () => {
    await fissura("init", "first");
    const first = join(project, "first");
    await run(first, "npm", "install", "--no-audit", "--prefer-offline");
    await run(first, "npm", "run", "check");
    await run(first, "npm", "start");
    const picture = readFileSync(join(first, "results/injection/pressure.png"));
    expect(picture.subarray(1, 4).toString()).toBe("PNG");
  }, 600_000);

  test("a subclass compiles under strict, with no other types installed, and runs", async () => {
    copyFileSync("tests/package/user-model.ts", join(project, "model.ts"));
    const tsc = resolve("node_modules/typescript/bin/tsc");
    const flags = [
      "--strict",
      "--noImplicitOverride",
      "--module",
      "nodenext",
      "--target",
      "es2023",
    ];
    expect(await run(project, "node", tsc, ...flags, "--outDir", "built", "model.ts")).toBe("");
    expect(Number(await run(project, "node", "built/model.js"))).toBeCloseTo(EXACT_FLOW, 9);
  });

  test("without its types it runs as plain JavaScript", async () => {
    const { code } = transformSync(readFileSync("tests/package/user-model.ts"), { loader: "ts" });
    writeFileSync(join(project, "plain.js"), code);
    expect(Number(await run(project, "node", "plain.js"))).toBeCloseTo(EXACT_FLOW, 9);
  });
});
