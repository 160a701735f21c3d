import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { useBrowser } from "../browser.js";
import { scratchFolder } from "../io/scratch.js";

const open = useBrowser();

/** Holding the whole namespace keeps every export in the bundle. */
const PROGRAM = `
import * as fissura from "fissura";
class Channel extends fissura.SinglePhaseFlow {
  domain() { return fissura.Domain.box([0, 0], [1, 1]); }
  fractures() { return [new fissura.LineFracture([[0, 0.5], [1, 0.5]])]; }
  meshing() { return { type: "simplex", cellSize: 0.05 }; }
  flowBoundary() { return { west: { pressure: 1 }, east: { pressure: 0 } }; }
}
async function run(linear) {
  const results = await fissura.runStationaryModel(new Channel({
    fluid: { density: 1, viscosity: 1 }, solid: { permeability: 1 },
    fracture: { aperture: 0.01, permeability: 100 }, solver: { linear },
  }));
  document.body.innerHTML = fissura.plotField(results, "pressure");
  return results.boundaryFlux.east;
}
Object.assign(window, { fissura, run });
`;

test("the whole package bundles for a page without any setting, and runs there", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules", "fissura"));
  writeFileSync(join(folder, "main.js"), PROGRAM);
  writeFileSync(
    join(folder, "index.html"),
    '<meta charset="utf-8"><body><script src="out.js"></script>',
  );
  const { warnings, metafile } = await build({
    absWorkingDir: folder,
    entryPoints: ["main.js"],
    outfile: "out.js",
    bundle: true,
    platform: "browser",
    metafile: true,
  });
  expect([warnings, metafile.outputs["out.js"].imports]).toEqual([[], []]);

  const { page, errors, requests } = await open(pathToFileURL(join(folder, "index.html")).href);
  expect(await page.evaluate("typeof SharedArrayBuffer")).toBe("undefined");
  for (const solver of ["direct", "iterative"])
    expect(await page.evaluate(`run("${solver}")`)).toBeCloseTo(2, 6);
  expect(await page.$eval("svg", (plot) => plot.textContent)).toContain("Pressure (Pa)");
  expect(
    await page.evaluate('fissura.readFractures("a.csv").catch((error) => error.message)'),
  ).toBe("Reading a file needs Node.js.");
  expect([errors, requests.filter((url) => !/^(file|data):/.test(url))]).toEqual([[], []]);
});
