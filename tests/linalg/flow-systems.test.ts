import { expect, it } from "vitest";
import {
  createLinearSolver,
  runStationaryModel,
  runTimeDependentModel,
  type AssembledSystem,
  type LinearSolver,
  type ModelParameters,
  type Point,
  type WellControl,
} from "fissura";
import { maxDifference, range, seeded, shake, unitGrid } from "../grids/meshes.js";
import { flowIn, pressureError, water } from "../models/set-up.js";

const SIZE = 100;
const K = 1e-15;
const DROP = 1e5;

interface Scenario {
  parameters?: ModelParameters;
  controls?: Record<string, WellControl>;
}

const grids = [
  { name: "squares", dim: 2, cellsPerAxis: 24, simplex: false },
  { name: "triangles", dim: 2, cellsPerAxis: 16, simplex: true },
  { name: "cubes", dim: 3, cellsPerAxis: 8, simplex: false },
  { name: "tetrahedra", dim: 3, cellsPerAxis: 4, simplex: true },
] as const;

/** Two fractures across each axis, at random places on the grid lines. */
function randomNetwork({ dim, cellsPerAxis: n, simplex }: (typeof grids)[number], seed: number) {
  const random = seeded(seed);
  const line = (from: number, to: number) => Math.floor(from + random() * (to - from)) / n;
  const fractures = range(2 * dim).map((f): [Point, Point] => {
    const at = f < dim ? line(1, n / 2) : line(n / 2, n);
    const corner = (from: number, to: number) =>
      range(dim).map((axis) => (axis === f % dim ? at : line(from, to)));
    return [corner(0, n / 2), corner(n / 2 + 1, n + 1)];
  });
  // Shaking would bend the fractures of a 3D network.
  const shaken = simplex && dim === 2 ? shake(seed, 0.15 / n) : (point: Point) => point;
  const warp = (point: Point) => shaken(point).map((x) => SIZE * x);
  return unitGrid({ dim, cellsPerAxis: n, simplex, fractures, warp });
}

const fracture = (permeability: (index: number) => number) => ({
  aperture: 0.01,
  permeability: (_: Point, index: number) => K * permeability(index),
});
const lens = (contrast: number) => ({
  permeability: (point: Point) => K * (point.every((x) => x > 25 && x < 75) ? contrast : 1),
});
const layered = (dim: number) =>
  range(dim).map((i) => range(dim).map((j) => (i !== j ? 0 : i === dim - 1 ? K / 20 : K)));

const scenarios: Record<string, (dim: number) => Scenario> = {
  "conductive fractures": () => ({}),
  "blocking fractures": () => ({ parameters: { fracture: fracture(() => 1e-8) } }),
  "both kinds of fracture, at depth": () => ({
    parameters: { fracture: fracture((i) => (i % 2 ? 1e8 : 1e-8)), initial: { pressure: 3e7 } },
  }),
  "a conductive lens": () => ({ parameters: { solid: lens(1e8) } }),
  "a tight lens": () => ({ parameters: { solid: lens(1e-8), fracture: fracture(() => 1) } }),
  "anisotropic rock": (dim) => ({ parameters: { solid: { permeability: layered(dim) } } }),
  "wells under both controls": () => ({ controls: { a: { rate: 1e-3 }, b: { pressure: 0 } } }),
  "a compressible fluid, gravity and a shut well": () => ({
    parameters: {
      fluid: { ...water, compressibility: 4e-10 },
      gravity: true,
      time: { end: 1e4, step: 1e4 },
    },
    controls: { a: { rate: 1e-3 } },
  }),
};

const cases = grids.flatMap((grid) => Object.keys(scenarios).map((name) => ({ grid, name })));

it.each(cases.map((each, seed) => ({ ...each, seed })))(
  "iterative and direct runs agree on $grid.name with $name",
  async ({ grid, name, seed }) => {
    const { parameters, controls } = scenarios[name](grid.dim);
    const level = parameters?.initial?.pressure ?? 0;
    const boundary = { west: { pressure: level + DROP }, east: { pressure: level } };
    const well = (x: number, y: number) => ({
      path: grid.dim === 2 ? [[x, y]] : [[x, y, 110], [x + 9, y - 4, 7]], // prettier-ignore
      radius: 0.05,
    });
    const iterations: number[] = [];

    class Model extends flowIn({ grid: randomNetwork(grid, seed), boundary }) {
      override wells() {
        return controls ? { a: well(31, 43), b: well(68, 59) } : super.wells();
      }
      override wellControls() {
        return controls ?? {};
      }
      override async solveLinearSystem(system: AssembledSystem, solver: LinearSolver) {
        const before = solver.iterations;
        const update = await super.solveLinearSystem(system, solver);
        if (solver.name === "iterative") iterations.push(solver.iterations - before);
        return update;
      }
    }
    const defaults = { fluid: water, solid: { permeability: K }, fracture: fracture(() => 1e8) };
    const run = (linear: "direct" | "iterative") =>
      (parameters?.time ? runTimeDependentModel : runStationaryModel)(
        new Model({ ...defaults, ...parameters, solver: { linear } }),
      );
    const [direct, iterative] = [await run("direct"), await run("iterative")];

    expect(iterative.summary.linearSolver).toBe("iterative");
    expect(iterations.length).toBeLessThanOrEqual(5);
    expect(Math.max(...iterations)).toBeLessThanOrEqual(grid.simplex ? 70 : 25);
    const error = maxDifference(iterative.field("pressure"), direct.field("pressure"));
    expect(error).toBeLessThan(1e-8 * DROP);
    for (const side of ["west", "east"]) {
      expect(iterative.boundaryFlux[side] / direct.boundaryFlux[side]).toBeCloseTo(1, 6);
    }
    if (controls) return;
    expect(iterative.boundaryFlux.west / iterative.boundaryFlux.east).toBeCloseTo(-1, 5);
  },
);

it("a linear pressure is found on distorted tetrahedra in strongly anisotropic rock", async () => {
  const exact = ([x, y, z]: Point) => 1 + x - 2 * y + 3 * z;
  const solver = createLinearSolver("iterative");
  const sides = ["west", "east", "south", "north", "bottom", "top"];
  const boundary = Object.fromEntries(sides.map((side) => [side, { pressure: exact }]));
  const grid = unitGrid({ dim: 3, cellsPerAxis: 7, simplex: true, warp: shake(1, 0.02) });
  class Model extends flowIn({ grid, boundary }) {
    override linearSolver() {
      return solver;
    }
  }
  const permeability = [K, K, K / 100].map((k, i) => range(3).map((j) => (i === j ? k : 0)));
  const results = await runStationaryModel(new Model({ fluid: water, solid: { permeability } }));
  expect(pressureError(results, exact)).toBeLessThan(1e-10);
  expect(solver.iterations).toBeLessThan(48);
});
