import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, it } from "vitest";
import {
  semivarianceAt,
  surfaceAutocorrelation,
  surfaceCdf,
  surfaceMoments,
  surfacePdf,
} from "fissura";
import { surfaceVariogram, type SurfacePdfOptions } from "fissura";
import { fromRows, gap } from "../surfaces/statistics/fields.js";
import { referencePath } from "./reference-data.js";

interface Answer {
  moments: number[];
  sorted: number[];
  pdfs: Record<"density" | "edges" | "value", number[]>[];
  x: number[];
  y: number[];
  matern: number[];
  variograms: {
    lag: number[];
    semivariance: number[];
    fits: Record<string, Record<"range" | "sill" | "misfit", number>>;
  }[];
}

const path = referencePath("data/surfaces/netl_Fracture1ApertureMap-10avg.txt");
const rows = readFileSync(path, "utf8")
  .trim()
  .split("\n")
  .map((line) => line.trim().split("\t").map(Number));
const field = fromRows(...rows);
const weights = Array.from(field.values, (_, k) => (k % 7) / 3);
const pdfs: SurfacePdfOptions[] = [
  {},
  { bins: 32, abscissa: "left" },
  { bins: 100, min: 0, max: 10, abscissa: "right" },
  { bins: 20, max: 6, weights },
  { bins: 25, scale: "log", min: 0.01 },
  { bins: 25, scale: "log", weights },
  { edges: [0.5, 1, 2.5, 3, 8], weights },
];
const matern = [0.1, 0.37, 1, 2.5, 7, 20].flatMap((nu) =>
  [1e-6, 0.01, 0.3, 1, 4].map((u) => [u, nu]),
);
/** The side of a square small enough for all its cells to be paired. */
const corner = 45;
const variograms = [false, true].map((flag) => ({
  lags: 12,
  maxLag: 31.7,
  nugget: flag,
  weighted: flag,
}));

let exact: Answer;
beforeAll(() => {
  const script = fileURLToPath(new URL("surface-statistics.py", import.meta.url));
  const input = JSON.stringify({ pdfs, matern, corner, variograms });
  exact = JSON.parse(
    execFileSync("/usr/bin/python3", [script, path], { input, encoding: "utf8" }),
  ) as Answer;
}, 120_000);

it("gives SciPy's moments and NumPy's order", () => {
  const { mean, variance, skewness, kurtosis } = surfaceMoments(field);
  expect(gap([mean, variance, skewness ?? NaN, kurtosis ?? NaN], exact.moments)).toBeLessThan(
    1e-12,
  );
  expect(surfaceCdf(field).value).toEqual(exact.sorted);
});

it.each(pdfs.map((_, k) => k))("gives NumPy's histogram %d", (k) => {
  const pdf = surfacePdf(field, pdfs[k]);
  for (const key of ["density", "edges", "value"] as const) {
    expect(gap(pdf[key], exact.pdfs[k][key])).toBeLessThan(1e-12);
  }
});

it.each(["x", "y"] as const)("gives NumPy's autocorrelation along %s", (axis) => {
  const { correlation, correlationLength } = surfaceAutocorrelation(field)[axis];
  expect(gap(correlation, exact[axis])).toBeLessThan(1e-12);
  expect(correlationLength ?? -1).toBe(exact[axis].findIndex((value) => value < 0));
});

it("gives Matérn's model as SciPy's Bessel function does", () => {
  const fit = {
    model: "matern",
    range: 1,
    sill: 1,
    nugget: 0,
    misfit: 0,
    levelsOff: true,
  } as const;
  const found = matern.map(([lag, shape]) => semivarianceAt({ ...fit, shape }, lag));
  expect(gap(found, exact.matern)).toBeLessThan(1e-12);
});

it.each([0, 1])("gives SciPy's variogram %d and its six fits", (k) => {
  const square = fromRows(...rows.slice(0, corner).map((row) => row.slice(0, corner)));
  const found = surfaceVariogram(square, { ...variograms[k], samples: corner ** 2 });
  const { lag, semivariance, fits } = exact.variograms[k];
  expect(gap([...found.lag, ...found.semivariance], [...lag, ...semivariance])).toBeLessThan(1e-10);
  expect(found.fits).toHaveLength(6);
  for (const { model, range, sill, misfit } of found.fits) {
    expect(misfit / fits[model].misfit, model).toBeCloseTo(1, 6);
    expect(gap([range / fits[model].range, sill / fits[model].sill], [1, 1]), model).toBeLessThan(
      1e-4,
    );
  }
});
