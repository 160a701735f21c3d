import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatMesh, InputError, Mesh, parseMesh, Random, readMeshAttributes } from "fissura";
import { expect, test } from "vitest";
import { parseAttributeTable } from "../../../src/io/meshes/attribute-table.js";
import { scratchFolder } from "../scratch.js";
import { SHAPES } from "./specimen.js";

const TABLE = "id,k,zone,v:0,v:1,rock\n3,3e-15,7,5,6,shale\n1,1e-15,8,1,2,sand\n2,,9,3,4.5,clay\n";
const threeNodes = () =>
  Mesh.from([
    [0, 0],
    [1, 0],
    [0, 1],
  ]);

function saved(name: string, content: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test.each([
  TABLE,
  `Samples\n\n${TABLE.replaceAll(",", ";").replace("4.5", "4,5")}`,
  `# ${TABLE}`,
  TABLE.replace("\n", "\n-,m2,-,m/s,m/s,-\n"),
])("a table gives typed attributes in the order of its ids (%#)", async (text) => {
  const mesh = threeNodes();
  mesh.nodeAttributes.add("k", { merge: "max" });
  await readMeshAttributes(saved("a.csv", text), mesh, { of: "node" });
  expect(mesh.toData().nodeAttributes).toEqual([
    {
      name: "k",
      type: "real",
      components: 1,
      merge: "max",
      values: Float64Array.of(1e-15, NaN, 3e-15),
    },
    { name: "zone", type: "integer", components: 1, values: Int32Array.of(8, 9, 7) },
    { name: "v", type: "real", components: 2, values: Float64Array.of(1, 2, 3, 4.5, 5, 6) },
    { name: "rock", type: "text", components: 1, values: ["sand", "clay", "shale"] },
  ]);
});

test.each([
  ["1 2 3\n4 5 6\n7 8 9\n", [4, 5, 6]],
  ["nan\n0.5\n2\n", 0.5],
])("a table without a header is one attribute (%#)", async (text, second) => {
  const mesh = threeNodes();
  await readMeshAttributes(saved("a.txt", text), mesh, { of: "node", names: ["v"] });
  expect(mesh.nodeAttributes.valueAt("v", 1)).toEqual(second);
});

test.each([
  ["1\n2\n3\n", /no row of names/],
  ["k\n1\n2\n", /2 rows of values, but the mesh has 3 nodes/],
  ["k\n1\n2O\n3\n", /line 3: "2O" is not a number/],
  ["k\n1,1\n2,2\n3,3.5\n", /line 2: This row has 2 values/],
  ["k,k\n1,1\n2,2\n3,3.5\n", /"k" is repeated/],
  [TABLE.replace("\n2,", "\n3,"), /line 4: The id "3" is repeated/],
])("table %# is refused: %2$s", async (text, message) => {
  await expect(
    readMeshAttributes(saved("a.csv", text), threeNodes(), { of: "node" }),
  ).rejects.toThrow(message);
});

test("a damaged table gives attributes or an InputError", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const bytes = new TextEncoder().encode(TABLE);
    bytes[Math.floor(bytes.length * random.uniform())] = 128 * random.uniform();
    try {
      const found = parseAttributeTable(bytes, "a.csv", { kind: "node", count: 3 });
      expect(found.every(({ values, components }) => values.length === 3 * components)).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
});

test("another mesh file gives its attributes, with a notice if it lies elsewhere", async () => {
  const path = saved("a.vtu", formatMesh(new Mesh(SHAPES), "a.vtu"));
  const mesh = new Mesh({ ...SHAPES, elementAttributes: [] });
  const notices: string[] = [];
  const options = {
    of: "element",
    names: ["stress"],
    onNotice: (text: string) => notices.push(text),
  } as const;
  expect(await readMeshAttributes(path, mesh, options)).toEqual(["stress"]);
  expect([mesh.toData().elementAttributes, notices]).toEqual([[SHAPES.elementAttributes[1]], []]);
  mesh.moveNodes(([x, y, z]) => [x + 1, y, z]);
  await readMeshAttributes(path, mesh, options);
  expect(notices).toEqual([expect.stringMatching(/a\.vtu: Its element 0 lies elsewhere/)]);
  await expect(readMeshAttributes(path, mesh, { ...options, names: ["stres"] })).rejects.toThrow(
    /"stress"\?/,
  );
  await expect(readMeshAttributes(path, threeNodes(), { of: "node" })).rejects.toThrow(
    /8 nodes, but/,
  );
});

test("another order of nodes is noticed at map coordinates too", async () => {
  const mesh = Mesh.brick({ min: [5e5, 6.7e6], max: [5e5 + 2, 6.7e6 + 2], nodes: [2, 2] });
  mesh.nodeAttributes.fillWithIds("number");
  const path = saved("a.vtu", formatMesh(mesh, "a.vtu"));
  mesh.moveNodes(([x, y]) => [1e6 + 2 - x, y]);
  const notices: string[] = [];
  await readMeshAttributes(path, mesh, { of: "node", onNotice: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringMatching(/node 0 lies elsewhere/)]);
});

test("unknown options are refused", () => {
  expect(() => parseMesh("0 0 0 0 0", "a.inp", { notice: 1 } as object)).toThrow(/Unknown key/);
  expect(() => formatMesh(threeNodes(), "a.msh", { binary: true } as object)).toThrow(
    /Unknown key/,
  );
});
