import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  compose,
  runStationaryModel,
  runTimeDependentModel,
  TracerTransport,
  type AssembledSystem,
  type LinearSolver,
  type ModelParameters,
} from "fissura";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Channel } from "../../src/io/node/mpi/channel.js";
import { BLOCK } from "../cli/block.js";
import { fissura, succeed, writeCase } from "../cli/harness.js";
import { crossing, flowIn, unit } from "../models/set-up.js";
import { referencePath } from "../reference/reference-data.js";
import { driverProcesses, prepareMpi } from "./mpi.js";

type Solver = NonNullable<ModelParameters["solver"]>;
type Cells = Record<string, number>[];

const onRanks = (petsc: Solver["petsc"] = {}, ranks = 2): Solver => ({
  linear: "petsc",
  ranks,
  // Without a way out, so that it is the field split that is tested.
  petsc: { method: "fieldsplit", ...petsc },
});

beforeEach(prepareMpi);
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  expect(driverProcesses()).toEqual([]);
});

/** Displacements and jumps share one scale, since some are zero but for round-off. */
function expectSame(cells: Cells, expected: Cells): void {
  for (const group of [
    ["pressure"],
    ["temperature"],
    ["concentration"],
    ["ux", "uy", "uz", "opening", "slip"],
  ]) {
    const pairs = expected.flatMap((cell, i) =>
      group
        .filter((name) => Number.isFinite(cell[name]))
        .map((name) => [cell[name], cells[i][name]]),
    );
    const worst = (size: (pair: number[]) => number) =>
      pairs.reduce((most, pair) => Math.max(most, Math.abs(size(pair))), 0);
    expect(
      worst(([a, b]) => a - b),
      group[0],
    ).toBeLessThanOrEqual(1e-6 * worst(([a]) => a));
  }
}

function sharedCase(name: string): object {
  const folder = referencePath("cases", name);
  const isPath = (key: string, value: unknown): value is string =>
    typeof value === "string" && ["fractures", "file"].includes(key);
  return JSON.parse(readFileSync(join(folder, "case.json"), "utf8"), (key, value: unknown) =>
    isPath(key, value) ? join(folder, value) : value,
  ) as object;
}

async function compare(settings: object, solver: Solver) {
  const run = (more: object) => succeed("run", JSON.stringify({ ...settings, ...more }));
  const [builtIn, petsc] = [await run({}), await run({ solver })];
  expectSame(petsc.cells, builtIn.cells);
  return petsc;
}

describe("it matches the built-in solver to 1e-6", () => {
  test.each([
    ["flow-sotra", "petsc (hypre)", {}],
    ["flow-regular-3d", "petsc (gamg)", { multigrid: "gamg" }],
    ["poromechanics-2d", "petsc (hypre)", {}],
    ["poromechanics-2d", "petsc (mumps)", { method: "mumps" }],
    ["thm-2d", "petsc (hypre)", {}],
    ["thm-3d", "petsc (hypre)", {}],
    ["thm-3d", "petsc (gamg)", { multigrid: "gamg" }],
    ["thm-3d", "petsc (mumps)", { method: "mumps" }],
  ] as const)("on %s by %s", async (name, used, settings) => {
    const { summary } = await compare(sharedCase(name), onRanks(settings));
    expect(summary.linearSolver).toBe(used);
    expect(summary.linearIterations / summary.newtonIterations).toBeLessThan(80);
  });

  test("with wells, heat and a tracer, on three ranks", async () => {
    const wells = {
      in: { path: [[22, 27]], radius: 0.1, rate: 0.1, temperature: 300, concentration: 1 },
      out: { path: [[81, 72]], radius: 0.1, pressure: 0 },
    };
    const { summary } = await compare(
      {
        ...BLOCK,
        physics: "thermoflow",
        mesh: { type: "simplex", cellSize: 6 },
        fractures: [
          [
            [30, 30],
            [70, 60],
          ],
          [
            [35, 70],
            [60, 20],
          ],
        ],
        fracture: { aperture: 1e-3 },
        initial: { temperature: 350 },
        wells,
        time: { end: 3e6, step: 1e6 },
      },
      onRanks({}, 3),
    );
    expect(summary.linearSolver).toBe("petsc (hypre)");
  });

  test("around fractures that conduct 1e14 times as well as the rock", async () => {
    await compare(
      {
        domain: { min: [0, 0], max: [100, 100] },
        mesh: { type: "cartesian", cellSize: 5 },
        fractures: [
          [
            [20, 50],
            [60, 50],
          ],
          [
            [40, 20],
            [40, 70],
          ],
        ],
        fluid: { density: 1000, viscosity: 1e-3 },
        solid: { permeability: 1e-20 },
        fracture: { aperture: 3e-3 },
        boundary: { west: { pressure: 2e6 }, east: { pressure: 1e6 } },
      },
      onRanks({}, 1),
    );
  });

  test.each([1, 3])("on fewer cells than would fill %i ranks, without fractures", async (ranks) => {
    const boundary = { west: { displacement: [0, 0] }, east: { displacement: [0.01, 0] } };
    const mesh = { type: "cartesian", cellSize: 50 };
    const { cells } = await compare(
      { ...BLOCK, physics: "mechanics", mesh, boundary },
      onRanks({}, ranks),
    );
    expect(cells).toHaveLength(4);
  });
});

test("each rank gets its own rows only, and their pattern once", async () => {
  const send = vi.spyOn(Channel.prototype, "send");
  const { summary } = await succeed(
    "run",
    JSON.stringify({ ...sharedCase("poromechanics-2d"), solver: onRanks() }),
  );
  const sent = (task: string) =>
    send.mock.calls.map(([message]) => message).filter((message) => message.task === task);
  const rows = sent("pattern").map(({ rowStart }) => (rowStart as Int32Array).length - 1);
  expect([rows.length, rows[0] + rows[1]]).toEqual([2, summary.unknowns]);
  expect(Math.min(...rows)).toBeGreaterThan(0.4 * summary.unknowns);
  expect(sent("values").length).toBeGreaterThan(10);
});

test("all stages of a run share one set of ranks", async () => {
  const counts: number[] = [];
  class Traced extends compose(flowIn({ fractures: crossing }), TracerTransport) {
    override afterTimeStep() {
      counts.push(driverProcesses().filter(({ rank }) => rank >= 0).length);
    }
  }
  await runTimeDependentModel(
    new Traced({
      ...unit,
      initial: { concentration: 1 },
      time: { end: 2, step: 1 },
      solver: onRanks(),
    }),
  );
  expect(counts).toEqual([2, 2]);
});

describe("options", () => {
  const run = (petsc: Solver["petsc"]) => succeed("run", { solver: onRanks(petsc) });

  test("reach PETSc, and one that it does not know brings a notice", async () => {
    const usual = await run({});
    const weak = await run({ options: { field0_pc_type: "jacobi", ksp_typo: 1 } });
    expect(weak.summary.linearIterations).toBeGreaterThan(2 * usual.summary.linearIterations);
    expect(weak.summary.boundaryFlux.west).toBeCloseTo(2, 9);
    expect(weak.stderr).toMatch(/did not read .*: ksp_typo\./);
  });

  test("that PETSc refuses end the run with its words", async () => {
    await expect(run({ options: { ksp_type: "nonsense" } })).rejects.toThrow(
      /PETSc failed on rank[^]*nonsense/,
    );
  });

  test("that cripple the iteration make auto turn to MUMPS", async () => {
    const { summary, stderr } = await run({ method: "auto", options: { ksp_max_it: 3 } });
    expect([summary.linearSolver, stderr]).toEqual([
      "petsc (mumps)",
      expect.stringContaining("MUMPS took over"),
    ]);
    expect(summary.boundaryFlux.west).toBeCloseTo(2, 9);
  });
});

test.each(["fieldsplit", "mumps"] as const)(
  "%s refuses a singular system, though it has solutions",
  async (method) => {
    class Free extends flowIn() {
      override async solveLinearSystem(system: AssembledSystem, solver: LinearSolver) {
        // Rows that sum to zero leave the level of the pressure open.
        const { jacobian } = system;
        const sums = jacobian.apply(new Float64Array(jacobian.rowCount).fill(1));
        const values = jacobian.values.slice();
        sums.forEach(
          (sum, row) => (values[jacobian.columns.indexOf(row, jacobian.rowStart[row])] -= sum),
        );
        const singular = jacobian.withValues(values);
        const residual = singular.apply(sums.map((_, row) => Math.sin(row)));
        return super.solveLinearSystem({ ...system, jacobian: singular, residual }, solver);
      }
    }
    await expect(
      runStationaryModel(new Free({ ...unit, solver: onRanks({ method }) })),
    ).rejects.toThrow(/singular/);
  },
);

test("a missing PETSc is bad input, with the way to install it", async () => {
  vi.stubEnv("PETSC_DIR", "/nowhere");
  const { path, out } = writeCase({ solver: onRanks() });
  const { status, stderr } = await fissura(["run", path, "--out", out]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/cannot load PETSc \(No module named 'petsc4py'\).*apt install/);
});
