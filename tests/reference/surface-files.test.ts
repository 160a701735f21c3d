import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { readSurface, type SurfaceMoments } from "fissura";
import { fissura } from "../cli/harness.js";
import { scratchFolder } from "../io/scratch.js";
import { referencePath } from "./reference-data.js";

const scan = (wall: string) => referencePath("data/surfaces", `cunha_scan_${wall}.txt`);

function python(...argv: string[]): unknown {
  const script = fileURLToPath(new URL("surface-files.py", import.meta.url));
  return JSON.parse(execFileSync("/usr/bin/python3", [script, ...argv], { encoding: "utf8" }));
}

async function surface(...argv: string[]) {
  const out = scratchFolder();
  const { status, stderr } = await fissura(["surface", ...argv, "--out", out]);
  expect(status, stderr).toBe(0);
  const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")) as {
    aperture: SurfaceMoments;
    wallCorrelation: number;
  };
  return { ...summary, out, stderr };
}

it("gives the published moments of the aperture map", async () => {
  const map = referencePath("data/surfaces/netl_Fracture1ApertureMap-10avg.txt");
  const { aperture } = await surface(map);
  expect(aperture.mean).toBeCloseTo(3.7938425512, 9);
  expect(aperture.variance).toBeCloseTo(5.6399379089, 9);
});

it.each(["top", "bottom"])("grids the raw scan of the %s wall as SciPy does", async (wall) => {
  const { out, stderr } = await surface(scan(wall), "--save-grids");
  expect(stderr).toMatch(/heights and not apertures/);
  expect(python("regrid", scan(wall), join(out, "aperture-grid.csv"))).toBeLessThan(1e-10);
});

it("finds the two raw scans to be in one frame", async () => {
  const { aperture, wallCorrelation, stderr } = await surface(scan("top"), scan("bottom"));
  expect(wallCorrelation).toBeGreaterThan(0.97);
  expect(aperture.mean).toBeCloseTo(0.63, 2);
  expect(stderr).not.toMatch(/frame/);
});

it("reads what NumPy saves", async () => {
  for (const path of python("save", scratchFolder()) as string[]) {
    const { field } = await readSurface(path);
    expect([field.nx, ...field.values]).toEqual([5, ...Array(20).keys()]);
  }
});
