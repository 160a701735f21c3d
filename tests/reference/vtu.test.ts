import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Domain, LineFracture, MomentumBalance, PlaneFracture, type Point } from "fissura";
import { runStationaryModel, runTimeDependentModel, SinglePhaseFlow } from "fissura";
import { itWithGmsh } from "../gmsh.js";
import { parseCells, scratchFolder } from "../io/scratch.js";

interface Seen {
  readonly centres: Point[];
  readonly fields: Record<string, number[][]>;
}
interface Part {
  readonly time: number;
  readonly name: string;
  readonly types: string[];
  readonly volumes: number[];
  readonly vtk: Seen;
  readonly meshio: Seen;
}

const ODD_NAME = `p <"twice"> & 'Δ'`;
const TIMES = [0, 0.5, 1, 1.5];
const [ROCK, FRACTURE] = [2, 50];
const PARTS = ["rock", "fractures", "intersections", "intersection points"];

/** The parts of a collection, after checking that neither reader complained and that they agree. */
function readCollection(folder: string): Part[] {
  const script = fileURLToPath(new URL("vtu-check.py", import.meta.url));
  const { stdout, stderr } = spawnSync("/usr/bin/python3", [script, join(folder, "results.pvd")], {
    encoding: "utf8",
    maxBuffer: 2 ** 27,
  });
  expect(stderr).toBe("");
  const parts = JSON.parse(stdout) as Part[];
  for (const { vtk, meshio } of parts) {
    expect(meshio.fields).toEqual(vtk.fields);
    expectClose(meshio.centres, vtk.centres);
  }
  return parts;
}

function expectClose(seen: readonly Point[], exact: readonly Point[], slack = 1e-8): void {
  expect(seen.map(({ length }) => length)).toEqual(exact.map(({ length }) => length));
  const errors = seen.flatMap((row, i) => row.map((value, k) => Math.abs(value - exact[i][k])));
  expect(Math.max(...errors)).toBeLessThan(slack);
}

/** The rows of cells.csv for the cells of a part, matched by their centres. */
function rowsOf(folder: string, dim: number, { centres }: Seen) {
  const rows = parseCells(readFileSync(join(folder, "cells.csv"), "utf8")).filter(
    (row) => row.dim === dim,
  );
  expect(rows).toHaveLength(centres.length);
  return centres.flatMap(([x, y, z]) =>
    rows.filter((row) => Math.hypot(row.x - x, row.y - y, row.z - z) < 1e-8),
  );
}

/**
 * In a cube with fractures through its middle, p = 1 + t x if those across the flow offer no resistance.
 * A closed well takes the pressure of the cells around it.
 */
async function checkFlow(dim: 2 | 3, type: "simplex" | "cartesian", types: string[]) {
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  class Cube extends SinglePhaseFlow {
    override domain() {
      return Domain.box(Array(dim).fill(0), Array(dim).fill(1));
    }
    override fractures() {
      return dim === 2
        ? [0, 1].map((axis) => new LineFracture([[0], [1]].map((p) => p.toSpliced(axis, 0, 0.5))))
        : [0, 1, 2].map((axis) => new PlaneFracture(square.map((p) => p.toSpliced(axis, 0, 0.5))));
    }
    override meshing() {
      return { type, cellSize: 0.25 };
    }
    override flowBoundary(time: number) {
      return { west: { pressure: 1 }, east: { pressure: 1 + time } };
    }
    override wells() {
      const path =
        dim === 2
          ? [[0.3, 0.2]]
          : [
              [0.3, 0.2, 1],
              [0.3, 0.2, 0.8],
            ];
      return { [ODD_NAME]: { path, radius: 1e-3 } };
    }
    override wellControls() {
      return { [ODD_NAME]: { rate: 0 } };
    }
    override outputFields() {
      return { ...super.outputFields(), [ODD_NAME]: this.pressure(this.operators.cells).mul(2) };
    }
  }
  const output = scratchFolder();
  const model = new Cube({
    fluid: { density: 1, viscosity: 1 },
    solid: { permeability: ROCK },
    fracture: { aperture: 1e-7, permeability: FRACTURE, normalPermeability: 1e3 },
    initial: { pressure: 1 },
    time: { end: 1.5, step: 0.5 },
  });
  const results = await runTimeDependentModel(model, { output });
  const parts = readCollection(output);
  const names = [...PARTS.slice(0, dim + 1), "wells"];
  expect(parts.map(({ time, name }) => [time, name])).toEqual(
    TIMES.flatMap((t) => names.map((name) => [t, name])),
  );
  expect(parts.slice(0, dim + 1).map((part) => part.types.join())).toEqual(types);

  for (const part of parts.filter(({ name }) => name !== "wells")) {
    const {
      time,
      volumes,
      vtk: { centres, fields },
    } = part;
    const codimension = PARTS.indexOf(part.name);
    expect(volumes.reduce((sum, each) => sum + each)).toBeCloseTo(
      codimension % dim === 0 ? 1 : dim,
      10,
    );
    const exact = centres.map(([x]) => [1 + time * x]);
    expectClose(fields.pressure, exact, 1e-5);
    expect(fields[ODD_NAME]).toEqual(fields.pressure.map(([p]) => [2 * p]));
    const owners = centres.map((centre) =>
      codimension === 1 ? centre.findIndex((v) => Math.abs(v - 0.5) < 1e-9) : -1,
    );
    expect(fields.fractureIndex.flat()).toEqual(owners);
    const speeds = owners.map((owner) => (owner < 0 ? ROCK : owner === 0 ? 0 : FRACTURE));
    if (codimension < 2)
      expectClose(
        fields.darcyVelocity,
        speeds.map((k) => [-k * time, 0, 0]),
        1e-2,
      );
    if (time < 1.5) continue;
    expectClose(
      volumes.map((volume, cell) => [volume, fields.pressure[cell][0]]),
      rowsOf(output, dim - codimension, part.vtk).map(({ volume, pressure }) => [volume, pressure]),
    );
  }
  const { centres, fields } = parts[parts.length - 1].vtk;
  const log = results.alongWell("wellPressure", ODD_NAME);
  expect(fields.wellPressure.flat()).toEqual(log.map(({ value }) => value));
  expectClose(
    centres.map((centre) => centre.slice(0, 2)),
    log.map(() => [0.3, 0.2]),
  );
  expectClose(
    fields.wellPressure,
    log.map(() => [1 + 1.5 * 0.3]),
    0.2,
  );
}

test("flow on triangles", () => checkFlow(2, "simplex", ["vtkTriangle", "vtkLine", "vtkVertex"]));
test("flow on rectangles", () => checkFlow(2, "cartesian", ["vtkQuad", "vtkLine", "vtkVertex"]));
test("flow on boxes", () =>
  checkFlow(3, "cartesian", ["vtkHexahedron", "vtkQuad", "vtkLine", "vtkVertex"]));
itWithGmsh("flow on tetrahedra", () =>
  checkFlow(3, "simplex", ["vtkTetra", "vtkTriangle", "vtkLine", "vtkVertex"]),
);

test("displacement and stress in map coordinates", async () => {
  const [east, north] = [500_000, 6_700_000];
  const displacement = ([x, y]: Point) => [
    1e-3 * (x - east) + 4e-3 * (y - north),
    -2e-3 * (y - north),
  ];
  class Strained extends MomentumBalance {
    override domain() {
      return Domain.box([east, north], [east + 4, north + 2]);
    }
    override meshing() {
      return { type: "simplex", cellSize: 1 } as const;
    }
    override mechanicsBoundary() {
      return {
        all: {
          where: () => true,
          displacement: [0, 1].map((axis) => (at: Point) => displacement(at)[axis]),
        },
      };
    }
  }
  const output = scratchFolder();
  await runStationaryModel(new Strained({ solid: { shearModulus: 1e3, lameLambda: 3e3 } }), {
    output,
  });
  const [{ vtk }] = readCollection(output);
  expectClose(
    vtk.fields.displacement,
    vtk.centres.map((centre) => [...displacement(centre), 0]),
  );
  expectClose(
    vtk.fields.totalStress,
    vtk.centres.map(() => [-1, 4, 0, 4, -7, 0, 0, 0, -3]),
    1e-5,
  );
  expectClose(
    vtk.fields.displacement,
    rowsOf(output, 2, vtk).map(({ ux, uy }) => [ux, uy, 0]),
  );
});
