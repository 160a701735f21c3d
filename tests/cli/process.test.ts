import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { contentsOf } from "../io/scratch.js";
import { fissura, succeed, writeCase } from "./harness.js";

const COMMAND = [
  "--import",
  "tsx",
  fileURLToPath(new URL("../../src/cli/main.ts", import.meta.url)),
];

test("--version and --help", async () => {
  expect(await fissura(["--version"])).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
  });
  const { status, stdout } = await fissura(["--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/run \[options\] <case>.*mesh \[options\] <case>/s);
});

test("the process exits with the command's status", () => {
  const { path, out } = writeCase({ boundary: {} });
  const { status, stderr } = spawnSync(process.execPath, [...COMMAND, "run", path, "--out", out]);
  expect(stderr.toString()).toMatch(/^error: [^\n]+\n$/);
  expect(status).toBe(2);
});

test("a killed run leaves the earlier results whole, and the next run clears up", async () => {
  const { out } = await succeed("run", {});
  const before = contentsOf(out);
  const { path } = writeCase({ time: { end: 50_000, step: 1 } });
  const child = spawn(process.execPath, [...COMMAND, "run", path, "--out", out], {
    stdio: "ignore",
  });
  const exited = once(child, "exit");
  const hasSavedSteps = (name: string) => existsSync(join(out, name, "new", "results_2d_0002.vtu"));
  try {
    await vi.waitUntil(() => readdirSync(out).some(hasSavedSteps), { timeout: 60_000 });
  } finally {
    child.kill("SIGKILL");
    await exited;
  }
  expect(contentsOf(out)).toMatchObject(before);

  expect((await fissura(["mesh", path, "--out", out])).status).toBe(0);
  expect(readdirSync(out).sort()).toEqual(Object.keys(before).sort());
});
