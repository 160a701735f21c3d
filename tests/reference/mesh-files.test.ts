import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import type { MeshData } from "../../src/meshes/index.js";
import { itWithGmsh } from "../gmsh.js";
import { cornersOf, decode, encode, SHAPES, VARIANTS } from "../io/meshes/specimen.js";
import { scratchFolder } from "../io/scratch.js";
import { referencePath } from "./reference-data.js";

const LAGRIT_COUNTS = {
  input03: [12, 2],
  input04: [41, 64],
  input09: [4, 1],
  input_tet_sliver: [4, 1],
  input_unit_tet: [8, 5],
  output_append_hex2: [16, 2],
  output_hex8_ascii: [27, 8],
  output_merge_hex2: [16, 2],
  output_rmmat1: [450, 1176],
  output_rmmat2: [450, 1176],
  output_rmmat3: [376, 879],
  output_rmmat4: [400, 955],
};

const read = (path: string) => decode(readFileSync(path), path, []);

test.each(Object.entries(LAGRIT_COUNTS))("%s loads, and survives every format", (name, counts) => {
  const original = read(referencePath("data/lagrit", `${name}.inp`));
  expect([original.nodes.length / 3, original.elements.count]).toEqual(counts);
  let mesh = original;
  for (const [file, choices] of VARIANTS) mesh = decode(encode(mesh, file, choices), file);
  expect(mesh).toStrictEqual(original);
});

/** Each element as its type, material and corners, whatever the numbering. */
function geometryOf(mesh: MeshData): string[] {
  const placeOf = (node: number) => mesh.nodes.subarray(3 * node, 3 * node + 3).join();
  return cornersOf(mesh)
    .map((nodes, i) => [mesh.elementTypes[i], mesh.materials[i], ...nodes.map(placeOf)].join(" "))
    .sort();
}

test("meshio and VTK read our files, and we read theirs", () => {
  const [ours, theirs] = [scratchFolder(), scratchFolder()];
  // In the other formats, meshio 5.0 fails on element data in a mixture of types.
  const hasZones = (name: string) => /vtu|text-41/.test(name);
  for (const [name, choices] of VARIANTS) {
    const mesh = hasZones(name) ? SHAPES : { ...SHAPES, elementAttributes: [] };
    writeFileSync(join(ours, name), encode(mesh, name, choices));
  }
  const script = fileURLToPath(new URL("mesh-check.py", import.meta.url));
  const printed = execFileSync("/usr/bin/python3", [script, ours, theirs], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const seen = JSON.parse(printed) as {
    meshio: Record<string, unknown>;
    vtk: Record<string, Record<"Volume" | "Area", number[]>>;
  };

  const types = ["hexahedron", "triangle", "wedge", "vertex", "pyramid", "quad", "tetra", "line"];
  for (const [name] of VARIANTS) {
    const cells = cornersOf(SHAPES).map(
      (nodes, i) =>
        [types[i], [nodes, SHAPES.materials[i], hasZones(name) ? 10 + i : null]] as const,
    );
    expect(seen.meshio[name], name).toEqual({
      points: [...SHAPES.nodes],
      velocity: [...SHAPES.nodeAttributes[1].values],
      cells: Object.fromEntries(cells),
    });
  }
  expect(Object.keys(seen.vtk)).toHaveLength(4);
  for (const [name, { Volume, Area }] of Object.entries(seen.vtk)) {
    const sizes = Volume.map((volume, i) => Number((volume + Area[i]).toFixed(9)));
    expect(sizes, name).toEqual([6, 1, 3, 0, 2, 2, 1, 0]);
  }

  expect(readdirSync(theirs)).toHaveLength(37);
  for (const name of readdirSync(theirs)) {
    const mesh = read(join(theirs, name));
    if (name.startsWith("vtk")) expect(mesh, name).toEqual(SHAPES);
    else expect(geometryOf(mesh), name).toEqual(geometryOf(SHAPES));
  }
});

itWithGmsh.each(VARIANTS.filter(([name]) => name.endsWith(".msh")))(
  "Gmsh finds no fault in %s, and saves the same elements, groups and data",
  (name, choices) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), encode(SHAPES, name, choices));
    const script = `Merge "${name}"; Save "mesh.msh"; Save View[3] "view.msh";
      Plugin(AnalyseMeshQuality).JacobianDeterminant = 1; Plugin(AnalyseMeshQuality).Run;\n`;
    writeFileSync(join(folder, "check.geo"), script);
    const { stdout, stderr } = spawnSync(process.env.FISSURA_GMSH || "gmsh", ["check.geo", "-"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(stdout + stderr).not.toMatch(/Warning|Error/);
    expect(Number(/minJ\s*=\s*([^,]+),/.exec(stdout)?.[1])).toBeGreaterThan(0);
    const saved = read(join(folder, "mesh.msh"));
    expect([geometryOf(saved), saved.materialNames]).toEqual([
      geometryOf(SHAPES),
      SHAPES.materialNames,
    ]);
    const view = read(join(folder, "view.msh"));
    const stressOfHexahedron =
      view.elementAttributes[0].values[9 * view.elementTypes.indexOf(7) + 1];
    expect(stressOfHexahedron).toBe(5e6);
  },
);
