import { describe, expect, it } from "vitest";
import { Space } from "../../src/ad/index.js";
import {
  ConvergenceReport,
  Expression,
  ManufacturedCompFlow2d,
  ManufacturedIncompFlow2d,
  runConvergenceStudy,
  type Expectation,
  type Study,
} from "../../src/verification/index.js";
import { SinglePhaseFlow } from "../../src/models/index.js";

function reportOf(
  errors: number[],
  expected: Record<string, Expectation>,
  sizes = [0.3, 0.2, 0.05, 0.01],
) {
  const levels = errors.map((u, i) => ({ cells: 10 ** i, cellSize: sizes[i], errors: { u } }));
  return new ConvergenceReport("sample", "cellSize", levels, expected);
}
const SECOND_ORDER = [0.09, 0.04, 0.0025, 0.0001];

describe("a report", () => {
  it("measures the power of the cell size, however the levels are spaced", () => {
    const { passed, quantities } = reportOf(SECOND_ORDER, { u: { order: 1.99, error: 1e-4 } });
    expect(passed).toBe(true);
    expect(quantities.u.orders[0]).toBeNaN();
    for (const order of [...quantities.u.orders.slice(1), quantities.u.fittedOrder]) {
      expect(order).toBeCloseTo(2, 12);
    }
  });

  it("leaves levels at round-off out of the fit", () => {
    const { passed, quantities } = reportOf(SECOND_ORDER.with(3, 1e-15), { u: { order: 1.8 } });
    expect(passed).toBe(true);
    expect(quantities.u.fittedOrder).toBeCloseTo(2, 12);
    expect(quantities.u.orders[3]).toBeNaN();
  });

  it.each<[string, number[], Expectation]>([
    ["has order 1.00, below the expected 1.8", [0.3, 0.2, 0.05, 0.01], { order: 1.8 }],
    ["levels off", [1, 0.1, 1e-4, 0.9e-4], { order: 1.8 }],
    ["no relative error on level 2", SECOND_ORDER.with(1, NaN), { order: 1.8 }],
    ["no relative error on level 1", SECOND_ORDER.with(0, Infinity), { error: 1 }],
    ["3 or more levels", SECOND_ORDER.slice(0, 2), { order: 1.8 }],
    ["exact to round-off", [1e-12, 1e-13, 1e-15, 0], { order: 1.8 }],
    ["above the expected 0.00001", SECOND_ORDER, { order: 1.8, error: 1e-5 }],
  ])("fails with: %s", (message, errors, u) => {
    const report = reportOf(errors, { u });
    expect(report.passed).toBe(false);
    expect(report.failures).toEqual([expect.stringContaining(message)]);
    expect(report.toTable()).toContain(`FAILED: ${report.failures[0]}`);
  });

  it("fails for a quantity that is not compared, and for levels that do not get finer", () => {
    expect(reportOf(SECOND_ORDER, { v: { order: 1 } }).failures[0]).toContain("v is not compared");
    const stalled = reportOf([0.09, 0.04, 0.04, 0.01], { u: { order: 1 } }, [0.3, 0.2, 0.2, 0.1]);
    expect(stalled.failures).toEqual([expect.stringContaining("Level 3 came out no finer")]);
  });

  it("gives a table, JSON and a plot", () => {
    const report = reportOf(SECOND_ORDER, { u: { order: 1.8 } });
    expect(report.toTable()).toMatch(/u +9.00e-2 +4.00e-2 \(2.00\) .* 2.00 +>= 1.8\n +passed$/);
    expect(JSON.parse(JSON.stringify(report))).toMatchObject({
      formatVersion: 1,
      passed: true,
      levels: [{ cells: 1, cellSize: 0.3 }, {}, {}, {}],
      quantities: { u: { errors: SECOND_ORDER, expected: { order: 1.8 } } },
    });
    expect(report.toSvg()).toContain("u (2.00)");
  });
});

describe("a study", () => {
  const study: Study = { model: ManufacturedIncompFlow2d, expected: { rockPressure: 1.8 } };

  it("takes the cell size from the grid, not from what was asked for", async () => {
    const { levels } = await runConvergenceStudy({
      ...study,
      meshing: "simplex",
      cellSizes: [0.2],
    });
    expect(levels[0].cellSize).toBeCloseTo(1 / Math.sqrt(levels[0].cells), 12);
    expect(levels[0].cellSize).toBeLessThan(0.15);
  });

  it("refines space and time together, on any meshing", async () => {
    const { levels, orderIn } = await runConvergenceStudy({
      ...study,
      model: ManufacturedCompFlow2d,
      meshing: (cellSize) => ({ type: "cartesian", cellSize: cellSize / 2 }),
      cellSizes: [0.5, 0.25],
      timeSteps: [2, 0.5],
    });
    expect(orderIn).toBe("cellSize");
    expect(levels).toMatchObject([
      { cells: 16, timeStep: 1 },
      { cells: 64, timeStep: 0.5 },
    ]);
  });

  it("compares a quantity that a model adds, such as a vector in each cell", async () => {
    class WithVelocity extends ManufacturedIncompFlow2d {
      override async comparisons() {
        const rock = Space.cells(this.mdg, [this.mdg.rock]);
        return {
          velocity: { computed: this.darcyVelocity(rock), exact: this.exact.rock.darcyFlux },
          wrong: { computed: this.pressure(rock), exact: await Expression.parse("x") },
        };
      }
    }
    const { failures } = await runConvergenceStudy({
      model: WithVelocity,
      cellSizes: [1 / 8, 1 / 16, 1 / 32],
      expected: { velocity: 1.4, wrong: 1 },
    });
    expect(failures).toEqual([expect.stringMatching(/^wrong has order/)]);
  });

  it.each<[string, object]>([
    ['Did you mean "cellSizes"', { cellSize: [1] }],
    ["each below the one before", { cellSizes: [0.1, 0.2] }],
    ["each below the one before", { cellSizes: 0.1 }],
    ["each below the one before", { timeSteps: [] }],
    ["3 cellSizes but 2 timeSteps", { cellSizes: [3, 2, 1], timeSteps: [2, 1] }],
    ["needs parameters.time", { timeSteps: [2, 1] }],
    ["needs cellSizes", { meshing: "simplex" }],
    ["must expect something", { expected: {} }],
    ["must be a positive order", { expected: { rockPressure: NaN } }],
    ["must be a positive order", { expected: { rockPressure: {} } }],
    ["a class with ErrorHistory", { model: SinglePhaseFlow }],
    ["a class with ErrorHistory", { model: new ManufacturedIncompFlow2d() }],
  ])("says: %s", async (message, changes) => {
    await expect(runConvergenceStudy({ ...study, ...changes })).rejects.toThrow(message);
  });
});
