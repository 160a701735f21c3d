import { expect, it } from "vitest";
import { logLogPlot } from "../../src/viz/index.js";

type Points = [number, number][];

const plot = (points: Points, label = "error") =>
  logLogPlot({
    title: label,
    xLabel: label,
    yLabel: label,
    curves: [{ label, points }],
    slopes: [2],
  });

const polylines = (svg: string) =>
  [...svg.matchAll(/points="([^"]+)"/g)].map(([, list]) =>
    list.split(" ").map((pair) => pair.split(",").map(Number)),
  );

it("draws a power law as a straight line, parallel to its reference and above it", () => {
  const svg = plot([
    [1, 3],
    [0.1, 0.03],
    [0.01, 0.0003],
  ]);
  const [curve, , reference] = polylines(svg);
  const slope = ([ax, ay]: number[], [bx, by]: number[]) => (by - ay) / (bx - ax);
  expect(slope(curve[0], curve[1])).toBeCloseTo(slope(curve[1], curve[2]), 2);
  expect(slope(curve[0], curve[2])).toBeCloseTo(slope(reference[0], reference[1]), 2);
  expect(reference[1][1]).toBeGreaterThan(curve[0][1]);
  const [, tick] = /<text x="([\d.]+)"[^>]*"middle">0\.1</.exec(svg) ?? [];
  expect(Number(tick)).toBeCloseTo(curve[1][0], 0);
});

it("escapes labels", () => {
  const svg = plot([[1, 1]], '<b>"k" & \u0007p</b>');
  expect(svg).not.toContain("<b>");
  expect(svg).toContain("&#60;b&#62;&#34;k&#34; &#38;  p&#60;/b&#62;");
});

it.each<[Points]>([
  [[]],
  [[[1, 1]]],
  [
    [
      [1, 0],
      [0.5, NaN],
      [0.2, Infinity],
      [0.1, 1e-300],
    ],
  ],
])("leaves out what logarithmic axes cannot show: %j", (points) =>
  expect(plot(points)).not.toMatch(/NaN|Infinity/),
);
