import { expect, it } from "vitest";
import { InputError, plotAlongLine, plotCurves, runStationaryModel, type Point } from "fissura";
import { flowIn, unit } from "../models/set-up.js";
import { pixelsOf, readPlot } from "./pixels.js";

async function inkOf(svg: string) {
  const { pixels, place } = await readPlot(svg);
  return (point: Point) => {
    const [x, y] = place(point);
    const [red, , blue] = pixels.at(x, y);
    return red > blue + 50 ? "orange" : blue > red + 50 ? "blue" : "none";
  };
}

it("draws curves through their points, with gaps", async () => {
  const x = [0, 1, 2, 3, 4];
  const ink = await inkOf(
    plotCurves({
      model: { x, y: [0, 2, NaN, 6, 8] },
      data: { x, y: [8, 7, 6, 5, 4], style: "points" },
    }),
  );
  const points = [
    [0.5, 1],
    [2, 4],
    [3.5, 7],
    [1, 7],
    [0.5, 7.5],
  ];
  expect(points.map(ink)).toEqual(["blue", "none", "blue", "orange", "none"]);
});

it("draws a field along a line, in a unit that suits it", async () => {
  const boundary = { west: { pressure: 1e6 }, east: { pressure: 2e6 } };
  const Flow = flowIn({ boundary, meshing: { type: "cartesian", cellSize: 0.1 } });
  const results = await runStationaryModel(new Flow(unit));
  const svg = plotAlongLine(results, "pressure", [1, 0.55], [0, 0.55]);
  expect(svg).toContain(">Pressure (MPa)<");
  const ink = await inkOf(svg);
  expect(
    [
      [0.25, 1.75],
      [0.85, 1.15],
      [0.25, 1.25],
    ].map(ink),
  ).toEqual(["blue", "blue", "none"]);
  const speed = plotAlongLine(results, "darcyVelocity", [0, 0.55], [1, 0.55]);
  expect((await inkOf(speed))([0.5, 1e6])).toBe("blue");
  expect(() => plotAlongLine(results, "pressure", [2, 2], [3, 3])).toThrow("on that line");
});

it("keeps wide labels on the page", async () => {
  const wide = "WMW 00000 ΔΩµ m³ ".repeat(4);
  const curves = { [wide]: { x: [1, 2], y: [-1.234561e-7, -1.234562e-7] } };
  const { width, height, at } = await pixelsOf(
    plotCurves(curves, { title: wide, xLabel: wide, yLabel: wide }),
  );
  const rim = [
    ...Array.from({ length: width }, (_, x) => [at(x, 1), at(x, height - 2)]),
    ...Array.from({ length: height }, (_, y) => [
      at(1, y),
      at(2, y),
      at(width - 2, y),
      at(width - 3, y),
    ]),
  ];
  expect(new Set(rim.flat(2))).toEqual(new Set([255]));
});

it.each([
  [{}, "by their labels"],
  [{ a: [[0, 1]] }, "by their labels"],
  [{ a: { x: [1, 2], y: [1] } }, "2 x and 1 y"],
  [{ a: { x: [1], y: ["1"] } }, "not two numbers"],
  [{ a: { x: [1], y: [-1] } }, "No point"],
])("refuses %j", (curves, message) => {
  const plot = () => plotCurves(curves as never, { yScale: "log" });
  expect(plot).toThrow(InputError);
  expect(plot).toThrow(message);
});
