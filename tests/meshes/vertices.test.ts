import { Mesh } from "fissura";
import { expect, test } from "vitest";
import { cube, hybrid, kindsOf, twoMaterials, withFaces } from "./samples.js";

const CENTRE = 62;

function locationsOf(mesh: Mesh): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const node of mesh.selectNodes()) {
    const { location } = mesh.vertex(node);
    counts[location] = (counts[location] ?? 0) + 1;
  }
  return counts;
}

test("a vertex knows its edges, faces, elements and regions", () => {
  const vertex = twoMaterials().vertex(CENTRE);
  expect(vertex).toMatchObject({
    coordinates: [0.5, 0.5, 0.5],
    regions: [1, 2],
    parent: CENTRE,
    children: [CENTRE],
  });
  expect(vertex.edges).toEqual([-25, -5, -1, 1, 5, 25].map((step) => [CENTRE, CENTRE + step]));
  expect([vertex.faces.length, vertex.elements.length]).toEqual([12, 8]);
});

test("vertices lie in volumes, on surfaces, on edges and at corners", () => {
  const ofCube = { corner: 8, edge: 36, surface: 54, volume: 27 };
  expect(locationsOf(cube(4))).toEqual(ofCube);
  expect(locationsOf(hybrid(() => "prism"))).toEqual(ofCube);
  expect(locationsOf(twoMaterials())).toEqual({ corner: 12, edge: 44, surface: 51, volume: 18 });
  const isInPatch = ([x, y, z]: readonly number[]) => x === 0.5 && y % 1 > 0 && z % 1 > 0;
  const patched = withFaces(cube(4), isInPatch, { material: 5 });
  expect(locationsOf(patched)).toEqual({ corner: 12, edge: 40, surface: 55, volume: 18 });
  const square = Mesh.brick({ min: [0, 0], max: [1, 1], nodes: [4, 4] });
  expect(locationsOf(square)).toEqual({ corner: 4, edge: 8, surface: 4 });
  const bent = Mesh.from(
    [
      [0, 0],
      [1, 0],
      [2, 0.2],
      [9, 9],
    ],
    [
      {
        type: "line",
        nodes: [
          [0, 1],
          [1, 2],
        ],
      },
    ],
  );
  expect(locationsOf(bent)).toEqual({ corner: 2, edge: 1, unused: 1 });
  expect(bent.vertex(1, { featureAngle: 0.1 }).location).toBe("corner");
});

test("nodes on an interface get a child for each side, on record as in LaGriT", () => {
  const mesh = twoMaterials();
  expect(mesh.splitNodes()).toBe(50);
  const children = mesh.childrenOf(CENTRE);
  expect(children.map((child) => mesh.vertex(child))).toMatchObject([
    {
      parent: CENTRE,
      regions: [1],
      location: "surface",
      attributes: { itp1: 2, isn1: children[1] + 1 },
    },
    {
      parent: CENTRE,
      regions: [2],
      location: "surface",
      attributes: { itp1: 2, isn1: CENTRE + 1 },
    },
  ]);
  expect(mesh.vertex(CENTRE)).toMatchObject({
    regions: [1, 2],
    attributes: { itp1: 41, isn1: children[0] + 1 },
  });
  expect(mesh.verify()).toEqual([]);
  expect(mesh.mergeNodes().nodes + mesh.removeUnusedNodes().nodes).toBe(0);
  expect(mesh.toGrid().rock.nodeCount).toBe(125);
  expect(mesh.joinNodes().nodes).toBe(50);
  expect(mesh.toData().elements).toEqual(twoMaterials().toData().elements);
});

test("families survive merging with another mesh, removal and compression", () => {
  const split = twoMaterials();
  split.splitNodes();
  const both = cube(1).merge(split);
  both.removeElements(([, , z], element) => element === 0 || z < 0.25);
  const mesh = new Mesh(both.toData());
  expect(mesh.verify()).toEqual([]);
  const family = mesh.selectNodes((point) => point.every((x) => x === 0.5));
  expect(mesh.childrenOf(family[0])).toEqual([...family.slice(1)]);
  mesh.nodeAttributes.set("isn1", 1, [family[1]]);
  expect(kindsOf(mesh.verify())).toContain("broken-parents");
});

test("a mesh and its grid split the same nodes, and leave tips whole", () => {
  const crossed = withFaces(cube(4), ([x, y]) => x === 0.5 && y <= 0.75, {
    material: 5,
    name: "FRACTURE_0",
  });
  const mesh = withFaces(crossed, ([, , z]) => z === 0.5, { material: 6, name: "FRACTURE_1" });
  const mdg = mesh.toGrid();
  mesh.splitNodes("named");
  for (let node = 0; node < 125; node++) {
    expect(mdg.childrenOf(node)).toHaveLength(mesh.childrenOf(node).length);
    for (const child of mdg.childrenOf(node)) expect(mdg.parentOf(child)).toBe(node);
  }
  expect([CENTRE, CENTRE + 5, CENTRE + 30].map((node) => mdg.childrenOf(node).length)).toEqual([
    4, 2, 1,
  ]);
  expect(mdg.childrenOf(CENTRE, 1).map((node) => mdg.parentOf(node, 1))).toEqual([CENTRE]);
  expect(mdg.childrenOf(0, 2)).toEqual([]);
  expect(() => mdg.parentOf(-1)).toThrow("no node -1");
  expect(mesh.toGrid().cellCount).toBe(mdg.cellCount);
});
