import { Mesh } from "fissura";
import { expect, test } from "vitest";
import { countsOf, cube, twoMaterials } from "./samples.js";

test("bad arrays are refused with their cause", () => {
  const points = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  expect(() => Mesh.from([[0, NaN]])).toThrow("Node 0");
  expect(() => Mesh.from(points, [{ type: "triangle", nodes: [[0, 1]] }])).toThrow("has 2 nodes");
  expect(() => Mesh.from(points, [{ type: "line", nodes: [[0, 0.5]] }])).toThrow("whole number");
  expect(() => Mesh.brick({ min: [0, 0], max: [1, 1], nodes: [1e6, 1e6] })).toThrow("at most");
  expect(() => new Mesh({ nodes: points } as never)).toThrow("Mesh.from");
});

test("a copy is independent, and a derived mesh has the structure alone", () => {
  const mesh = cube(1);
  mesh.nodeAttributes.add("head", { value: 2, merge: "max" });
  const copy = mesh.copy();
  copy.toData().nodes.fill(7);
  copy.nodeAttributes.set("head", 3);
  expect(mesh.vertex(0)).toMatchObject({ coordinates: [0, 0, 0], attributes: { head: 2 } });
  const derived = mesh.derive();
  expect(countsOf(derived)).toEqual([0, 0]);
  expect(derived.nodeAttributes.get("head")).toMatchObject({ type: "real", merge: "max" });
  expect(derived.verify()).toEqual([]);
  expect(derived.describe()).toContain("0 nodes");
  expect(derived.merge(mesh).toData()).toEqual(mesh.toData());
});

test("merged meshes have the attributes of both", () => {
  const [a, b] = [cube(1), cube(1)];
  a.elementAttributes.add("both", { type: "integer", value: 1 });
  b.elementAttributes.add("both", { value: 0.5 });
  b.elementAttributes.add("rock", { type: "text", value: "shale" });
  const merged = a.merge(b);
  expect(merged.element(1).nodes).toEqual(a.element(0).nodes.map((node) => node + 8));
  expect(merged.elementAttributes.format()).toBe('element\tboth\trock\n0\t1\t""\n1\t0.5\t"shale"');
  a.elementAttributes.add("rock");
  expect(() => a.merge(b)).toThrow('"rock" differs');
});

test("selections", () => {
  const mesh = twoMaterials();
  const box = { min: [0.5, 0, 0], max: [Infinity, 0.25, 1] };
  expect(mesh.selectNodes({ box })).toHaveLength(3 * 2 * 5);
  expect(mesh.selectElements({ box })).toHaveLength(2 * 4);
  expect(mesh.selectNodes({ material: 1, box })).toHaveLength(2 * 5);
  expect(mesh.selectElements({ material: [1, 2], dim: 3 })).toHaveLength(64);
  expect([...mesh.selectNodes([5, 1, 5])]).toEqual([1, 5]);
  expect(() => mesh.selectElements({ material: "shale" })).toThrow("No material is named");
  expect(() => mesh.removeElements(new Set([1]) as never)).toThrow("as an array");
  expect(() => mesh.removeElements(undefined as never)).toThrow("Say what to remove");
});

test.each([
  ["exclusive", [75, 32]],
  ["inclusive", [50, 16]],
] as const)("%s removal of nodes", (rule, counts) => {
  const mesh = twoMaterials();
  mesh.elementAttributes.add("x", { value: ([x]) => x });
  mesh.removeNodes({ material: 2 }, rule);
  mesh.compress();
  expect(countsOf(mesh)).toEqual(counts);
  expect(mesh.elementAttributes.range("x").max).toBe(counts[1] / 64 - 0.125);
  expect(mesh.verify()).toEqual([]);
});

test("nodes that LaGriT had dudded arrive marked", () => {
  const mesh = cube(1).merge(Mesh.from([[0, 0, 0]]));
  mesh.nodeAttributes.add("itp1", { type: "integer" });
  mesh.nodeAttributes.set("itp1", 21, [8]);
  expect(new Mesh(mesh.toData()).survivorOf(8)).toBe(-1);
});

test("attributes are set, copied, numbered, read from a table and deleted", () => {
  const mesh = Mesh.from([
    [0, 0],
    [1, 0],
    [2, 0],
  ]);
  const all = mesh.nodeAttributes;
  all.add("k", { rank: "tensor" });
  all.set(
    "k",
    [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ],
    ([x]) => x > 1,
  );
  all.copy("k", "old");
  all.set("k", -1, [0]);
  expect([all.range("k"), all.range("old", [2])]).toEqual([
    { min: -1, max: 9 },
    { min: 1, max: 9 },
  ]);
  all.fillWithIds("id", 1);
  all.setFromTable(["id", "site"], [[7, "west"]], [1]);
  expect(all.format(["id", "site"], { attributes: { site: "west" } })).toBe(
    'node\tid\tsite\n1\t7\t"west"',
  );
  expect(() => all.setFromTable(["id"], [[4], [5], [6.5]])).toThrow("cannot take 6.5");
  expect(() => all.setFromTable(["id"], [[4]])).toThrow("1 row for 3 nodes");
  expect([...all.get("id").values]).toEqual([1, 7, 3]);
  expect(() => all.set("k", [1, 2])).toThrow("9 components");
  expect(() => all.add("k")).toThrow("exists already");
  expect(() => all.setMergeRule("site", "sum")).toThrow("is text");
  expect(() => mesh.elementAttributes.copy("k", "k", all)).toThrow("3 nodes");
  all.delete("k");
  expect(all.names).toEqual(["old", "id", "site"]);
});

test("a description", () => {
  const mesh = twoMaterials();
  mesh.nodeAttributes.add("height", { value: ([, , z]) => z, merge: "mean" });
  mesh.removeElements(([, , z]) => z > 0.5);
  expect(mesh.describe().split("\n")).toEqual([
    "75 nodes, 32 elements, dimension 3",
    "50 more nodes marked, until compression",
    "From (0, 0, 0) to (1, 1, 0.5)",
    "Elements:",
    "  hexahedron: 32",
    "Materials:",
    "  1: 16 elements of dimension 3, volume 0.25",
    "  2: 16 elements of dimension 3, volume 0.25",
    "Node attributes:",
    "  height: real scalar, 0 to 0.5, merged by mean",
  ]);
});
