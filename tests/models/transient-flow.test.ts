import {
  ad,
  runStationaryModel,
  runTimeDependentModel,
  SolverError,
  type Meshing,
  type Space,
  type TimeStep,
} from "fissura";
import { describe, expect, test } from "vitest";
import { jacobianError } from "../ad/finite-differences.js";
import { range, seeded, sum } from "../grids/meshes.js";
import { crossing, flowIn, pressureError, unit, water } from "./set-up.js";

const column = (cells: number): Meshing => ({
  type: "tensor",
  x: range(cells + 1).map((i) => i / cells),
  y: [0, 1],
});
const compressible = { ...unit, fluid: { ...unit.fluid, compressibility: 0.2 } };

test("a sine decays at the rate of backward Euler, even where rounding hides the change in density", async () => {
  class Decay extends flowIn({
    meshing: column(100),
    boundary: { west: { pressure: 0 }, east: { pressure: 0 } },
  }) {
    override initialPressure(cells: Space) {
      return this.property(cells, ([x]) => Math.sin(Math.PI * x));
    }
  }
  const model = new Decay({
    fluid: { ...water, compressibility: 4e-10 },
    solid: { permeability: 4e-14 },
    time: { end: 0.1, step: 0.01 },
  });
  const results = await runTimeDependentModel(model);
  expect(
    pressureError(results, ([x]) => Math.sin(Math.PI * x) / (1 + 0.01 * Math.PI ** 2) ** 10),
  ).toBeLessThan(5e-5);
  expect(results.summary.timeSteps).toBe(10);
  expect(results.summary.newtonIterations).toBeLessThanOrEqual(20);
});

test("a closed tank holds exactly what was injected, at the pressure that this implies", async () => {
  class Tank extends flowIn({ fractures: crossing, boundary: {} }) {
    override fluidSources(time: number) {
      return time <= 20 ? [{ at: [0.9, 0.9], rate: 1e-3 }] : [];
    }
  }
  const model = new Tank({ ...compressible, time: { end: 60, step: 10 } });
  const results = await runTimeDependentModel(model);
  const pores = 0.1 * sum(model.equationSystem.evaluate(model.bulkVolume(model.operators.cells)));
  expect(pressureError(results, () => Math.log(1 + 0.02 / pores) / 0.2)).toBeLessThan(1e-10);
});

test("mass balances in every step under gravity, while a side changes from pressure to closed", async () => {
  class ShutIn extends flowIn({ fractures: crossing }) {
    readonly imbalances: number[] = [];
    readonly inflows: number[] = [];
    override flowBoundary(time = 0) {
      return { west: time < 0.025 ? { pressure: 100 * time } : {}, north: { pressure: 0 } };
    }
    override afterTimeStep() {
      const gain = sum(
        this.equationSystem.evaluate(ad.timeDerivative(this.fluidMass(this.operators.cells))),
      );
      this.imbalances.push(Math.abs(1 + sum(Object.values(this.boundaryFlux())) / gain));
      this.inflows.push(this.boundaryFlux().west);
    }
  }
  const model = new ShutIn({
    ...compressible,
    fluid: { density: 0.1, viscosity: 3, compressibility: 0.2 },
    gravity: true,
    time: { end: 0.04, step: 0.01 },
  });
  await runTimeDependentModel(model, { onNotice: () => {} });
  expect(Math.max(...model.imbalances)).toBeLessThan(1e-9);
  expect(model.inflows.map(Math.sign)).toEqual([-1, -1, 0, 0]);
});

describe("Jacobians agree with finite differences", () => {
  const boundary = {
    west: { pressure: 1, leakage: 3 },
    east: { pressure: 2 },
    south: { flux: -0.5 },
    north: { flux: 0.2 },
  };
  const Base = flowIn({
    fractures: [
      ...crossing,
      [
        [0.5, 1],
        [0.9, 0.6],
      ],
      [
        [1, 0.1],
        [0.4, 0],
      ],
    ],
    meshing: { type: "simplex", cellSize: 0.5 },
    boundary,
  });
  class Swelling extends Base {
    override fractureAperture(cells: Space) {
      return ad.exp(this.pressure(cells)).mul(0.1);
    }
    override fluidViscosity(on: Space) {
      return this.pressure(on).mul(0.3).add(1);
    }
  }

  test.each([
    ["fixed apertures", Base],
    ["apertures and viscosity that follow pressure", Swelling],
  ])("with %s", async (_, Model) => {
    const model = new Model({
      ...compressible,
      fracture: { aperture: 0.3 },
      solid: {
        permeability: [
          [3, 1],
          [1, 2],
        ],
      },
      gravity: true,
    });
    await model.prepare();
    const { equationSystem } = model;
    equationSystem.beginStep({ index: 1, time: 0.1, size: 0.1 });
    const random = seeded(4);
    for (const variable of equationSystem.variables)
      variable.setValues(variable.values().map(() => random() - 0.3));
    expect(jacobianError(equationSystem)).toBeLessThan(1e-7);
  });
});

test("a gas whose density varies 150-fold converges from rest", async () => {
  const Model = flowIn({
    meshing: column(400),
    boundary: { west: { pressure: 0 }, east: { pressure: 5 } },
  });
  const { boundaryFlux } = await runStationaryModel(
    new Model({ ...unit, fluid: { ...unit.fluid, compressibility: 1 } }),
  );
  expect(boundaryFlux.west / Math.expm1(5)).toBeCloseTo(1, 1);
});

test("a permeability that follows pressure gives Kirchhoff's solution", async () => {
  class Sensitive extends flowIn({ meshing: { type: "simplex", cellSize: 0.04 } }) {
    override rockPermeability(cells: Space) {
      return ad.exp(this.pressure(cells));
    }
  }
  const results = await runStationaryModel(new Sensitive(unit));
  expect(
    pressureError(results, ([x]) => Math.log(Math.E + x * (Math.E ** 2 - Math.E))),
  ).toBeLessThan(1e-3);
  expect(results.summary.newtonIterations).toBeLessThan(12);
});

describe("the course of a run", () => {
  test("hooks come in order, and a failed iterate is discarded", async () => {
    const log: string[] = [];
    class Logged extends flowIn({ meshing: column(2) }) {
      override beforeSimulation() {
        log.push("start");
      }
      override async beforeTimeStep({ time }: TimeStep) {
        log.push(
          `to ${time} from ${this.equationSystem.variable("pressure").values()[0].toFixed(2)}`,
        );
      }
      override beforeNewtonIteration(iteration: number) {
        log.push(`iteration ${iteration}`);
      }
      override afterNewtonIteration() {
        if (this.equationSystem.step.size > 1) throw new SolverError("too long");
      }
      override afterFailedStep(_: TimeStep, { message }: SolverError) {
        log.push(message);
      }
      override afterTimeStep({ index }: TimeStep) {
        log.push(`done ${index}`);
      }
      override afterSimulation() {
        log.push("end");
      }
    }
    await runTimeDependentModel(new Logged({ ...unit, time: { end: 2, step: 2 } }));
    expect(log.join("; ")).toBe(
      "start; to 2 from 0.00; iteration 1; too long; to 1 from 0.00; iteration 1; done 1; to 2 from 1.25; iteration 1; done 2; end",
    );
  });

  test("what a hook decides from the state acts in the same step", async () => {
    class Controlled extends flowIn({ meshing: column(2) }) {
      inlet = 1;
      override flowBoundary() {
        return { west: { pressure: this.inlet }, east: { pressure: 0 } };
      }
      override beforeTimeStep({ index }: TimeStep) {
        if (index > 1) this.inlet *= 3 / this.boundaryFlux().east;
      }
    }
    const results = await runTimeDependentModel(
      new Controlled({ ...unit, time: { end: 2, step: 1 } }),
    );
    expect(results.boundaryFlux.east).toBeCloseTo(3, 12);
  });

  test("convergence on the last allowed iteration is success", async () => {
    const solve = (maxIterations: number) =>
      runStationaryModel(new (flowIn())({ ...compressible, solver: { maxIterations } }));
    const needed = (await solve(50)).summary.newtonIterations;
    expect((await solve(needed)).summary.newtonIterations).toBe(needed);
    await expect(solve(needed - 1)).rejects.toThrow(
      /After \d iterations: "pressure" has not converged/,
    );
  });

  test("a variable whose true value is zero does not hold Newton up", async () => {
    const Model = flowIn({ fractures: crossing, boundary: { west: { pressure: 1e6 } } });
    const results = await runStationaryModel(
      new Model({ ...unit, fluid: { ...water, compressibility: 1e-9 } }),
    );
    expect(pressureError(results, () => 1e6)).toBeLessThan(1e-6);
    expect(results.summary.newtonIterations).toBeLessThan(5);
  });
});

test("an added variable and equation: two porosities share their fluid at the rate of their coupling", async () => {
  class DualPorosity extends flowIn({ meshing: column(2), boundary: { west: { pressure: 0 } } }) {
    override defineVariables() {
      super.defineVariables();
      this.equationSystem.createVariable("blocks", this.operators.cells, 8);
    }
    leak() {
      return this.equationSystem.variable("blocks").sub(this.pressure(this.operators.cells));
    }
    override massSource(cells: Space) {
      return super.massSource(cells).add(this.leak().mul(this.bulkVolume(cells)));
    }
    override defineEquations() {
      super.defineEquations();
      const storage = ad.timeDerivative(this.equationSystem.variable("blocks"));
      this.equationSystem.setEquation("blockBalance", storage.add(this.leak()));
    }
  }
  const model = new DualPorosity({
    ...unit,
    solid: { permeability: 1e12 },
    time: { end: 3, step: 1 },
  });
  expect((await runTimeDependentModel(model)).boundaryFlux.west).toBeCloseTo(8 / 2 ** 3, 10);
});

test.each([0, 0.2])(
  "pressure drains to zero, and stays there (compressibility %f)",
  async (compressibility) => {
    const Model = flowIn({
      fractures: crossing,
      boundary: { west: { pressure: 0 }, east: { pressure: 0 } },
    });
    const parameters = {
      ...unit,
      fluid: { ...unit.fluid, compressibility },
      initial: { pressure: 1 },
    };
    expect(pressureError(await runStationaryModel(new Model(parameters)), () => 0)).toBeLessThan(
      1e-14,
    );
    const results = await runTimeDependentModel(
      new Model({ ...parameters, time: { end: 4e6, step: 1e5 } }),
    );
    expect(pressureError(results, () => 0)).toBeLessThan(1e-14);
    expect(results.summary.timeSteps).toBe(40);
  },
);

test("an array that a hook changes keeps its old value in the previous step", async () => {
  class Compacting extends flowIn({ meshing: column(2), boundary: {} }) {
    pores = 0.2;
    override rockPorosity(cells: Space) {
      return ad.timeDependent("porosity", cells, () => [this.pores, this.pores]);
    }
    override beforeTimeStep() {
      this.pores -= 0.025;
    }
  }
  const results = await runTimeDependentModel(
    new Compacting({ ...compressible, time: { end: 2, step: 1 } }),
  );
  expect(pressureError(results, () => Math.log(0.2 / 0.15) / 0.2)).toBeLessThan(1e-10);
});
