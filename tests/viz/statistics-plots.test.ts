import { parseXml } from "@rgrove/parse-xml";
import { expect, it } from "vitest";
import {
  plotSurfaceAutocorrelation,
  plotSurfaceCdf,
  plotSurfaceHurst,
  plotSurfaceMoments,
} from "fissura";
import { plotSurfacePdf, plotSurfaceVariogram, surfaceCdf, surfaceStatistics } from "fissura";
import { fromRows, noise } from "../surfaces/statistics/fields.js";

const PLOTS = [
  plotSurfaceAutocorrelation,
  plotSurfaceCdf,
  plotSurfaceHurst,
  plotSurfaceMoments,
  plotSurfacePdf,
  plotSurfaceVariogram,
];
const rough = surfaceStatistics(noise(40, 40));
const flat = surfaceStatistics(noise(40, 40).map(() => 0));
const point = surfaceStatistics(noise(1, 1));

it.each(PLOTS)("%o draws one field or several, whatever they lack", (plot) => {
  for (const results of [rough, flat, point, { "<a>": rough, flat, point }]) {
    const svg = plot(results, { unit: "mm", title: "A & B" });
    expect(parseXml(svg).root?.text).toContain("A & B");
    expect(svg).not.toMatch(/NaN|Infinity|undefined|null/);
  }
  expect(parseXml(plot({ "<a>": rough })).root?.text).toContain("<a>");
  expect(() => plot(noise(2, 2) as never)).toThrow(/result of surfaceStatistics/);
});

it("names every model of a lone variogram", () => {
  expect(plotSurfaceVariogram(rough.variogram).match(/: range/g)).toHaveLength(6);
  expect(plotSurfaceVariogram({ a: rough, b: rough }).match(/: range/g)).toHaveLength(2);
});

it.each([
  [[-0.003, -0.002, -0.001], "mm", "linear", "-2"],
  [[1000000.01, 1000000.02, 1000000.03], "m", "linear", "1000000.02"],
  [[73.8, 73.9, 74], "m", "log", "73.9"],
] as const)("puts the middle of %j at its tick", (values, unit, scale, label) => {
  const svg = plotSurfaceCdf(surfaceCdf(fromRows([...values])), { unit, scale });
  const [, x] = /points="\S+ ([\d.]+),/.exec(svg) ?? [];
  const [, tick] = new RegExp(`<text x="([\\d.]+)"[^>]*"middle">${label}<`).exec(svg) ?? [];
  expect(Number(tick)).toBeCloseTo(Number(x), 0);
});
