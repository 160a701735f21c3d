import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type ConformingMesh, MixedDimensionalGrid } from "../../src/grids/index.js";
import { parseGmsh } from "../../src/io/index.js";
import { readGmsh } from "../../src/io/node/index.js";
import { InputError } from "../../src/support/index.js";

const fixture = (name: string) => readFileSync(new URL(`meshes/${name}.msh`, import.meta.url));
const parseText = (text: string) => parseGmsh(Buffer.from(text), "a.msh");
const [current, legacy] = ["square-41", "square-22"].map((name) => fixture(name).toString());
const SQUARES = ["41", "22"].flatMap((version) =>
  ["", "-bin", "-parametric", "-bin-parametric"].map((form) => `square-${version}${form}`),
);

/** The measure of the rock under -1, and of each fracture under its index. */
function measures(mesh: ConformingMesh): Record<number, number> {
  const totals: Record<number, number> = {};
  for (const grid of MixedDimensionalGrid.fromMesh(mesh).grids.slice(0, 2)) {
    grid.fractureIndex.forEach(
      (i, cell) => (totals[i] = (totals[i] ?? 0) + grid.cellVolumes[cell]),
    );
  }
  return Object.fromEntries(Object.entries(totals).map(([i, sum]) => [i, Number(sum.toFixed(9))]));
}

describe("files that Gmsh wrote", () => {
  test.each(SQUARES)("%s has the geometry that square.geo describes", (name) => {
    const mesh = parseGmsh(fixture(name), name);
    expect(mesh.dim).toBe(2);
    expect(measures(mesh)).toEqual({ [-1]: 2, 0: 1, 7: 0.5 });
    expect(mesh.cells.count).toBe(22 + 4);
    expect(mesh.nodes.filter((_, i) => i % 3 === 2).every((z) => z === 0)).toBe(true);
  });

  test.each([
    ["cube-tetrahedra-41-bin", 4],
    ["cube-hexahedra-22", 8],
  ])("%s has the geometry that cube.geo describes", (name, corners) => {
    const mesh = parseGmsh(fixture(name), name);
    expect([mesh.dim, mesh.cells.size(0)]).toEqual([3, corners]);
    expect(measures(mesh)).toEqual({ [-1]: 1, 2: 1 });
  });
});

describe("other valid forms", () => {
  test.each([
    ["CRLF", Buffer.from(current.replaceAll("\n", "\r\n"))],
    ["a byte-order mark", Buffer.from(`\ufeff${current}`)],
    ["UTF-16", Buffer.from(`\ufeff${current}`, "utf16le")],
    ["no last line end", Buffer.from(current.trimEnd())],
    ["other sections", Buffer.from(`$Comments\n$5\n$EndComments\n${current}$Mine\n1\n$EndMine\n`)],
  ])("%s", (_, bytes) => {
    expect(parseGmsh(bytes, "a.msh")).toEqual(parseText(current));
  });

  test("big-endian binary with sparse, unordered tags", () => {
    const numbers = (ints: number[], doubles: number[] = []) => {
      const bytes = Buffer.alloc(4 * ints.length + 8 * doubles.length);
      ints.forEach((value, i) => bytes.writeInt32BE(value, 4 * i));
      doubles.forEach((value, i) => bytes.writeDoubleBE(value, 4 * ints.length + 8 * i));
      return bytes;
    };
    const parts = [
      ...["$MeshFormat\n2.2 1 8\n", numbers([1]), "\n$EndMeshFormat\n$Nodes\n3\n"],
      ...[numbers([2e9], [0, 0, 0]), numbers([10], [4, 0, 0]), numbers([32], [0, 5, 0])],
      ...["\n$EndNodes\n$Elements\n1\n", numbers([2, 1, 0, 1, 10, 32, 2e9]), "\n$EndElements\n"],
    ];
    const mesh = parseGmsh(Buffer.concat(parts.map((part) => Buffer.from(part))), "a.msh");
    expect([...mesh.nodes]).toEqual([0, 0, 0, 4, 0, 0, 0, 5, 0]);
    expect([...mesh.cells.items]).toEqual([1, 2, 0]);
  });
});

describe("refusals", () => {
  test.each([
    ["Point(1) = {0, 0, 0};", /^a\.msh: This is not a Gmsh mesh/],
    ["", /not a Gmsh mesh/],
    [current.replace("4.1 0 8", "4 0 8"), /version 4 is not supported.*msh41/],
    ["$NOD\n0\n$ENDNOD\n", /version 1 is not supported/],
    [`${current}$PartitionedEntities\n`, /partitioned/],
    [legacy.replace("\n52 3 ", "\n52 10 "), /higher-order.*-order 1/],
    [legacy.replace("\n3 2 0 3\n", "\n3 2 0 3.5\n"), /z ranges from 3 to 3.5/],
    [legacy.replace("\n3 2 0 3\n", "\n3 2,5 0 3\n"), /line 17: Expected a number but found "2,5"/],
    [legacy.replace("\n3 2 0 3\n", "\n2 2 0 3\n"), /line 17: Node 2 is defined twice/],
    [legacy.replace("22 11 4 12", "22 11 4 99"), /undefined node 99/],
    [legacy.replace("$Elements\n55", "$Elements\n54"), /Expected \$EndElements/],
    [legacy.replace("$Nodes\n22", "$Nodes\n99999999999"), /Expected an integer/],
    [legacy.slice(0, legacy.indexOf("$Elements")), /no 2D or 3D elements/],
    [legacy.replace('"fractured zone"', '"FRACTURE_3"'), /FRACTURE_3 is a Physical Surface/],
    [legacy.replace('"lines of interest"', '"FRACTURE_3"'), /FRACTURE_7 and FRACTURE_3 overlap/],
    [legacy.replace('1 2 "FRACTURE_7"', '1 9 "FRACTURE_7"'), /FRACTURE_7 has no elements/],
  ])("%#: %2$s", (text, message) => {
    expect(() => parseText(text)).toThrow(InputError);
    expect(() => parseText(text)).toThrow(message);
  });

  test.each(["Fracture_7", "FRACTURE7", "FRACTURES", "FARCTURE_7", "FRATURE_7", "fault 1"])(
    "a group named %s is not silently ignored",
    (name) => {
      expect(() => parseText(current.replace("FRACTURE_7", name))).toThrow(`"${name}" would not`);
    },
  );

  test.each(["surface", "default", "AUXILIARY_LINE_1", "FRACTURE_BOUNDARY_LINE_1"])(
    "a group named %s is just no fracture",
    (name) => {
      expect(measures(parseText(current.replace("FRACTURE_7", name)))).toEqual({ [-1]: 2, 0: 1 });
    },
  );

  test.each(["square-41", "square-41-bin", "square-22", "square-22-bin"])(
    "%s cut short anywhere",
    (name) => {
      const bytes = fixture(name);
      for (let length = 12; length < bytes.length - 1; length += 7) {
        expect(() => parseGmsh(bytes.subarray(0, length), name)).toThrow(/cut short|no 2D or 3D/);
      }
    },
  );

  test("a changed byte gives a mesh or an InputError, never a crash", () => {
    const files = SQUARES.map(fixture);
    const change = fc.tuple(fc.constantFrom(...files), fc.nat(), fc.nat(255));
    fc.assert(
      fc.property(change, ([original, place, byte]) => {
        const bytes = Uint8Array.from(original);
        bytes[place % bytes.length] = byte;
        try {
          const { cells, nodes } = parseGmsh(bytes, "a.msh");
          return cells.items.every((node) => node >= 0 && 3 * node < nodes.length);
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 600 },
    );
  });

  test("a missing file", async () => {
    await expect(readGmsh("no/such.msh")).rejects.toThrow(
      /Cannot read no\/such.msh: .*no such file/,
    );
  });
});

test("coordinates are read to the last bit, and node tags may be far apart", () => {
  const decimal = fc
    .tuple(fc.bigInt({ min: -(10n ** 18n), max: 10n ** 18n }), fc.integer({ min: 0, max: 25 }))
    .map(([digits, places]) => (Number(digits) / 10 ** places).toFixed(places));
  const texts = fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
  fc.assert(
    fc.property(fc.array(texts, { minLength: 12, maxLength: 12 }), (numbers) => {
      const tags = "7 2000000000 1 90000";
      const text = `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 1 2000000000\n3 1 0 4\n${tags}\n${numbers.join(" ")}\n$EndNodes\n$Elements\n1 1 1 1\n3 1 4 1\n1 1 7 90000 2000000000\n$EndElements\n`;
      const { nodes, cells } = parseGmsh(Buffer.from(text), "a.msh");
      expect([...nodes]).toEqual(numbers.map(Number));
      expect([...cells.items]).toEqual([2, 0, 3, 1]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
