import {
  type FractureFaces,
  IndexLists,
  Mesh,
  MixedDimensionalGrid,
  type ModelParameters,
  MomentumBalance,
  parseGmsh,
  parseMesh,
  type Point,
  runStationaryModel,
  SinglePhaseFlow,
  validateGrid,
} from "fissura";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cube, hybrid, twoMaterials, withFaces } from "./samples.js";

const QUIET = { onNotice: () => undefined };
const isMiddle = ([x]: Point) => x === 0.5;
const fracturesOf = (mesh: Mesh, fractures?: FractureFaces) =>
  mesh
    .toGrid({ fractures })
    .subdomains(2)
    .map(({ fractureIndex, cellCount }) => [fractureIndex, cellCount]);

async function flowOn(
  mdg: MixedDimensionalGrid,
  solid: ModelParameters["solid"],
  pressure: (point: Point) => number,
) {
  class Flow extends SinglePhaseFlow {
    override async createGrid() {
      return mdg;
    }
    override flowBoundary() {
      return { west: { pressure }, east: { pressure } };
    }
  }
  return runStationaryModel(
    new Flow({ fluid: { density: 1, viscosity: 1 }, solid, fracture: { aperture: 1e-3 } }),
    QUIET,
  );
}

test("fractures are chosen by name, material, attribute or interface", () => {
  const named = withFaces(twoMaterials(), isMiddle, { material: 7, name: "FRACTURE_3" });
  const mesh = withFaces(named, ([, y]) => y === 0.5, { material: 8, name: "horizon" });
  mesh.elementAttributes.add("set", { type: "integer", value: -1 });
  mesh.elementAttributes.set("set", 9, { material: "horizon" });
  expect(fracturesOf(mesh)).toEqual([[3, 16]]);
  expect(mesh.toGrid().notices).toEqual([
    "Left out of the grid: 16 elements of dimension 2 and material horizon.",
  ]);
  expect(fracturesOf(mesh, { materials: ["horizon", 7] })).toEqual([
    [0, 16],
    [1, 16],
  ]);
  expect(fracturesOf(mesh, { attribute: "set" })).toEqual([[9, 16]]);
  expect(fracturesOf(mesh, "none")).toEqual([]);
  mesh.setMaterial(3, { dim: 3, box: { min: [0.75, 0], max: [1, 0.5] } });
  expect(fracturesOf(mesh, "interfaces")).toEqual([
    [0, 16],
    [1, 12],
  ]);
  expect(fracturesOf(mesh, { between: [[3, 2]] })).toEqual([[0, 12]]);
  expect(() => fracturesOf(mesh, { between: [[1, 3]] })).toThrow("These pairs meet: 1,2; 2,3");
  expect(() => fracturesOf(mesh, { materials: [1] })).toThrow("no elements of dimension 2");
});

test("faces that may be fractures are neither taken nor dropped in silence", () => {
  expect(() => withFaces(cube(2), isMiddle, { material: 7 }).toGrid()).toThrow(
    "unnamed material 7",
  );
  expect(() => withFaces(cube(2), isMiddle, { name: "Fracture 1" }).toGrid()).toThrow(
    "FRACTURE_<n>",
  );
  expect(withFaces(cube(2), ([x]) => x === 0, { material: 7 }).toGrid().notices).toHaveLength(1);
});

test("a new material for a region leaves the fracture in it whole", () => {
  const mesh = withFaces(cube(4), isMiddle, { material: 7 });
  mesh.setMaterial(2, ([, , z]) => z > 0.5);
  expect(mesh.selectElements({ material: 2 })).toHaveLength(32);
  expect(fracturesOf(mesh, { materials: [7] })).toEqual([[0, 16]]);
  mesh.setMaterial(8, { dim: 2 });
  mesh.setMaterial(9, [0, 64]);
  expect(fracturesOf(mesh, { materials: [8, 9] })).toEqual([
    [0, 15],
    [1, 1],
  ]);
});

test("a 2D mesh must be level, and takes lines as fractures", () => {
  const points = [
    [0, 0, 5],
    [1, 0, 5],
    [1, 1, 5],
    [0, 1, 5],
  ];
  const mesh = Mesh.from(points, [
    { type: "line", nodes: [[0, 2]], name: "FRACTURE_0" },
    {
      type: "triangle",
      nodes: [
        [0, 1, 2],
        [0, 3, 2],
      ],
    },
  ]);
  expect(validateGrid(mesh.toGrid())).toEqual([]);
  expect(mesh.toGrid().fractures?.cellVolumes[0]).toBeCloseTo(Math.SQRT2);
  mesh.moveNodes(([x, y]) => [x, y, x]);
  expect(() => mesh.toGrid()).toThrow("not level");
});

const MIXTURES = {
  prisms: () => hybrid(([x]) => (x < 0.75 ? "prism" : "hexahedron")),
  pyramids: () => hybrid(([x]) => (x < 0.25 ? "prism" : x < 0.75 ? "pyramid" : "hexahedron")),
};

test.each(["prisms", "pyramids"] as const)(
  "a linear pressure is exact among %s, along a fracture",
  async (kind) => {
    const mesh = withFaces(MIXTURES[kind](), ([, y]) => y === 0.5, { name: "FRACTURE_0" });
    mesh.moveNodes(([x, y, z]) => [x + 0.4 * x * (1 - x) * (y - 0.3), y, z]);
    const mdg = mesh.toGrid();
    expect(validateGrid(mdg)).toEqual([]);
    expect(mdg.rock.isSimplex).toBe(kind === "pyramids");
    expect(mdg.rock.cellVolumes.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
    const results = await flowOn(mdg, { permeability: 1 }, ([x]) => 1 + x);
    results
      .field("pressure", 3)
      .forEach((pressure, cell) =>
        expect(pressure).toBeCloseTo(1 + mdg.rock.cellCentre(cell)[0], 8),
      );
  },
);

test.each(["prisms", "pyramids"] as const)("a uniform strain is exact among %s", async (kind) => {
  const mdg = MIXTURES[kind]().toGrid();
  class Stretch extends MomentumBalance {
    override async createGrid() {
      return mdg;
    }
    override mechanicsBoundary() {
      const held = { displacement: [([x, y]: Point) => 1e-3 * (x + y), 0, 0] };
      return { west: held, east: held, south: held, north: held, bottom: held, top: held };
    }
  }
  const results = await runStationaryModel(
    new Stretch({ solid: { shearModulus: 1e9, lameLambda: 1e9 } }),
    QUIET,
  );
  const displacement = results.field("displacement", 3);
  for (let cell = 0; cell < mdg.rock.cellCount; cell++) {
    const [x, y] = mdg.rock.cellCentre(cell);
    expect(1e3 * displacement[3 * cell]).toBeCloseTo(x + y, 6);
  }
});

test.each(["prisms", "pyramids"] as const)(
  "layers of %s in series have the harmonic mean",
  async (kind) => {
    const mesh = withFaces(MIXTURES[kind](), ([x]) => x === 0, { material: 9 });
    mesh.setMaterial(2, ([x]) => x > 0.5);
    mesh.elementAttributes.add("k", {
      rank: "tensor",
      value: ([x]) => [x > 0.5 ? 3 : 1, 0, 0, 0, 5, 0, 0, 0, 7],
    });
    mesh.splitNodes();
    const mdg = mesh.toGrid();
    expect([...mesh.cellMaterials()]).toEqual(
      Array.from(mdg.rock.cellVolumes, (_, cell) => (mdg.rock.cellCentre(cell)[0] > 0.5 ? 2 : 1)),
    );
    for (const perCell of [mesh.cellValues({ 1: 1, 2: 3 }), mesh.cellTensors("k")]) {
      const results = await flowOn(mdg, { permeability: { perCell } }, ([x]) => 1 - x);
      expect(results.boundaryFlux.east).toBeCloseTo(1.5, 7);
    }
    expect(() => mesh.cellValues({ 1: 1 })).toThrow("material 2");
  },
);

test("a grid made directly of pyramids is valid, but MPFA refuses it", async () => {
  const { nodes, elements } = hybrid(() => "pyramid").toData();
  const none = { fractureFaces: IndexLists.from([]), fractureIndex: new Int32Array(0) };
  const mdg = MixedDimensionalGrid.fromMesh({ dim: 3, nodes, cells: elements, ...none });
  expect(validateGrid(mdg)).toEqual([]);
  expect(mdg.rock.cellCentre(0)[2]).toBeCloseTo(0.125 / 4, 12);
  const permeability = [
    [2, 1, 0],
    [1, 2, 0],
    [0, 0, 1],
  ];
  await expect(flowOn(mdg, { permeability }, ([x]) => x)).rejects.toThrow(
    /\(0.125, 0.125, 0.125\) is the apex of a pyramid.*Mesh\.toGrid/,
  );
});

test.each(["square-41", "cube-hexahedra-22", "cube-tetrahedra-41-bin"])(
  "Gmsh's %s gives the same grid as when it is read directly",
  (name) => {
    const file = `${name}.msh`;
    const bytes = readFileSync(new URL(`../io/meshes/${file}`, import.meta.url));
    const direct = MixedDimensionalGrid.fromMesh(parseGmsh(bytes, file));
    const { grids } = parseMesh(bytes, file, QUIET).toGrid();
    expect(grids.map((grid) => grid.cellCentres)).toEqual(
      direct.grids.map((grid) => grid.cellCentres),
    );
  },
);
