import { Mesh, Random } from "fissura";
import { describe, expect, test } from "vitest";
import { countsOf, cube, kindsOf, pointsOf } from "./samples.js";

describe("the counts of LaGriT's tests of filter and filterkd", () => {
  const brick = (z: number) =>
    Mesh.brick({ min: [0, 0, z], max: [10, 10, z + 6], nodes: [5, 3, 4] });
  const overlapping = () => {
    const mesh = brick(0).merge(brick(4));
    mesh.moveNodes(([x, y, z]) => [x, y, Math.min(z, 8)]);
    return mesh;
  };
  const onlyPoints = () => Mesh.from(pointsOf(overlapping()));
  const withLooseCopy = () => brick(0).merge(Mesh.from(pointsOf(brick(0))));

  test.each([
    ["points", onlyPoints, "mergeNodes", [75, 0]],
    ["overlapping bricks", overlapping, "mergeNodes", [75, 48]],
    ["overlapping bricks", overlapping, "removeFlatElements", [105, 40]],
    ["a loose copy", withLooseCopy, "mergeNodes", [60, 24]],
    ["a loose copy", withLooseCopy, "removeFlatElements", [120, 24]],
  ] as const)("%s, case %#", (_, create, operation, counts) => {
    const mesh = create();
    mesh[operation]();
    expect(mesh.nodeCount).toBe(120);
    mesh.compress();
    expect(countsOf(mesh)).toEqual(counts);
  });

  test("over a selection", () => {
    const nodes = ([x]: readonly number[]) => x < 3;
    expect(overlapping().mergeNodes({ nodes })).toEqual({ nodes: 18, elements: 0 });
    expect(overlapping().removeFlatElements({ nodes })).toEqual({ nodes: 6, elements: 4 });
  });

  test("the overlapping bricks can be repaired", () => {
    const mesh = overlapping();
    mesh.mergeNodes();
    expect(kindsOf(mesh.verify())).toEqual(["flat", "duplicate"]);
    mesh.removeFlatElements();
    mesh.removeDuplicateElements();
    expect(mesh.verify()).toEqual([]);
    expect(mesh.toGrid().rock.cellVolumes.reduce((a, b) => a + b)).toBeCloseTo(800, 9);
  });
});

test.each([
  ["scattered", (u: number) => u, 0.07],
  ["on a lattice, at exactly the tolerance", (u: number) => Math.floor(6 * u), 1],
  ["coincident", (u: number) => Math.floor(2 * u), 0],
  ["over many scales", (u: number) => 2 ** (-200 * u), 1e-20],
  ["one step of round-off apart", (u: number) => 1 + Math.floor(3 * u) * Number.EPSILON, 0],
])("points that are %s merge as by brute force", (_, coordinate, tolerance) => {
  const random = new Random(3);
  const points = Array.from({ length: 1200 }, () =>
    [0, 1, 2].map(() => coordinate(random.uniform())),
  );
  const expected = points.map((_, node) => node);
  points.forEach(([x, y, z], a) => {
    for (let b = a + 1; expected[a] === a && b < points.length; b++) {
      const squared = (points[b][0] - x) ** 2 + (points[b][1] - y) ** 2 + (points[b][2] - z) ** 2;
      if (expected[b] === b && squared <= tolerance ** 2) expected[b] = a;
    }
  });
  const mesh = Mesh.from(points);
  expect(mesh.mergeNodes({ tolerance }).nodes).toBeGreaterThan(10);
  expect(points.map((_, node) => mesh.survivorOf(node))).toEqual(expected);
});

test("the default tolerance is 1000 steps of round-off in the diagonal", () => {
  const mergesAt = (gap: number) =>
    Mesh.from([
      [0, 0],
      [gap, 0],
      [3, 4],
    ]).mergeNodes().nodes;
  expect([4999, 5001].map((steps) => mergesAt(steps * Number.EPSILON))).toEqual([1, 0]);
});

test("attributes choose the survivor, and combine by their rules", () => {
  const mesh = Mesh.from([
    [0, 0],
    [0.1, 0],
    [0.2, 0],
    [5, 0],
  ]);
  const rules = ["keep", "mean", "min", "max", "sum"] as const;
  for (const merge of rules)
    mesh.nodeAttributes.add(merge, { merge, value: (_, i) => [2, 9, 4, 1][i] });
  mesh.nodeAttributes.add("way", { rank: "vector", merge: "mean", value: (_, i) => [i, 0, -i] });
  mesh.nodeAttributes.add("label", { type: "text", value: (_, i) => "abcd"[i] });
  const least = mesh.copy();
  least.mergeNodes({ tolerance: 0.3, keep: { least: "keep" } });
  expect([...least.selectNodes()]).toEqual([0, 3]);

  mesh.mergeNodes({ tolerance: 0.3, keep: { greatest: "keep" } });
  expect(() => mesh.vertex(0)).toThrow("merged into node 1");
  expect(mesh.vertex(1).attributes).toEqual({
    keep: 9,
    mean: 5,
    min: 2,
    max: 9,
    sum: 15,
    way: [1, 0, -1],
    label: "b",
  });
  expect(mesh.toData().nodes).toEqual(Float64Array.of(0.1, 0, 0, 5, 0, 0));
  expect(mesh.markedNodeCount).toBe(2);
  expect([...mesh.compress()]).toEqual([0, 0, 0, 1]);
  expect(mesh.nodeAttributes.get("label").values).toEqual(["b", "d"]);
});

test("bad options are refused", () => {
  const mesh = cube(1);
  expect(() => mesh.mergeNodes({ tolerance: -1 })).toThrow("a number from 0");
  expect(() => mesh.mergeNodes({ tolerence: 1 } as object)).toThrow('Did you mean "tolerance"');
  expect(() => mesh.mergeNodes({ keep: { least: "age" } })).toThrow('no node attribute "age"');
  expect(() => mesh.mergeNodes({ nodes: [8] })).toThrow("no node 8");
});
