import { Mesh, parseMesh, Random } from "fissura";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { referencePath } from "./reference-data.js";

function lagrit(name: string): Mesh {
  const bytes = readFileSync(referencePath("data", "lagrit", `${name}.inp`));
  return parseMesh(bytes, `${name}.inp`);
}

test.each([
  ["node", "output_rmmat3", [376, 879]],
  ["element", "output_rmmat4", [400, 955]],
])("removing a material by %s gives LaGriT's own result", (by, result, counts) => {
  const mesh = lagrit("output_rmmat2");
  expect([mesh.nodeCount, mesh.elementCount]).toEqual([450, 1176]);
  expect(mesh.selectElements({ material: 2 })).toHaveLength(221);
  const nodes = mesh.selectNodes({ attributes: { imt1: 2 } });
  expect(nodes).toHaveLength(74);
  if (by === "node") mesh.removeNodes(nodes, "inclusive");
  else mesh.removeElements({ material: 2 });
  mesh.compress();
  expect([mesh.nodeCount, mesh.elementCount]).toEqual(counts);

  const [ours, theirs] = [mesh, lagrit(result)].map((each) => each.toData());
  expect(ours.nodes).toEqual(theirs.nodes);
  const both = mesh.merge(lagrit(result));
  both.mergeNodes();
  expect(both.findDuplicateElements().duplicates).toHaveLength(counts[1]);
});

test("LaGriT's lattice of tetrahedra is sound", () => {
  expect(lagrit("output_rmmat2").verify()).toEqual([]);
});

test("a million nodes absorb their perturbed copies", () => {
  const count = 101 ** 3;
  const random = new Random(1);
  const lattice = Mesh.brick({ min: [0, 0, 0], max: [100, 100, 100], nodes: [101, 101, 101] });
  const nodes = lattice.toData().nodes.map((x) => x + (random.uniform() < 0.5 ? -1e-4 : 1e-4));
  const mesh = lattice.merge(new Mesh({ ...lattice.derive().toData(), nodes }));
  mesh.mergeNodes({ tolerance: 1.8e-4 });
  expect(mesh.compress().every((node, old) => node === old % count)).toBe(true);
  expect(mesh.nodeCount).toBe(1030301);
});
