import { describe, expect, test } from "vitest";
import type { Point } from "../../src/geometry/index.js";
import type { Grid } from "../../src/grids/index.js";
import { DirectSolver } from "../../src/linalg/index.js";
import {
  BoundaryCondition,
  Mpfa,
  Tpfa,
  VoidDiscretization,
  type FluxDiscretization,
  type FluxParameters,
} from "../../src/numerics/index.js";
import { maxDifference, outerFaces, range, shake, sum, unitGrid } from "../grids/meshes.js";

const dot = (a: Point, b: Point) => sum(a.map((value, i) => value * b[i]));
const perCell = (grid: Grid, of: (centre: Point) => number | Point) =>
  Float64Array.from(range(grid.cellCount).flatMap((cell) => of(grid.cellCentre(cell))));
const normalOf = (grid: Grid, face: number) => [
  ...grid.faceNormals.subarray(3 * face, 3 * face + grid.ambientDim),
];

function solve(method: FluxDiscretization, grid: Grid, parameters: FluxParameters) {
  const { matrix, rhs } = method.assembleMatrixRhs(grid, parameters);
  return new DirectSolver().solve(matrix, rhs);
}

const full = [
  [3, 1, 0.5],
  [1, 2, -0.4],
  [0.5, -0.4, 1],
];
const diagonal = [
  [3, 0, 0],
  [0, 2, 0],
  [0, 0, 1],
];

describe.each([
  { method: new Mpfa("flow"), tensor: full, dim: 2, simplex: true, shaken: true },
  { method: new Mpfa("flow"), tensor: full, dim: 2, simplex: false, shaken: true },
  { method: new Mpfa("flow"), tensor: full, dim: 3, simplex: true, shaken: true },
  { method: new Mpfa("flow"), tensor: full, dim: 3, simplex: false, shaken: false },
  { method: new Tpfa("flow"), tensor: diagonal, dim: 2, simplex: false, shaken: false },
  { method: new Tpfa("flow"), tensor: diagonal, dim: 3, simplex: false, shaken: false },
] as const)(
  "$method.constructor.name in $dim dimensions (simplex: $simplex)",
  ({ method, tensor, dim, simplex, shaken }) => {
    const grid = unitGrid({
      dim,
      simplex,
      cellsPerAxis: 4,
      warp: shaken ? shake(3, 0.05) : undefined,
    }).rock;
    const k = tensor.slice(0, dim).map((row) => row.slice(0, dim));

    test("is exact for a linear potential with gravity and all three kinds of condition", async () => {
      const [gradient, weight] = [[2, -1, 0.5].slice(0, dim), [0.3, -0.7, 0.2].slice(0, dim)];
      const potential = (point: Point) => 1 + dot(gradient, point);
      const velocity = k.map((row) => dot(row, weight) - dot(row, gradient));
      const flux = range(grid.faceCount).map((face) => dot(velocity, normalOf(grid, face)));
      const boundary = new BoundaryCondition(grid);
      const boundaryValues = Float64Array.from(flux);
      for (const face of outerFaces(grid).filter((face) => face % 3 > 0)) {
        const coefficient = face % 3 === 1 ? Infinity : 2.5;
        boundary.setRobin([face], coefficient);
        boundaryValues[face] =
          potential(grid.faceCentre(face)) - flux[face] / (coefficient * grid.faceAreas[face]);
      }
      const vectorSource = perCell(grid, () => weight);
      const parameters = {
        conductivity: perCell(grid, () => k.flat()),
        boundary,
        boundaryValues,
        vectorSource,
      };

      const solution = await solve(method, grid, parameters);
      expect(maxDifference(solution, perCell(grid, potential))).toBeLessThan(1e-12);
      const matrices = method.discretize(grid, parameters);
      expect(maxDifference(method.faceFluxes(parameters, matrices, solution), flux)).toBeLessThan(
        1e-12,
      );
      const parts = [
        matrices.trace.apply(solution),
        matrices.boundaryTrace.apply(boundaryValues),
        matrices.vectorSourceTrace.apply(vectorSource),
      ];
      for (const face of outerFaces(grid)) {
        expect(sum(parts.map((part) => part[face]))).toBeCloseTo(
          potential(grid.faceCentre(face)),
          11,
        );
      }
    });

    test("gives two layers in series their harmonic mean, at a contrast of 1e10", async () => {
      const conductivity = perCell(grid, ([x]) => (x < 0.5 ? 1e-10 : 1));
      const atEnd = (x: number) =>
        outerFaces(grid).filter((face) => Math.abs(grid.faceCentre(face)[0] - x) < 1e-9);
      const boundary = new BoundaryCondition(grid).setDirichlet([...atEnd(0), ...atEnd(1)]);
      const boundaryValues = new Float64Array(grid.faceCount);
      for (const face of atEnd(0)) boundaryValues[face] = 1;
      const parameters = { conductivity, boundary, boundaryValues };
      const flux = method.faceFluxes(
        parameters,
        method.discretize(grid, parameters),
        await solve(method, grid, parameters),
      );
      expect(sum(atEnd(1).map((face) => flux[face])) * (0.5e10 + 0.5)).toBeCloseTo(1, 10);
    });
  },
);

test("MPFA converges at second order on rough triangles with a full tensor", async () => {
  const exact = ([x, y]: Point) => Math.sin(2 * x + y);
  const errors = [];
  for (const cellsPerAxis of [16, 32]) {
    const grid = unitGrid({
      dim: 2,
      simplex: true,
      cellsPerAxis,
      warp: shake(5, 0.2 / cellsPerAxis),
    }).rock;
    const solution = await solve(new Mpfa("flow"), grid, {
      conductivity: perCell(grid, () => [3, 1, 1, 2]),
      boundary: new BoundaryCondition(grid).setDirichlet(outerFaces(grid)),
      boundaryValues: Float64Array.from(range(grid.faceCount), (face) =>
        exact(grid.faceCentre(face)),
      ),
      source: grid.cellVolumes.map(
        (volume, cell) => volume * (3 * 4 + 2 * 2 + 2) * exact(grid.cellCentre(cell)),
      ),
    });
    errors.push(
      Math.sqrt(
        sum(
          grid.cellVolumes.map(
            (v, cell) => v * (solution[cell] - exact(grid.cellCentre(cell))) ** 2,
          ),
        ),
      ),
    );
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.85);
});

test("MPFA is exact in a tilted fracture plane", async () => {
  const warp = ([x, y, z]: Point) => [x, y, z + 0.3 * x - 0.2 * y];
  const grid = unitGrid({
    dim: 3,
    simplex: true,
    cellsPerAxis: 4,
    fractures: [
      [
        [0, 0, 0.5],
        [1, 1, 0.5],
      ],
    ],
    warp,
  }).grids[1];
  const exact = (point: Point) => dot([1, 2, 3], point);
  const solution = await solve(new Mpfa("flow"), grid, {
    conductivity: perCell(grid, () => full.flat()),
    boundary: new BoundaryCondition(grid).setDirichlet(outerFaces(grid)),
    boundaryValues: Float64Array.from(range(grid.faceCount), (face) =>
      exact(grid.faceCentre(face)),
    ),
  });
  expect(maxDifference(solution, perCell(grid, exact))).toBeLessThan(1e-12);
});

test("on a grid that is all but Cartesian, MPFA gives all but TPFA's fluxes", () => {
  const grid = unitGrid({ dim: 3, cellsPerAxis: 3, warp: shake(1, 1e-9) }).rock;
  const parameters = {
    conductivity: perCell(grid, ([x, y]) => 1 + x * y),
    boundary: new BoundaryCondition(grid).setDirichlet(outerFaces(grid)),
  };
  const [multi, two] = [new Mpfa("flow"), new Tpfa("flow")].map((method) =>
    method.assembleMatrix(grid, parameters),
  );
  const potential = perCell(grid, ([x, y, z]) => Math.sin(9 * x + y * z));
  expect(multi.entryCount).toBeGreaterThan(two.entryCount);
  expect(maxDifference(multi.apply(potential), two.apply(potential))).toBeLessThan(1e-7);
});

test("on a Cartesian grid at map coordinates, MPFA couples only neighbours", () => {
  const warp = ([x, y, z]: Point) => [5e5 + 7.1 * x, 6.7e6 + 3.3 * y, z];
  const grid = unitGrid({ dim: 3, cellsPerAxis: 3, warp }).rock;
  const parameters = {
    conductivity: perCell(grid, () => 1),
    boundary: new BoundaryCondition(grid),
  };
  expect(new Mpfa("flow").assembleMatrix(grid, parameters).entryCount).toBe(27 + 2 * 54);
});

test("a void discretization contributes zeros of the right size", () => {
  const grid = unitGrid({ dim: 2, cellsPerAxis: 2 }).rock;
  const method = new VoidDiscretization("nothing", { cell: 2, face: 1 });
  const matrix = method.assembleMatrix(grid, {});
  expect([method.ndof(grid), matrix.rowCount, matrix.columnCount, matrix.entryCount]).toEqual([
    20, 20, 20, 0,
  ]);
  expect(method.assembleRhs(grid, {})).toEqual(new Float64Array(20));
});

test("bad parameters are refused with their place", () => {
  const grid = unitGrid({ dim: 2, cellsPerAxis: 2 }).rock;
  const discretize = (conductivity: Float64Array) => () =>
    new Mpfa("flow").discretize(grid, { conductivity, boundary: new BoundaryCondition(grid) });
  expect(discretize(Float64Array.of(1, 1, -1, 1))).toThrow(
    /flow conductivity is -1 in the cell at \(0.25, 0.75\)/,
  );
  expect(discretize(perCell(grid, () => [1, 2, 2, 1]))).toThrow(/positive definite/);
  expect(discretize(Float64Array.of(1))).toThrow(/1 values for 4 cells/);
  expect(() => new BoundaryCondition(grid).setDirichlet([1])).toThrow(/does not bound/);
});
