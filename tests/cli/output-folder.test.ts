import { expect, test } from "vitest";
import { contentsOf } from "../io/scratch.js";
import { fissura, writeCase } from "./harness.js";

test.each(["run", "mesh"])("%s leaves the results of another command alone", async (command) => {
  const { path, out } = writeCase({});
  const flags = ["--inflow", "left", "--outflow", "right", "--pressure-drop", "1"];
  expect(await fissura(["graph", path, ...flags, "--out", out])).toMatchObject({ status: 0 });
  const before = contentsOf(out);
  const { status, stderr } = await fissura([command, path, "--out", out]);
  expect([status, contentsOf(out)]).toEqual([1, before]);
  expect(stderr).toContain("summary.json would be replaced, but it is not from this command");
});
