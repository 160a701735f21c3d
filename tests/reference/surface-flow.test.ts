import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { effectiveAperture } from "fissura";
import { test } from "vitest";
import { expectRelative, fieldOf } from "../surfaces/flow/fields.js";
import { referencePath } from "./reference-data.js";

test("the hydraulic apertures of a measured map with contact agree with SciPy", async () => {
  const path = referencePath("data", "surfaces", "netl_Fracture1ApertureMap-10avg.txt");
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const found = await effectiveAperture(
    fieldOf(lines.map((line) => line.trim().split(/\s+/).map(Number))),
  );
  const printed = execFileSync("/usr/bin/python3", ["tests/reference/cubic-law-check.py", path], {
    encoding: "utf8",
  });
  const [x, y] = JSON.parse(printed) as number[];
  expectRelative(found.x, x, 1e-10);
  expectRelative(found.y, y, 1e-10);
});
