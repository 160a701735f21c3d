import { parseXml } from "@rgrove/parse-xml";
import { expect, it } from "vitest";
import { createFractureNetwork, createMdg, Domain, InputError, LineFracture } from "fissura";
import { PlaneFracture, plotField, plotGrid, plotNetwork, runStationaryModel } from "fissura";
import type { FieldPlotOptions, MixedDimensionalGrid, PlottableResults, Point } from "fissura";
import { itWithGmsh } from "../gmsh.js";
import { flowIn, unit } from "../models/set-up.js";
import { marksOf, pixelsOf, readPlot } from "./pixels.js";

function known(
  mdg: MixedDimensionalGrid,
  valueAt: (centre: Point, dim: number) => number | number[],
): PlottableResults {
  const field = (_: string, dim: number) => {
    const grid = mdg.grids[mdg.dim - dim];
    return Float64Array.from(
      Array.from(grid.cellVolumes, (_, c) => valueAt(grid.cellCentre(c), dim)).flat(),
    );
  };
  return { mdg, field, alongLine: () => [] };
}

const near = (value: number, exact: number, slack: number) =>
  expect(Math.abs(value - exact), `${value} for ${exact}`).toBeLessThan(slack);

const [EAST, NORTH] = [500_000, 6_700_000];
const onMap = (x: number, y: number) => [EAST + x, NORTH + y];
const map = createFractureNetwork(
  [
    [onMap(40, 50), onMap(160, 50)],
    [onMap(100, 10), onMap(100, 30)],
  ].map((ends, i) => new LineFracture(ends, { aperture: [1e-4, 1e-2][i] })),
  Domain.box(onMap(0, 0), onMap(200, 100)),
);
const coarse = await createMdg(map, { type: "cartesian", cellSize: 10 });

const level = (z: number, from: number, to: number) =>
  new PlaneFracture([
    [from, 2, z],
    [to, 2, z],
    [to, 8, z],
    [from, 8, z],
  ]);
const stack = createFractureNetwork(
  [level(6, 2, 12), level(4, 6, 18)],
  Domain.box([0, 0, 0], [20, 10, 10]),
);
const boxes = await createMdg(stack, { type: "cartesian", cellSize: 1 });

it.each([
  ["simplex", 3, 1],
  ["cartesian", 5 / 6, 2],
] as const)("shows a field on a map of %s cells of %d m", async (type, cellSize, images) => {
  const mdg = await createMdg(map, { type, cellSize });
  const exact = ([x, y]: Point, dim: number) =>
    1e4 * (dim === 2 ? x - EAST + 2 * (y - NORTH) : 100);
  const svg = plotField(known(mdg, exact), "pressure");
  expect(svg.match(/<image/g)).toHaveLength(images);
  expect(svg.length).toBeLessThan(500_000);
  for (const label of ["Pressure (MPa)", "500100", "6700040"]) expect(svg).toContain(`>${label}<`);
  const { place, valueAt } = await readPlot(svg);
  const [origin, diagonal] = [place(onMap(0, 0)), place(onMap(50, 50))];
  near(diagonal[0] - origin[0], origin[1] - diagonal[1], 0.2);
  for (const point of [onMap(12, 11), onMap(181, 22), onMap(33, 91), onMap(150, 60)])
    near(valueAt(point), exact(point, 2) / 1e6, 0.07);
  near(valueAt(onMap(140, 50)), 1, 0.03);
});

it("shows vectors, log scales, ranges and windows", async () => {
  const results = known(coarse, ([x]) => [3, -4, 0].map((v) => v * 10 ** ((x - EAST) / 50)));
  const at = async (options: FieldPlotOptions, warp?: (value: number) => number) =>
    (await readPlot(plotField(results, "darcyVelocity", options), warp)).valueAt(onMap(55, 75));
  near(await at({ scale: "log" }, Math.log10), Math.log10(5) + 1.1, 0.03);
  near(await at({ component: 1, range: [-100, 0] }), -4 * 10 ** 1.1, 1);
  near(await at({ window: { min: onMap(21, 61), max: onMap(69, 89) } }), 5 * 10 ** 1.1, 1);
});

it("leaves the rock blank for a field of the fractures, and names states", async () => {
  const results = known(coarse, ([x], dim) => (dim === 2 ? NaN : (x - EAST) / 1e5));
  const { valueAt } = await readPlot(plotField(results, "slip"));
  near(valueAt(onMap(125, 50)), 1.25, 0.02);
  expect(valueAt(onMap(125, 70))).toBeNaN();
  expect(() => plotField(results, "slip", { show: "rock" })).toThrow("no values in the rock");
  expect(
    plotField(
      known(coarse, () => 1),
      "contactState",
    ),
  ).toContain(">slipping<");
  for (const value of [0, NaN, 1e-300])
    expect(
      plotField(
        known(coarse, () => value),
        "own",
      ),
    ).not.toMatch(/="[^"]{0,20}(NaN|Infinity)/);
});

const sloping = ([x, y, z]: Point, dim = 3) => (dim === 3 ? x + 2 * y + 3 * z : 5);

it("slices boxes along their faces, at the top and in a fracture", async () => {
  const read = async (slice: FieldPlotOptions["slice"], point: Point) =>
    (await readPlot(plotField(known(boxes, sloping), "own", { slice }))).valueAt(point);
  near(await read({ y: 5 }, [3.5, 8.5]), sloping([3.5, 5.5, 8.5]), 0.5);
  near(await read({ x: 20 }, [3.5, 8.5]), sloping([19.5, 3.5, 8.5]), 0.5);
  near(await read({ y: 4.5 }, [15.5, 4]), 5, 0.7);
  near(await read({ z: 4 }, [15.5, 4.5]), 5, 0.7);
});

itWithGmsh("slices tetrahedra without gaps", async () => {
  const mdg = await createMdg(stack, { type: "simplex", cellSize: 2 });
  const { valueAt } = await readPlot(plotField(known(mdg, sloping), "own", { slice: { z: 8 } }));
  for (let x = 0.5; x < 20; x += 1.3)
    for (let y = 0.5; y < 10; y += 1.3) near(valueAt([x, y]), sloping([x, y, 8]), 6);
});

it("hides what lies behind in 3D", async () => {
  const results = known(boxes, ([x, , z]) => x + 10 * z);
  const seen = async (point: Point, options: FieldPlotOptions) => {
    const [pixel] = marksOf(plotField(results, "own", { ...options, marks: { "": point } }));
    return (await readPlot(plotField(results, "own", options))).valueAtPixel(pixel);
  };
  near(await seen([8.5, 4.5, 4], { azimuth: 0, elevation: Math.PI / 2 }), 68.5, 0.5);
  near(await seen([8.5, 4.5, 6], { elevation: -Math.PI / 2 }), 48.5, 0.5);
  // Looking east and 45° down, the eye meets the upper fracture 2 m further west.
  near(await seen([12.5, 4.5, 4], { azimuth: Math.PI / 2, elevation: Math.PI / 4 }), 70.5, 0.5);
  near(await seen([7.5, 0, 2.5], { show: "rock" }), 32.5, 1);
  const [origin, east, up] = marksOf(
    plotGrid(boxes, { marks: { a: [0, 0, 0], b: [9, 0, 0], c: [0, 0, 9] } }),
  );
  expect([east[0] > origin[0], up[0], up[1] < origin[1]]).toEqual([true, origin[0], true]);
});

it("draws the lines of grids and networks where they are", async () => {
  for (const [svg, edge] of [
    [plotGrid(coarse), true],
    [plotNetwork(map), false],
  ] as const) {
    const { pixels, place } = await readPlot(svg);
    const redAt = (x: number, y: number) =>
      pixels.at(...(place(onMap(x, y)) as [number, number]))[0];
    expect([redAt(55, 50) < 60, redAt(25, 50) < 60, redAt(25, 55)]).toEqual([true, false, 255]);
    expect(Math.min(redAt(19.9, 55), redAt(20.1, 55)) < 250).toBe(edge);
  }
  const coloured = plotNetwork(map, {
    colourBy: ({ aperture }) => aperture,
    scale: "log",
    range: [1e-5, 0.1],
  });
  const { valueAt } = await readPlot(coloured, Math.log10);
  near(valueAt(onMap(55, 50)), -4, 0.05);
  near(valueAt(onMap(100, 20)), -2, 0.05);
  const marks = { a: [4, 5, 6], b: [16, 5, 4], c: [16, 9.5, 9] };
  const { at } = await pixelsOf(plotNetwork(stack, { elevation: 1.5 }));
  const colours = marksOf(plotNetwork(stack, { marks, elevation: 1.5 })).map(([x, y]) =>
    at(x, y).join(),
  );
  expect([new Set(colours).size, colours[2]]).toEqual([3, "255,255,255"]);
});

it("plots a run with its wells, and keeps the user's text as text", async () => {
  const name = `<b>"&'</b>`;
  class WithWell extends flowIn() {
    override wells() {
      return { [name]: { path: [[0.3, 0.6]], radius: 1e-3 } };
    }
    override wellControls() {
      return { [name]: { rate: 0 } };
    }
  }
  const results = await runStationaryModel(new WithWell(unit));
  const svg = plotField(results, "pressure", { title: name, label: name, edges: true });
  const texts = parseXml(svg).root?.children.map((child) => ("text" in child ? child.text : ""));
  expect(texts?.filter((text) => text === name)).toHaveLength(4);
  const { place, valueAt } = await readPlot(svg);
  place([0.3, 0.6]).forEach((value, axis) => near(marksOf(svg)[0][axis], value, 0.1));
  near(valueAt(results.mdg.rock.cellCentre(7)), 1 + results.mdg.rock.cellCentre(7)[0], 0.01);
  expect(() => plotField(results, "presure")).toThrow('Did you mean "pressure"?');
});

it.each<[FieldPlotOptions, string, MixedDimensionalGrid?]>([
  [{ colors: "grey" } as object, 'Did you mean "colours"?'],
  [{ slice: { z: 1 } }, "Only a 3D grid"],
  [{ slice: { z: 11 } }, "from 0 to 10", boxes],
  [{ slice: { x: 1, y: 1 } }, "one coordinate", boxes],
  [{ elevation: 30 }, "radians", boxes],
  [{ azimuth: 1 }, "A flat plot"],
  [{ window: { min: [0, 0], max: [9, 9] } }, "misses the domain"],
  [{ range: [0, 1], scale: "log" }, "positive"],
  [{ component: 1 }, "from 0 to 0"],
  [{ marks: { spring: [1, 2, 3] } }, 'The mark "spring"'],
  [{ title: 5 } as object, "must be text"],
])("refuses %j", (options, message, mdg = coarse) => {
  const plot = () =>
    plotField(
      known(mdg, () => 1),
      "own",
      options,
    );
  expect(plot).toThrow(InputError);
  expect(plot).toThrow(message);
});
