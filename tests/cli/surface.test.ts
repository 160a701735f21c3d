import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readSurface, surfaceMoments, type SurfaceMoments } from "fissura";
import { parseCells, scratchFolder } from "../io/scratch.js";
import { relief, scatter, textOf } from "../io/surfaces/samples.js";
import { fissura } from "./harness.js";

interface Summary extends Record<"aperture" | "top" | "bottom", SurfaceMoments> {
  effectiveAperture: { x: number; y: number };
  drainage: { entryPressure: number };
  files: string[];
  notices: string[];
}

/** Strips along x: three of 1 for each of 5. */
const STRIPS = textOf(Array.from({ length: 8 }, (_, j) => Array<number>(12).fill(j % 4 ? 1 : 5)));

function saved(text: string, name = "map.txt"): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

async function surface(argv: string[], out = join(scratchFolder(), "out")) {
  const { status, ...printed } = await fissura(["surface", ...argv, "--out", out]);
  if (status !== 0) throw new Error(printed.stderr);
  const read = (name: string) => readFileSync(join(out, name), "utf8");
  const summary = JSON.parse(read("summary.json")) as Summary;
  return { ...printed, out, summary, table: (name: string) => parseCells(read(name)) };
}

describe("fissura surface", () => {
  it("reports a map in its own numbers", async () => {
    const { summary, stdout, stderr, out, table } = await surface([saved(STRIPS)]);
    const { mean, variance, skewness, kurtosis } = summary.aperture;
    const exact = [2, 3, 2 / Math.sqrt(3), -2 / 3];
    [mean, variance, skewness, kurtosis].forEach((own, k) => expect(own).toBeCloseTo(exact[k], 12));
    expect(stdout).toMatch(/aperture +2\.0+ +3\.0+ +1\.1547 +-0\.6667/);
    expect(stderr).toMatch(/No unit is given/);
    const plots = summary.files.filter((name) => name.endsWith(".svg"));
    for (const text of [stdout, ...plots.map((name) => readFileSync(join(out, name), "utf8"))]) {
      expect(text).not.toMatch(/\d m\b|\((?:1\/)?(?:m|none)²?\)|\d none/);
    }
    expect(summary).toMatchObject({ lengthUnit: null });
    expect(readdirSync(out).sort()).toEqual([...summary.files, "summary.json"].sort());
    for (const name of ["moments", "pdf", "cdf", "autocorrelation", "variogram", "hurst"]) {
      expect(summary.files).toEqual(expect.arrayContaining([`${name}.csv`, `${name}.svg`]));
    }
    expect(table("moments.csv")[0].variance).toBe(variance);
  });

  it("passes on the options of the statistics", async () => {
    const flags = "--pdf-edges 0,2,6 --abscissa left --lags 4 --models cubic --correlation-lags 2";
    const { table } = await surface([saved(STRIPS), ...flags.split(" ")]);
    expect(table("pdf.csv").map(({ value, density }) => [value, density])).toEqual([
      [0, 0.375],
      [2, 0.0625],
    ]);
    expect([table("variogram.csv").length, table("variogram-fits.csv").length]).toEqual([4, 1]);
    expect(Math.max(...table("autocorrelation.csv").map(({ lag }) => lag))).toBe(1);
  });

  it("adds flow and drainage, which a later run without them removes", async () => {
    const path = saved(STRIPS);
    const { summary, table, out } = await surface([
      path,
      "--unit",
      "1e-4",
      "--effective-aperture",
      "--drainage",
    ]);
    expect(summary.effectiveAperture.x / 1e-4).toBeCloseTo(Math.cbrt(32), 9);
    expect(summary.effectiveAperture.y / 1e-4).toBeCloseTo(Math.cbrt(4 / (3 + 1 / 125)), 9);
    expect(summary.drainage.entryPressure).toBeCloseTo((2 * 0.072) / 5e-4, 8);
    expect(table("drainage.csv")[0]).toMatchObject({ saturation: 1, wettingPermeability: 1 });
    await surface([path], out);
    expect(existsSync(join(out, "drainage.csv"))).toBe(false);
  });

  it("passes on how to read a table, and how to drain", async () => {
    const path = saved("7;7;7;7\n1,250;1,500;1,750;2,000\n");
    const flags = "--labels row --decimal-mark comma --unit mm --drainage".split(" ");
    const { summary, stdout } = await surface([path, ...flags]);
    expect(summary).toMatchObject({ lengthUnit: "m", aperture: { min: 1.25e-3, max: 2e-3 } });
    expect(stdout).toMatch(/Mean \(m\)[^]*falls by 1 between two points/);
    const { table } = await surface([path, ...flags, "--resolve-bursts"]);
    expect(table("drainage.csv")).toHaveLength(5);
  });

  it("says that a bare length is not in the file's unit", async () => {
    const { stderr } = await surface([saved(STRIPS), "--unit", "1e-3", "--spacing", "0.5"]);
    expect(stderr).toMatch(/--spacing 0.5 is taken in m/);
  });

  it("says that negative heights are no apertures", async () => {
    const path = saved(textOf(scatter(300, (x, y) => relief(x, y) - 70)));
    const { summary } = await surface([path]);
    expect(summary.aperture.mean).toBeCloseTo(-70, 1);
    expect(summary.notices.at(-1)).toMatch(/heights and not apertures/);
    await expect(surface([path, "--drainage"])).rejects.toThrow(/files of both walls/);
  });

  it("reports three fields for two walls, and saves them", async () => {
    const paths = [1, 2].map((seed) => saved(textOf(scatter(400, relief, seed))));
    const { summary, out } = await surface([
      ...paths,
      "--unit",
      "mm",
      "--close",
      "20 um",
      "--save-grids",
    ]);
    expect(summary.aperture.mean / 2e-5).toBeCloseTo(1, 10);
    const { field } = await readSurface(join(out, "top-grid.csv"));
    expect(summary.top).toMatchObject(surfaceMoments(field));
    expect(summary.files).toContain("walls-variogram.svg");
  });

  it.each([
    ["--close contact", /--close is about two walls/],
    ["--trapping", /Add --drainage/],
    ["--spacing 0", /--spacing: "0" must be above 0/],
    ["--spacing 1,2mm", /needs a unit on every value/],
    ["--unit kg", /not in a unit of length/],
    ["--models spherial", /Did you mean "spherical"/],
    ["--blank 5", /24 values of 96 are missing/],
  ])("refuses %s and writes nothing", async (flags, message) => {
    const out = join(scratchFolder(), "out");
    const { status, stderr } = await fissura([
      "surface",
      saved(STRIPS),
      "--out",
      out,
      ...flags.split(" "),
    ]);
    expect([status, existsSync(out)]).toEqual([1, false]);
    expect(stderr).toMatch(message);
  });

  it("replaces neither its input nor another command's results", async () => {
    const path = saved(STRIPS, "pdf.csv");
    await expect(surface([path], dirname(path))).rejects.toThrow(/it is the input/);
    const foreign = dirname(saved("{}", "summary.json"));
    await expect(surface([path], foreign)).rejects.toThrow(/not from this command/);
  });

  it.each(["cdf.csv", "aperture.svg", "aperture-grid.csv"])(
    "spares a user's own %s",
    async (name) => {
      const own = saved("mine", name);
      await expect(surface([saved(STRIPS), "--save-grids"], dirname(own))).rejects.toThrow(
        /not from this command/,
      );
      expect([readdirSync(dirname(own)), readFileSync(own, "utf8")]).toEqual([[name], "mine"]);
    },
  );
});
