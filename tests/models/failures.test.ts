import {
  ad,
  InputError,
  runStationaryModel,
  runTimeDependentModel,
  SolverError,
  type ModelParameters,
  type Point,
} from "fissura";
import { expect, test } from "vitest";
import { crossing, flowIn, unit, type SetUp } from "./set-up.js";

async function expectFailure(run: Promise<unknown>, kind: typeof InputError, message: RegExp) {
  await expect(run).rejects.toThrow(kind);
  await expect(run).rejects.toThrow(message);
}

function withSource(setUp: SetUp, perVolume: (point: Point) => number) {
  return class extends flowIn(setUp) {
    override fluidSources() {
      return [{ perVolume, dim: 2 }];
    }
  };
}

test.each([runStationaryModel, runTimeDependentModel])(
  "a NaN in a source names the equation and the place",
  async (run) => {
    const Model = withSource({}, ([x]) => (x > 0.9 ? NaN : 0));
    const model = new Model({ ...unit, time: { end: 1, step: 1 } });
    await expectFailure(run(model), SolverError, /"massBalance" is NaN in the rock at \(0\.9/);
  },
);

test.each([
  [() => 2, /a net inflow of 2.00 kg\/s cannot be balanced/],
  [([x]: Point) => x - 0.5, /level of the pressure is undetermined/],
])("incompressible flow in a closed box says why it has no solution", async (source, message) => {
  const Model = withSource({ fractures: crossing, boundary: {} }, source);
  await expectFailure(runStationaryModel(new Model(unit)), SolverError, message);
});

test.each<[object, RegExp]>([
  [{ solid: { permeabilty: 1 } }, /"permeabilty" in solid. Did you mean "permeability"/],
  [{ gravty: true }, /Did you mean "gravity"/],
  [{ fluid: { density: 1 } }, /fluid.viscosity is missing/],
  [
    { fluid: { density: "1", viscosity: 1 } },
    /fluid.density must be a finite number above 0, but is "1"/,
  ],
  [{ fracture: {} }, /fracture.aperture is missing/],
  [{ fracture: { aperture: { perFracture: [1] } } }, /values for 1 fractures.*in fracture 1/],
  [{ fracture: { aperture: [1, 2] } }, /perFracture/],
  [
    { fracture: { aperture: (_: Point, index: number) => 1 - index } },
    /fracture.aperture must be .* but is 0 in fracture 1/,
  ],
  [{ solid: { permeability: { perCell: [1, 2] } } }, /has 2 values for \d+ cells/],
  [
    {
      solid: {
        permeability: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /positive definite/,
  ],
  [{ solid: { permeability: 1, porosity: 20 } }, /solid.porosity must be between 0 and 1/],
  [{ solver: { linear: "direkt" } }, /Did you mean "direct"/],
])("bad parameters %j are refused", async (change, message) => {
  const parameters: ModelParameters = { ...unit, ...change };
  await expectFailure(
    runStationaryModel(new (flowIn({ fractures: crossing }))(parameters)),
    InputError,
    message,
  );
});

test.each<[object, RegExp]>([
  [{ wets: { pressure: 1 } }, /boundary.wets is not a side.*Did you mean "west"/],
  [{ top: { pressure: 1 } }, /south to north/],
  [{ west: { presure: 1 } }, /Did you mean "pressure"/],
  [{ west: { pressure: 1, flux: 1 } }, /both a pressure and a flux/],
  [{ west: { pressure: () => NaN } }, /boundary.west.pressure must be a finite number/],
  [
    { west: { pressure: 1 }, well: { where: () => false, flux: 1 } },
    /boundary.well selects no face/,
  ],
])("bad conditions %j are refused", async (boundary, message) => {
  await expectFailure(
    runStationaryModel(new (flowIn({ boundary: { ...boundary } }))(unit)),
    InputError,
    message,
  );
});

test("a variable without an equation is refused", async () => {
  class Unbalanced extends flowIn() {
    override defineVariables() {
      super.defineVariables();
      this.equationSystem.createVariable("salt", this.operators.cells);
    }
  }
  await expectFailure(
    runStationaryModel(new Unbalanced(unit)),
    InputError,
    /one equation for each unknown.*"salt"/,
  );
});

test("a model runs once, and has no grid before", async () => {
  const model = new (flowIn())(unit);
  expect(() => model.mdg).toThrow(/when a run starts/);
  await runStationaryModel(model);
  await expectFailure(runStationaryModel(model), InputError, /already run/);
});

test.each<[string, () => unknown, RegExp]>([
  ["flowBoundary", async () => ({ west: { pressure: 1 } }), /cannot be async/],
  [
    "flowBoundary",
    () => ({ west: { pressure: undefined } }),
    /boundary.west.pressure is undefined/,
  ],
  ["fluidSources", () => ({ at: [0.5, 0.5], rate: 1 }), /must return a list/],
  ["rockPermeability", () => 1, /rockPermeability\(\) must return an operator, not number/],
  ["fluidViscosity", () => ad.constant(-1), /fluidViscosity\(\) must be a finite number above 0/],
])("a slip in %s that only JavaScript allows is refused", async (method, slip, message) => {
  const model = Object.assign(new (flowIn())(unit), { [method]: slip });
  await expectFailure(runStationaryModel(model), InputError, message);
});
