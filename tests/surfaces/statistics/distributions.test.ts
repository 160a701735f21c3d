import { describe, expect, it } from "vitest";
import {
  formatSurfaceMoments,
  RoughFracture,
  surfaceCdf,
  surfaceMoments,
  surfacePdf,
} from "fissura";
import { surfaceStatistics, type SurfacePdfOptions } from "fissura";
import { fromRows, gap, noise } from "./fields.js";

describe("moments", () => {
  it.each([0, -73.875, 1e6, 2 ** 40])("are Bernoulli's at an offset of %d", (offset) => {
    const [p, q, step] = [0.2, 0.8, 2 ** -6];
    const found = surfaceMoments(fromRows([0, 0, 1, 0, 0]).map((z) => offset + step * z));
    expect(found.mean).toBeCloseTo(offset + p * step, 14);
    expect(found.variance / step ** 2).toBeCloseTo(p * q, 14);
    expect(found.skewness).toBeCloseTo((q - p) / Math.sqrt(p * q), 13);
    expect(found.kurtosis).toBeCloseTo(1 / (p * q) - 6, 13);
  });

  it("are printed with enough digits to see the roughness", () => {
    const table = formatSurfaceMoments({
      scan: surfaceMoments(fromRows([1e6 + 0.01, 1e6 + 0.03])),
      flat: surfaceMoments(fromRows([2e-4])),
    });
    expect(table.split("\n").map((row) => row.split(/ {2,}/))).toEqual([
      ["", "Mean (m)", "Variance (m²)", "Skewness", "Excess kurtosis"],
      ["scan", expect.stringMatching(/^1000000\.020+$/), "1.00000e-4", "0.0000", "-2.0000"],
      ["flat", "2.00000e-4", "0", "-", "-"],
    ]);
  });
});

describe("the PDF", () => {
  const field = fromRows([-1, 0, 1, 1], [2, 3, 3, 3]);

  it("closes only its last bin", () => {
    expect(surfacePdf(field, { bins: 2 })).toEqual({
      edges: [-1, 1, 3],
      value: [0, 2],
      count: [2, 6],
      density: [1 / 8, 3 / 8],
      outside: 0,
    });
  });

  it("takes a bound of 0, weights and abscissae", () => {
    const weights = field.map((z) => Math.abs(z));
    const options = { bins: 2, min: 0, max: 2, weights };
    const pdf = surfacePdf(field, { ...options, abscissa: "left" });
    expect(pdf).toMatchObject({ value: [0, 1], density: [0, 1], outside: 10 / 14 });
    expect(surfacePdf(field, { ...options, abscissa: "right" }).value).toEqual([1, 2]);
  });

  it("has geometric edges, shifted if they start at or below 0", () => {
    const positive = surfacePdf(field, { bins: 3, scale: "log", min: 0.5, max: 4 });
    expect(gap(positive.edges, [0.5, 1, 2, 4])).toBeLessThan(1e-14);
    const shifted = surfacePdf(field, { bins: 2, scale: "log" });
    expect(gap(shifted.edges, [-1, -1 + 4 / 11, 3])).toBeLessThan(1e-14);
  });

  it("says when all samples are outside", () => {
    expect(surfacePdf(field, { edges: [5, 6] })).toMatchObject({ density: [0], outside: 1 });
    expect(surfacePdf(field, { min: 5 })).toMatchObject({ density: [], outside: 1 });
  });

  it.each<[SurfacePdfOptions, RegExp]>([
    [{ bins: 0 }, /number of bins/],
    [{ min: 1, max: 1 }, /min below the max/],
    [{ edges: [0, 2, 1] }, /1 follows 2/],
    [{ edges: [0, 1], bins: 4 }, /leave out "bins"/],
    [{ weights: [1] }, /4 × 2 samples/],
    [{ weights: noise(2, 4) }, /4 × 2 samples/],
    [{ weights: field }, /from 0, not -1/],
    [{ weights: field.map(() => 0) }, /All weights are 0/],
    [{ abscissa: "center" as never }, /Did you mean "centre"/],
  ])("refuses bad options (%#)", (options, message) => {
    expect(() => surfacePdf(field, options)).toThrow(message);
  });
});

it("gives the CDF at every sample, or at some", () => {
  const field = fromRows([10, -2, 3, 9, 3]);
  expect(surfaceCdf(field)).toEqual({
    value: [-2, 3, 3, 9, 10],
    probability: [0.2, 0.4, 0.6, 0.8, 1],
  });
  expect(surfaceCdf(field, { points: 3 })).toEqual({
    value: [-2, 3, 10],
    probability: [0.2, 0.6, 1],
  });
});

describe("all statistics", () => {
  it("of a fracture are those of its fields, with the options passed on", () => {
    const fracture = RoughFracture.fromWalls(noise(12, 9), noise(12, 9, 2));
    const options = { pdf: { bins: 4 }, variogram: { models: [] } };
    const all = surfaceStatistics(fracture, options);
    expect(all.bottom).toEqual(surfaceStatistics(fracture.bottom, options));
    expect(all.aperture.pdf).toEqual(surfacePdf(fracture.aperture, { bins: 4 }));
    expect(() => surfaceMoments(fracture as never)).toThrow(/call surfaceStatistics/);
  });

  it.each([
    [1, 1],
    [1, 7],
    [2, 2],
    [3, 1],
    [9, 8],
  ])("of %d × %d samples survive JSON", (nx, ny) => {
    for (const field of [noise(nx, ny), noise(nx, ny).map(() => 0.1)]) {
      const all = surfaceStatistics(field);
      expect(JSON.parse(JSON.stringify(all))).toEqual(all);
    }
  });

  it("of a field that is constant but for rounding are empty", () => {
    const field = noise(40, 40).map((z) => (0.1 * z) / z);
    expect(new Set(field.values).size).toBeGreaterThan(1);
    expect(surfaceStatistics(field)).toMatchObject({
      moments: { variance: 0, skewness: null, kurtosis: null },
      pdf: { density: [] },
      autocorrelation: { x: { lag: [], correlationLength: null }, anisotropy: null },
      variogram: { fits: [] },
      hurst: { exponent: null },
    });
  });
});
