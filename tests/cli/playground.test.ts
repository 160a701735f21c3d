import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { scratchFolder } from "../io/scratch.js";
import { fissura } from "./harness.js";

it("writes the playground, again if need be, but not over another file", async () => {
  const folder = scratchFolder();
  const path = join(folder, "playground.html");
  for (const out of [folder, path]) {
    const { status, stdout } = await fissura(["playground", "--out", out]);
    expect([status, stdout.includes(pathToFileURL(path).href)]).toEqual([0, true]);
  }
  expect(readFileSync(path, "utf8")).toContain("<canvas");
  writeFileSync(path, "mine");
  const { status, stderr } = await fissura(["playground", "--out", folder]);
  expect([status, readFileSync(path, "utf8")]).toEqual([1, "mine"]);
  expect(stderr).toContain("not from this command");
});
