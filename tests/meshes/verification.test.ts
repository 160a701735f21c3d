import { type ElementType, Mesh } from "fissura";
import { expect, test } from "vitest";
import { cube, hybrid, kindsOf, pointsOf } from "./samples.js";

const CORNERS = pointsOf(cube(1));
const single = (type: ElementType, nodes: number[]) => {
  const mesh = Mesh.from(CORNERS, [{ type, nodes: [nodes] }]);
  mesh.removeUnusedNodes();
  return mesh;
};

test.each([1e-6, 1, 1e6])(
  "sound meshes of size %d have no problem, and mirrored ones are mended",
  (scale) => {
    const mixed = hybrid(([x]) => (x < 0.25 ? "prism" : x < 0.5 ? "pyramid" : "hexahedron"));
    for (const mesh of [mixed, Mesh.brick({ min: [0, 0], max: [1, 1], nodes: [3, 4] })]) {
      mesh.moveNodes(([x, y, z]) => [(x + 0.3 * y + 5e5) * scale, (y + 6.7e6) * scale, z * scale]);
      expect(mesh.verify()).toEqual([]);
      mesh.moveNodes(([x, y, z]) => [-x, y, z]);
      expect(kindsOf(mesh.verify())).toEqual(["inverted"]);
      expect(mesh.reorientElements()).toBe(mesh.elementCount);
      expect(mesh.verify()).toEqual([]);
    }
  },
);

test.each([
  ["line", [0, 0], ["flat"]],
  ["triangle", [0, 2, 1], ["inverted"]],
  ["quadrilateral", [0, 1, 2, 3], ["tangled"]],
  ["tetrahedron", [0, 1, 2, 4], []],
  ["tetrahedron", [0, 2, 1, 4], ["inverted"]],
  ["tetrahedron", [0, 1, 2, 3], ["flat"]],
  ["hexahedron", [0, 1, 2, 3, 4, 5, 6, 7], ["tangled"]],
] as const)("the %s %j is %j", (type, nodes, kinds) => {
  expect(kindsOf(single(type, [...nodes]).verify())).toEqual(kinds);
});

test.each([
  ["quadrilateral", [0, 1, 1, 2], "triangle", "area 0.5"],
  ["hexahedron", [0, 1, 3, 3, 4, 5, 7, 7], "prism", "volume 0.5"],
  ["hexahedron", [0, 1, 3, 2, 4, 5, 5, 4], "prism", "volume 0.5"],
  ["hexahedron", [0, 1, 3, 2, 4, 4, 4, 4], "pyramid", "volume 0.333333"],
  ["prism", [0, 1, 2, 0, 5, 6], "pyramid", "volume 0.333333"],
  ["prism", [0, 1, 2, 4, 4, 4], "tetrahedron", "volume 0.166667"],
] as const)("the collapsed %s %j becomes a %s", (type, nodes, simpler, size) => {
  const mesh = single(type, [...nodes]);
  expect(kindsOf(mesh.verify())).toEqual(["collapsed"]);
  expect(mesh.removeFlatElements().elements).toBe(0);
  expect(mesh.reduceCollapsedElements()).toBe(1);
  expect(mesh.element(0).type).toBe(simpler);
  expect(mesh.describe()).toContain(size);
  expect(mesh.verify()).toEqual([]);
});

test("a warped layer without thickness goes, and its neighbours join", () => {
  const mesh = cube(3);
  mesh.moveNodes(([x, y, z]) => [x, y, (z > 0.5 ? z - 1 / 3 : z) + 0.2 * x * y]);
  expect(mesh.removeFlatElements()).toEqual({ nodes: 16, elements: 9 });
  expect(mesh.verify()).toEqual([]);
});

test("bad indices are reported, and stop other work until their elements go", () => {
  const mesh = Mesh.from(CORNERS.slice(0, 3), [
    {
      type: "triangle",
      nodes: [
        [0, 1, 2],
        [0, 1, 9],
      ],
    },
  ]);
  const [problem] = mesh.verify();
  expect(problem).toMatchObject({ kind: "bad-index", indices: Int32Array.of(1) });
  expect(mesh.describe()).toContain("2 elements");
  expect(() => mesh.toData()).toThrow("does not exist");
  mesh.removeElements(problem.indices);
  expect(mesh.verify()).toEqual([]);
});

test("of duplicates in any order the highest material stays, also after marking", () => {
  const mesh = Mesh.from(CORNERS, [
    { type: "tetrahedron", nodes: [[0, 1, 2, 4]], material: 1 },
    {
      type: "tetrahedron",
      nodes: [
        [4, 2, 1, 0],
        [1, 0, 4, 2],
      ],
      material: 3,
    },
    { type: "quadrilateral", nodes: [[0, 1, 2, 4]], material: 2 },
  ]);
  expect(mesh.findDuplicateElements()).toEqual({
    duplicates: Int32Array.of(0, 2),
    kept: Int32Array.of(1, 1),
  });
  expect(mesh.markDuplicateElements()).toBe(4);
  expect([...mesh.selectElements({ material: "DUPLICATE" })]).toEqual([0, 2]);
  mesh.removeDuplicateElements();
  expect([...mesh.toData().materials]).toEqual([3, 2]);
});

test("cells that overlap are found", () => {
  const points = [
    [0, 0],
    [1, 0],
    [0.5, 1],
    [0.5, 2],
    [0.5, -1],
  ];
  const kindsWith = (...nodes: number[][]) =>
    kindsOf(Mesh.from(points, [{ type: "triangle", nodes }]).verify());
  expect(kindsWith([0, 1, 2], [0, 1, 3], [1, 0, 4])).toEqual(["non-manifold"]);
  expect(kindsWith([0, 1, 2], [0, 1, 3])).toEqual(["folded", "unused-nodes"]);
});

test.each([2, 3])("unmerged and hanging nodes make cracks in %iD", (dim) => {
  const brick = (x: number, nodes: number) =>
    Mesh.brick({
      min: [x, 0, 0].slice(0, dim),
      max: [x + 1, 1, 1].slice(0, dim),
      nodes: Array<number>(dim).fill(nodes),
    });
  const matching = brick(0, 3).merge(brick(1, 3));
  expect(kindsOf(matching.verify())).toEqual(["crack", "disconnected", "coincident-nodes"]);
  matching.mergeNodes();
  expect(matching.verify()).toEqual([]);
  const hanging = brick(0, 3).merge(brick(1, 5));
  hanging.mergeNodes();
  expect(() => hanging.toGrid()).toThrow("without sharing its face");
});

test("the slit that a removed sliver leaves is a crack", () => {
  const points = [...CORNERS.slice(0, 4), [0.5, 0.5, 1], [0.5, 0.5, -1]];
  const nodes = [
    [0, 1, 3, 4],
    [0, 3, 2, 4],
    [0, 2, 1, 5],
    [1, 2, 3, 5],
    [0, 1, 2, 3],
  ];
  const mesh = Mesh.from(points, [{ type: "tetrahedron", nodes }]);
  expect(kindsOf(mesh.verify())).toEqual(["flat"]);
  mesh.removeFlatElements();
  expect(kindsOf(mesh.verify())).toContain("crack");
});

test("a tagged face that the rock lacks is loose", () => {
  const mesh = cube(1).merge(single("triangle", [0, 1, 7]));
  mesh.mergeNodes();
  expect(kindsOf(mesh.verify())).toEqual(["loose-face"]);
});

test("a node that narrowly misses its twin makes a crack, but a thin plate has none", () => {
  const mesh = cube(2).merge(Mesh.brick({ min: [1, 0, 0], max: [2, 1, 1], nodes: [3, 3, 3] }));
  mesh.moveNodes(([x, y, z]) => [x + 1e-4, y, z], [27]);
  mesh.mergeNodes();
  expect(kindsOf(mesh.verify())).toEqual(["crack"]);
  expect(Mesh.brick({ min: [0, 0, 0], max: [1e4, 1e4, 0.01], nodes: [3, 3, 3] }).verify()).toEqual(
    [],
  );
});

test.each([
  [2, 0.01],
  [2, -0.01],
  [3, 0.01],
  [3, -0.01],
])("parts that are joined only at the foot have a crack in %iD, %d apart", (dim, gap) => {
  const brick = (x: number) =>
    Mesh.brick({
      min: [x, 0, 0].slice(0, dim),
      max: [x + 1, 1, 1].slice(0, dim),
      nodes: Array<number>(dim).fill(3),
    });
  const right = brick(1);
  right.moveNodes(([x, y, z]) => [y > 0.7 ? x + 2 * gap : x, y, z]);
  const mesh = brick(0).merge(right);
  mesh.mergeNodes();
  expect(kindsOf(mesh.verify())).toEqual(["crack"]);
  mesh.mergeNodes({ tolerance: 0.03 });
  expect(mesh.verify()).toEqual([]);
});

test("a layer that pinches out has no crack", () => {
  const points = [
    [0, 0],
    [100, 0],
    [100, 0.5],
  ];
  expect(Mesh.from(points, [{ type: "triangle", nodes: [[0, 1, 2]] }]).verify()).toEqual([]);
});

test("quadrilaterals between horizons that cross are folded, but a concave one is not", () => {
  const section = () => Mesh.brick({ min: [0, 0], max: [3, 3], nodes: [4, 4] });
  const crossed = section();
  crossed.moveNodes(
    ([x]) => [x, 0.5],
    ([, y]) => y === 2,
  );
  crossed.reorientElements();
  expect(() => crossed.toGrid()).toThrow("folded over a neighbour");
  const dented = section();
  dented.moveNodes(() => [0.2, 0.2], [5]);
  expect(dented.verify()).toEqual([]);
});

test("copies that differ by the round-off of map coordinates merge by default", () => {
  const mesh = cube(2).merge(Mesh.brick({ min: [1, 0, 0], max: [2, 1, 1], nodes: [3, 3, 3] }));
  mesh.moveNodes(([x, y, z], node) => [x + 5e5, y + 6.7e6 + (node < 27 ? 0 : 1e-9), z]);
  expect(kindsOf(mesh.verify())).toContain("coincident-nodes");
  expect([mesh.mergeNodes().nodes, mesh.verify()]).toEqual([9, []]);
});
