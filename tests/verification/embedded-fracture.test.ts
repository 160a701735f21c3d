import { describe, expect, it } from "vitest";
import type { Point } from "../../src/geometry/index.js";
import { runStationaryModel, runTimeDependentModel } from "../../src/models/index.js";
import {
  ManufacturedCompFlow2d,
  ManufacturedCompFlow3d,
  ManufacturedIncompFlow2d,
  ManufacturedIncompFlow3d,
  runConvergenceStudy,
  type Expression,
} from "../../src/verification/index.js";
import { itWithGmsh } from "../gmsh.js";

// The published solution once more, in plain arithmetic and with finite differences.
type Field = (point: Point, t: number) => number;
const bubble = ([, ...along]: Point) =>
  along.reduce((b, s) => b * (s > 0.25 && s < 0.75 ? (s - 0.25) ** 2 * (s - 0.75) ** 2 : 0), 1);
const rockPressure: Field = (point, t) => {
  const [x, ...along] = point;
  const d = Math.hypot(x - 0.5, ...along.map((s) => s - Math.min(Math.max(s, 0.25), 0.75)));
  return t * (d ** 2.5 + bubble(point) * d);
};
const fracturePressure: Field = (point, t) => -t * bubble(point);

const STEP = 1e-4;
const slope =
  (field: Field, a: number): Field =>
  (point, t) =>
    (field(point.with(a, point[a] + STEP), t) - field(point.with(a, point[a] - STEP), t)) /
    (2 * STEP);

function byHand(pressure: Field, point: Point, t: number) {
  const density: Field = (at, time) => Math.exp(0.2 * pressure(at, time));
  const massFlux = point.map(
    (_, a): Field =>
      (at, time) =>
        -density(at, time) * slope(pressure, a)(at, time),
  );
  const storing = (0.1 * (density(point, t + STEP) - density(point, t - STEP))) / (2 * STEP);
  return {
    pressure: pressure(point, t),
    density: density(point, t),
    darcyFlux: point.map((_, a) => -slope(pressure, a)(point, t)),
    massFlux: massFlux.map((flux) => flux(point, t)),
    accumulation: 0.1 * density(point, t),
    source: massFlux.reduce((total, flux, a) => total + slope(flux, a)(point, t), storing),
  };
}

function expectFields<Key extends string>(
  exact: Record<NoInfer<Key>, Expression | readonly Expression[]>,
  expected: Record<Key, number | number[]>,
  ...place: Parameters<Expression["at"]>
) {
  for (const key of Object.keys(expected) as Key[]) {
    const values = [exact[key]].flat().map((expression) => expression.at(...place));
    [expected[key]].flat().forEach((value, a) => {
      expect(Math.abs(values[a] - value), key).toBeLessThan(1e-5 * Math.abs(value) + 1e-12);
    });
  }
}

describe.each([
  { dim: 2, Model: ManufacturedCompFlow2d },
  { dim: 3, Model: ManufacturedCompFlow3d },
])("the exact compressible flow in $dim dimensions", ({ dim, Model }) => {
  const t = 0.7;
  const exactFlow = async () => {
    const model = new Model();
    await model.prepare();
    return model.exact;
  };

  it("follows the published formulas in each region of the rock", async () => {
    const { rock } = await exactFlow();
    const levels = [0.1, 0.4, 0.93];
    const points = [0.2, 0.6].flatMap((x) =>
      levels.flatMap((y) => levels.map((z) => [x, y, z].slice(0, dim))),
    );
    for (const point of points) expectFields(rock, byHand(rockPressure, point, t), point, t);
  });

  it.each([1, -1])("follows them in the fracture and on the wall with normal %d", async (side) => {
    const exact = await exactFlow();
    const [point, normal] = [
      [0.5, 0.42, 0.57],
      [side, 0, 0],
    ].map((all) => all.slice(0, dim));
    const inflow = t * bubble(point);
    const alone = byHand(fracturePressure, point, t);
    expectFields(exact.fracture, { ...alone, source: alone.source - 2 * inflow }, point, t, normal);
    // No source on the interface: the solution obeys the interface law as it stands.
    const wall = { pressure: 0, density: 1, darcyFlux: inflow, massFlux: inflow, source: 0 };
    expectFields(exact.interface, wall, point, t, normal);
  });
});

it("has the compressible pressure at t = 1 when incompressible", async () => {
  const model = new ManufacturedIncompFlow2d();
  await model.prepare();
  expect(model.exact.rock.pressure.at([0.1, 0.4])).toBeCloseTo(rockPressure([0.1, 0.4], 1), 14);
  expect(model.exact.rock.density.at([0.1, 0.4])).toBe(1);
});

it("stores the relative L2 errors of each step", async () => {
  const model = new ManufacturedCompFlow2d();
  const results = await runTimeDependentModel(model);
  expect(model.errorHistory.map(({ time }) => time)).toEqual([0.25, 0.5, 0.75, 1]);
  const computed = [...results.field("pressure", 2)];
  const exact = computed.map((_, cell) => rockPressure(results.mdg.rock.cellCentre(cell), 1));
  const error = Math.hypot(...computed.map((p, cell) => p - exact[cell])) / Math.hypot(...exact);
  expect(model.errorHistory[3].errors.rockPressure).toBeCloseTo(error, 12);
});

it("refuses a stationary run of a solution that changes in time", async () => {
  await expect(runStationaryModel(new ManufacturedCompFlow2d())).rejects.toThrow("depends on t");
});

// The other quantities need the finer grids of `fissura verify` to show their order in 3D.
it("converges in the rock of a Cartesian cube", async () => {
  const report = await runConvergenceStudy({
    model: ManufacturedCompFlow3d,
    cellSizes: [1 / 4, 1 / 8, 1 / 12],
    timeSteps: [1],
    expected: { rockPressure: 1.8, rockFlux: 1.4 },
  });
  expect(report.failures).toEqual([]);
});

itWithGmsh("converges in pressure on tetrahedra", async () => {
  const report = await runConvergenceStudy({
    model: ManufacturedIncompFlow3d,
    meshing: "simplex",
    cellSizes: [1 / 8, 1 / 12, 1 / 16],
    expected: { rockPressure: 1.8, fracturePressure: 1.8, interfaceFlux: 1.4 },
  });
  expect(report.failures).toEqual([]);
});
