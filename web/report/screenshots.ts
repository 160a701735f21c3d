// Makes docs/report-2d.png and docs/report-3d.png from the examples. It needs Gmsh and Chromium.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launch, type Page } from "puppeteer-core";

const run = (...args: string[]) => execFileSync(process.execPath, args, { stdio: "inherit" });
const fissura = (...args: string[]) => run("dist/cli/main.js", ...args);

/** The example's network, with cold water flowing into hot rock. */
function coolFractures(folder: string): void {
  const example = JSON.parse(readFileSync("examples/crossing-fractures.json", "utf8")) as Record<
    string,
    object
  >;
  const cooling = {
    ...example,
    physics: "thermoflow",
    mesh: { type: "simplex", cellSize: 2, fractureCellSize: 1 },
    fluid: { ...example.fluid, specificHeatCapacity: 4180, thermalConductivity: 0.6 },
    solid: { ...example.solid, density: 2650, specificHeatCapacity: 790, thermalConductivity: 3 },
    initial: { temperature: 380 },
    boundary: { ...example.boundary, west: { pressure: "1 MPa", temperature: 300 } },
    time: { end: "10 year", step: "0.25 year" },
  };
  mkdirSync("results", { recursive: true });
  writeFileSync(`${folder}.json`, JSON.stringify(cooling));
  fissura("run", `${folder}.json`, "--out", folder, "--report");
}

/** Sets controls by their ids, and a list by the text of an option. */
function choose(page: Page, settings: Record<string, string>): Promise<void> {
  return page.evaluate((entries) => {
    for (const [id, value] of entries) {
      const control = document.getElementById(id);
      if (control instanceof HTMLInputElement) control.value = value;
      if (control instanceof HTMLSelectElement)
        control.selectedIndex = [...control.options].findIndex(({ text }) => text === value);
      control?.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }, Object.entries(settings));
}

coolFractures("results/cooling");
run("--import", "tsx", "examples/doublet.ts");
fissura("report", "results/doublet");

const browser = await launch({
  executablePath: execFileSync("which", [process.env.FISSURA_CHROMIUM ?? "chromium"], {
    encoding: "utf8",
  }).trim(),
  pipe: true,
  args: [
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "--enable-unsafe-swiftshader",
    "--use-angle=swiftshader",
  ],
});
for (const [name, folder, settings] of [
  ["2d", "cooling", { map: "Blue to red", time: "28" }],
  ["3d", "doublet", { field: "Pressure", range: "This time", "slice-share": "0.7" }],
] as const) {
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 720 });
  await page.goto(pathToFileURL(`results/${folder}/report.html`).href);
  await page.waitForSelector('[aria-busy="false"]');
  await choose(page, settings);
  await page.waitForSelector('[aria-busy="false"]');
  await page.screenshot({ path: `docs/report-${name}.png` });
}
await browser.close();
