import { jacobianError } from "../ad/finite-differences.js";
import { contentsOf, parseCells, scratchFolder } from "../io/scratch.js";
import { describe, expect, test } from "vitest";
import {
  compose,
  runStationaryModel,
  runTimeDependentModel,
  TracerTransport,
  type BoundaryConditions,
  type Operator,
  type Point,
  type Space,
  type TimeStep,
  type TracerCondition,
} from "fissura";
import { maxDifference, range, seeded, shake, sum, unitGrid } from "../grids/meshes.js";
import { crossing, flowIn, unit, type SetUp } from "./set-up.js";

const downhill = { west: { pressure: 1 }, east: { pressure: 0 } };

function tracedIn(
  setUp: SetUp,
  inflow: BoundaryConditions<TracerCondition> = { west: { concentration: 1 } },
) {
  return class extends compose(flowIn({ boundary: downhill, ...setUp }), TracerTransport) {
    /** What has entered through the boundary, less what has left. */
    entered = 0;
    override tracerBoundary() {
      return inflow;
    }
    override afterTimeStep({ size }: TimeStep) {
      this.entered -= size * sum(Object.values(this.tracerOutflow()));
    }
    get stored() {
      return sum(this.equationSystem.evaluate(this.tracerMass(this.operators.cells)));
    }
  };
}

const planes = range(3).map((axis): [Point, Point] => [
  range(3).map((a) => (a === axis ? 0.5 : 0)),
  range(3).map((a) => (a === axis ? 0.5 : 1)),
]);
const channel = { meshing: { type: "cartesian", cellSize: 0.1 } } as const;

describe("in a channel with nothing set at the outlet", () => {
  test("the front is that of upwinding and backward Euler: a negative binomial", async () => {
    const results = await runTimeDependentModel(
      new (tracedIn(channel))({ ...unit, time: { end: 0.04, step: 0.005 } }),
    );
    // The Courant number is 1/2. Cell i holds the chance of more than i moves before 8 stays.
    const move = 1 / 3;
    let [term, beyond] = [(1 - move) ** 8, 1];
    const exact = range(10).map((i) => {
      beyond -= term;
      term *= (move * (8 + i)) / (i + 1);
      return beyond;
    });
    const line = results.alongLine("concentration", [0.05, 0.55], [0.95, 0.55], { count: 10 });
    expect(
      maxDifference(
        line.map(({ value }) => value),
        exact,
      ),
    ).toBeLessThan(1e-12);
    // Steady flow is solved once.
    expect(results.summary.newtonIterations).toBe(1 + 8);
  });

  test("the tracer leaves as fast as it enters in the end", async () => {
    const { summary } = await runTimeDependentModel(
      new (tracedIn(channel))({ ...unit, time: { end: 2, step: 0.1 } }),
    );
    expect(summary.tracerOutflow?.east).toBeCloseTo(1, 8);
    expect(summary.tracerOutflow?.west).toBeCloseTo(-1, 12);
  });

  test("decay gives the exponential of the travel time", async () => {
    class Decaying extends tracedIn({
      meshing: { type: "tensor", x: range(401).map((i) => i / 400), y: [0, 1] },
    }) {
      override tracerSource(cells: Space) {
        return super.tracerSource(cells).sub(this.tracerMass(cells).mul(10));
      }
    }
    const { summary } = await runStationaryModel(new Decaying(unit));
    expect(summary.tracerOutflow?.east).toBeCloseTo(Math.exp(-1), 2);
  });
});

describe.each([
  ["crossing fractures", (): SetUp => ({ fractures: crossing })],
  [
    "three planes among tetrahedra",
    (): SetUp => ({
      grid: unitGrid({
        dim: 3,
        cellsPerAxis: 4,
        simplex: true,
        fractures: planes,
        warp: shake(5, 0.04),
      }),
      boundary: { ...downhill, top: { pressure: 0.3 } },
    }),
  ],
])("through %s", (_, setUp) => {
  const time = { end: 0.1, step: 0.02 };

  test.each([0, 0.5])(
    "mass balances within bounds (compressibility %d)",
    async (compressibility) => {
      const model = new (tracedIn(setUp()))({
        ...unit,
        fluid: { ...unit.fluid, compressibility },
        time,
      });
      const results = await runTimeDependentModel(model);
      expect(model.stored / model.entered).toBeCloseTo(1, 9);
      for (const { dim } of results.mdg.grids) {
        const values = results.field("concentration", dim);
        expect(Math.min(...values)).toBeGreaterThan(-1e-12);
        expect(Math.max(...values)).toBeGreaterThan(0.1);
        expect(Math.max(...values)).toBeLessThan(1 + 1e-9);
      }
    },
  );

  test("a uniform concentration stays so, with sources, sinks and storage", async () => {
    class Stirred extends tracedIn(setUp(), {}) {
      override fluidSources() {
        return [{ perVolume: ([x]: Point) => 4 * x - 2 }];
      }
    }
    const fluid = { ...unit.fluid, compressibility: 0.5 };
    const initial = { concentration: 0.3 };
    const results = await runTimeDependentModel(new Stirred({ ...unit, fluid, initial, time }));
    expect(results.field("concentration").every((c) => Math.abs(c - 0.3) < 1e-9)).toBe(true);
  });
});

test("a tracer that changes the viscosity is solved together with the flow", async () => {
  class Thickening extends tracedIn(channel) {
    override fluidViscosity(on: Space): Operator {
      return super.fluidViscosity(on).mul(this.concentration(on).add(1));
    }
  }
  const model = new Thickening({ ...unit, time: { end: 0.1, step: 0.05 } });
  const results = await runTimeDependentModel(model);
  expect(model.stored / model.entered).toBeCloseTo(1, 8);
  // Each face has the viscosity upstream, and the two at the ends span half a cell.
  const c = results.alongLine("concentration", [0.05, 0.55], [0.95, 0.55], { count: 10 });
  const resistance = 0.05 * 2 + sum(c.map(({ value }, i) => (i < 9 ? 0.1 : 0.05) * (1 + value)));
  expect(results.boundaryFlux.east).toBeCloseTo(1 / resistance, 8);
});

describe("between two wells", () => {
  const path = (x: number) => [
    [x, 0.4, 1.5],
    [x, 0.6, 0.1],
  ];
  const grid = unitGrid({ dim: 3, cellsPerAxis: 4, fractures: planes });
  class Doublet extends tracedIn({ grid, boundary: {} }, {}) {
    override wells() {
      return { in: { path: path(0.2), radius: 0.01 }, out: { path: path(0.8), radius: 0.01 } };
    }
    override wellControls() {
      return { in: { rate: 1e-7 }, out: { pressure: 0 } };
    }
    override wellConcentrations(time: number) {
      return { in: time <= 2e5 ? 0.5 : 0 };
    }
    override afterTimeStep({ size }: TimeStep) {
      const { rate, concentration = NaN } = this.wellHeads().out;
      this.entered -= size * rate * concentration;
    }
  }
  const tight = {
    ...unit,
    solid: { permeability: 1e-9 },
    fracture: { aperture: 0.01, permeability: 1e-7 },
  };

  test("the result files hold the wells and the concentration", async () => {
    const output = scratchFolder();
    const model = new Doublet({ ...tight, time: { end: 1e5, step: 1e5 } });
    const results = await runTimeDependentModel(model, { output });
    const files = contentsOf(output);
    expect(files["results.pvd"]).toContain('name="wells" file="results_wells_0001.vtu"');
    expect(files["results_wells_0001.vtu"]).toContain('Name="wellConcentration"');
    expect(files["results_3d_0001.vtu"]).not.toContain('Name="well');
    const column = parseCells(files["cells.csv"]).map((row) => row.concentration);
    expect(maxDifference(column, results.field("concentration"))).toBeLessThan(1e-10);
    expect(() => results.field("wellPressure", 3)).toThrow(/alongWell/);
  });

  test("the Jacobian agrees with finite differences", async () => {
    class Coarse extends Doublet {
      override async createGrid() {
        return unitGrid({ dim: 3, cellsPerAxis: 2, fractures: planes.slice(1) });
      }
      override fractureAperture(cells: Space) {
        return super.fractureAperture(cells).mul(this.concentration(cells).mul(0.1).add(1));
      }
    }
    const fluid = { density: 0.1, viscosity: 1e-7, compressibility: 0.2 };
    const model = new Coarse({ ...tight, fluid, gravity: true, initial: { pressure: 0.2 } });
    await model.prepare();
    model.equationSystem.beginStep({ index: 1, time: 0.1, size: 0.1 });
    const random = seeded(8);
    for (const variable of model.equationSystem.variables)
      variable.setValues(variable.values().map(() => random() - 0.3));
    expect(jacobianError(model.equationSystem)).toBeLessThan(1e-6);
  });

  test("the steady state exists though a well has a dead end", async () => {
    class Cased extends Doublet {
      override wells() {
        const { in: injector, out } = super.wells();
        const gauge = {
          path: [
            [0.4, 0.1, 2],
            [0.4, 0.1, 0.9],
          ],
          radius: 0.01,
        };
        return { in: injector, out: { ...out, open: [[0, 0.9]] }, gauge };
      }
    }
    const results = await runStationaryModel(new Cased(tight));
    for (const name of ["concentration", "wellConcentration"])
      expect(results.field(name).every((c) => Math.abs(c - 0.5) < 1e-6)).toBe(true);
  });

  test("a pulse is recovered whole", async () => {
    const flushed = new Doublet({ ...tight, time: { end: 6e7, step: 2e5 } });
    const results = await runTimeDependentModel(flushed);
    expect((flushed.entered + flushed.stored) / (1e-7 * 2e5 * 0.5)).toBeCloseTo(1, 5);
    expect(flushed.stored / flushed.entered).toBeLessThan(0.01);
    expect(results.alongWell("wellConcentration", "in")[0].value).toBeLessThan(1e-12);
  });
});

test.each([
  [{ west: {} }, /tracerBoundary.west must be an object/],
  [{ west: { concentration: NaN } }, /tracerBoundary.west.concentration must be a finite/],
  [{ west: { concentration: 1, pressure: 2 } }, /pressure/],
  [{ wets: { concentration: 1 } }, /is not a side/],
])("the condition %j is refused", async (inflow, message) => {
  const Model = tracedIn(channel, inflow as BoundaryConditions<TracerCondition>);
  await expect(runStationaryModel(new Model(unit))).rejects.toThrow(message);
});

test("a part named for the flow can be named for the tracer", async () => {
  const boundary = {
    ...downhill,
    inlet: { where: ([x, y]: Point) => x === 0 && y < 0.3, pressure: 1 },
  };
  const Model = tracedIn({ ...channel, boundary }, { inlet: { concentration: 1 } });
  const { summary } = await runStationaryModel(new Model(unit));
  expect(summary.tracerOutflow?.east).toBeCloseTo(0.3, 9);
});

test("a steady state in standing fluid is refused with the reason", async () => {
  const Model = tracedIn({ ...channel, boundary: { west: { pressure: 0 } } });
  await expect(runStationaryModel(new Model(unit))).rejects.toThrow(/fluid stands still/);
});

test("a source and a sink in one cell exchange its fluid", async () => {
  class Flushed extends tracedIn({ ...channel, boundary: { west: { pressure: 0 } } }, {}) {
    override fluidSources() {
      return [1, -1].map((sign) => ({ at: [0.55 + sign / 100, 0.55], rate: sign * 1e-3 }));
    }
    override sourceConcentration(cells: Space) {
      return this.property(cells, 1);
    }
  }
  // The step exchanges the cell's 1e-3 kg once, which backward Euler takes halfway.
  const results = await runTimeDependentModel(new Flushed({ ...unit, time: { end: 1, step: 1 } }));
  expect(results.valueAt("concentration", [0.55, 0.55])).toBeCloseTo(0.5, 12);
});

test("tracer takes its time down a long casing, and the head reports what is injected", async () => {
  const grid = unitGrid({ dim: 3, cellsPerAxis: 2 });
  class Deep extends tracedIn({ grid }, {}) {
    override wells() {
      return {
        w: {
          path: [
            [0.3, 0.3, 30],
            [0.3, 0.3, 0],
          ],
          radius: 0.01,
        },
      };
    }
    override wellControls() {
      return { w: { rate: 29 * Math.PI * 1e-4 } };
    }
    override wellConcentrations() {
      return { w: 1 };
    }
  }
  // A plug arrives at t = 1.
  const model = new Deep({ ...unit, time: { end: 0.5, step: 0.01 } });
  const results = await runTimeDependentModel(model);
  expect(Math.max(...results.field("concentration"))).toBeLessThan(1e-6);
  expect(results.wells.w.concentration).toBe(1);
  const front = results.alongWell("wellConcentration", "w").find(({ value }) => value < 0.5);
  expect(Number(front?.distance) / 14.5).toBeCloseTo(1, 1);
});
