import { describe, expect, test } from "vitest";
import { IndexLists } from "../../../src/grids/index.js";
import type { MeshData } from "../../../src/meshes/index.js";
import { InputError, Random } from "../../../src/support/index.js";
import { decode, encode, SHAPES, VARIANTS } from "./specimen.js";

const BARE = { materialNames: [], nodeAttributes: [], elementAttributes: [] };
const NO_ELEMENTS = {
  elementTypes: new Uint8Array(),
  elements: IndexLists.from([]),
  materials: new Int32Array(),
};
const HARD_NUMBERS = [-0, 5e-324, Number.MAX_VALUE, NaN, Infinity, -Infinity, 0.1 + 0.2, 1e21];
const HARD_NAMES = ['a "b", <c> & $EndFissura', "line\nbreak", " é ", "material", "a_b", "a b"];

const AWKWARD: MeshData = {
  ...SHAPES,
  nodes: SHAPES.nodes.map((x, i) => (i === 0 ? -0 : 6700000 + x / 3)),
  materials: Int32Array.of(0, -7, 2147483647, 3, 1, 7, 0, -2147483648),
  materialNames: [
    { dim: 2, material: -7, name: "FRACTURE_3" },
    { dim: 3, material: 0, name: HARD_NAMES[0] },
    { dim: 3, material: 44, name: "unused" },
  ],
  nodeAttributes: [
    {
      name: "odd",
      type: "real",
      components: 1,
      merge: "max",
      values: Float64Array.from(HARD_NUMBERS),
    },
    { name: "whole", type: "real", components: 2, values: new Float64Array(16).fill(4) },
    { name: "label", type: "text", components: 1, values: [...HARD_NAMES, "", " é "] },
  ],
  elementAttributes: HARD_NAMES.map((name, i) => ({
    name,
    type: "integer",
    components: 1,
    values: new Int32Array(8).fill(-i),
  })),
};

const MESHES: Record<string, MeshData> = {
  "all types": SHAPES,
  "awkward names, materials and numbers": AWKWARD,
  "no materials": { ...SHAPES, ...BARE, materials: new Int32Array(8) },
  "only nodes": { ...SHAPES, ...NO_ELEMENTS, materialNames: [], elementAttributes: [] },
  nothing: { ...BARE, ...NO_ELEMENTS, nodes: new Float64Array() },
  "an element three times": {
    ...SHAPES,
    ...BARE,
    elementTypes: Uint8Array.of(1, 1, 1),
    elements: IndexLists.ofWidth(2, Int32Array.of(0, 1, 0, 1, 0, 1)),
    materials: Int32Array.of(1, 1, 2),
  },
};

describe.each(VARIANTS)("%s", (name, choices) => {
  test.each(Object.keys(MESHES))("gives back %s", (key) => {
    expect(decode(encode(MESHES[key], name, choices), name)).toEqual(MESHES[key]);
  });

  test("gives back more rows than are written at once", () => {
    const nodes = Float64Array.from(
      { length: 3 * (name.includes("compressed") ? 50000 : 4200) },
      (_, i) => Math.cos(i),
    );
    const read = decode(encode({ ...BARE, ...NO_ELEMENTS, nodes }, name, choices), name);
    expect(Buffer.from(read.nodes.buffer).equals(Buffer.from(nodes.buffer))).toBe(true);
  });

  test("when damaged gives a consistent mesh or an InputError", () => {
    const [original, random] = [encode(AWKWARD, name, choices), new Random(7, 0)];
    const below = (limit: number) => Math.floor(limit * random.uniform());
    for (let trial = 0; trial < 100; trial++) {
      const bytes = original.slice(0, trial % 5 === 0 ? below(original.length) : undefined);
      bytes[below(bytes.length)] = trial % 2 ? below(256) : 48 + below(10);
      try {
        const mesh = decode(bytes, name, []);
        const isSound =
          mesh.elements.items.every((node) => node >= 0 && 3 * node < mesh.nodes.length) &&
          mesh.nodeAttributes.every(
            (a) => 3 * a.values.length === a.components * mesh.nodes.length,
          ) &&
          mesh.elementAttributes.every(
            (a) => a.values.length === a.components * mesh.elements.count,
          );
        expect(isSound).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
});

test("materials that Gmsh cannot have are renumbered with a notice", () => {
  const notices: string[] = [];
  encode({ ...SHAPES, materials: SHAPES.materials.with(0, 0) }, "a.msh", {}, notices);
  expect(notices).toEqual([expect.stringMatching(/3D material 0 as 4/)]);
});

test("notes of a later version, or damaged ones, are refused", () => {
  const text = new TextDecoder().decode(encode(SHAPES, "a.inp"));
  expect(() => decode(text.replace('"version":1', '"version":2'), "a.inp")).toThrow(
    /Update Fissura/,
  );
  expect(() => decode(text.replace('"dim":2', '"dim":7'), "a.inp")).toThrow(/note .* is damaged/);
});

test.each<[string, object, RegExp]>([
  ["a.vtk", {}, /ends in \.inp/],
  ["a.pvd", {}, /one of the \.vtu files/],
  ["a.inp", { encoding: "binary" }, /no encoding "binary"/],
  ["a.vtu", { mshVersion: "2.2" }, /no effect/],
  ["a.msh", { mshVersion: 4 }, /"2.2" or "4.1"/],
])("%s with %j is refused", (name, choices, message) => {
  expect(() => encode(SHAPES, name, choices)).toThrow(message);
});
