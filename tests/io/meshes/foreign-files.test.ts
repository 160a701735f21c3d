import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/support/index.js";
import { cornersOf, decode } from "./specimen.js";

function expectRefusal(content: string | Uint8Array, name: string, message: RegExp): void {
  expect(() => decode(content, name)).toThrow(InputError);
  expect(() => decode(content, name)).toThrow(message);
}

describe("AVS", () => {
  const AVS = `# made by hand
 0004 01 4 0 0
0040 0. 0.0D+00 0
0010 1.5d0 0 0
0030 0 +.25E+001 0
0020 0 0 0.1-100
7 3 TET 40 10 20 30
00002 1 3
imt1, no units
v, real
20 4.0E+00 7 8
  NaN
40 1.0E+00 1 2 3
10 2.0E+00 4 5 6
30 3.0E+00 0 0 -Infinity
`;

  test("takes Fortran's numbers, any ids and wrapped rows, also as Windows saves them", () => {
    const windows = Buffer.from(`\ufeff${AVS.replaceAll("\n", "\r\n")}`, "utf16le");
    const mesh = decode(AVS, "a.inp");
    expect(decode(windows, "A.INP")).toEqual(mesh);
    expect([...mesh.nodes]).toEqual([0, 0, 0, 1.5, 0, 0, 0, 2.5, 0, 0, 0, 1e-101]);
    expect([cornersOf(mesh), [...mesh.materials]]).toEqual([[[0, 1, 2, 3]], [3]]);
    expect(mesh.nodeAttributes.map(({ type, values }) => [type, ...values])).toEqual([
      ["integer", 1, 2, 3, 4],
      ["real", 1, 2, 3, 4, 5, 6, 0, 0, -Infinity, 7, 8, NaN],
    ]);
  });

  test("tells of units, model values and attributes without values", () => {
    const notices: string[] = [];
    const mesh = decode(
      "1 0 2 0 1\n1 0 0 0\n2 1 1\nlabel, no units\np, real\n1 5\n1 1\nt, s\n1 0",
      "a.inp",
      notices,
    );
    decode(AVS.replace("v, real", "v, m/s"), "a.inp", notices);
    expect(mesh.nodeAttributes).toMatchObject([{ name: "p", values: Float64Array.of(5) }]);
    expect(notices.join()).toMatch(/"label" is listed without.*model as a whole.*unit "m\/s"/);
  });

  test.each([
    ["", /is empty/],
    ["*Heading\n", /Abaqus/],
    ["99999999999 0 0 0 0\n", /too short for 99,999,999,999 nodes/],
    [AVS.replace("1.5d0", "1,5"), /line 4: .*"1,5".*decimal points/],
    [AVS.replace("1.5d0", "0x10"), /found "0x10"/],
    [AVS.replace("1.5d0", "*****"), /Expected a coordinate/],
    [AVS.replace("1.5d0", "NaN"), /A coordinate is NaN/],
    [AVS.replace("1.5d0 0", "1.5d0"), /an id and three coordinates/],
    [AVS.replace("0030", "0010"), /line 5: Node 10 is defined twice/],
    [AVS.replace("TET", "tet2"), /"tet2" cannot be read/],
    [AVS.replace("TET 40", "TET 41"), /line 7: There is no node 41/],
    [AVS.replace("\n10 2", "\n40 2"), /already has values/],
    [AVS.replace("01 4", "01 0"), /Expected the end of the file/],
    [AVS.slice(0, -12), /the file ends/],
  ])("refuses %#: %2$s", (text, message) => expectRefusal(text, "a.inp", message));
});

describe("Gmsh", () => {
  const fixture = (name: string) => readFileSync(new URL(`${name}.msh`, import.meta.url));

  test.each(["22-bin", "22-parametric", "41", "41-bin-parametric"])(
    "square-%s has each element once, and fractures win",
    (name) => {
      const notices: string[] = [];
      const [mesh, legacy] = [name, "22"].map((v) =>
        decode(fixture(`square-${v}`), "a.msh", notices),
      );
      // Version 2.2 turns the elements of a group with a negative sign.
      const [found, expected] = [mesh, legacy].map((m) =>
        cornersOf(m).map((nodes) => nodes.sort()),
      );
      expect([found, mesh.materials]).toEqual([expected, legacy.materials]);
      expect(new Set(cornersOf(mesh).map(String)).size).toBe(mesh.elements.count);
      expect(notices.join()).toMatch(/"lines of interest" loses/);
      expect(notices.join()).not.toMatch(/FRACTURE/);
    },
  );

  const LINES = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n5 0 0 0\n9 1 0 0\n7 2 0 0\n$EndNodes
$Elements\n2\n30 1 0 9 7\n20 1 0 5 9\n$EndElements\n`;
  const data = (section: string, count: number, rows: string) =>
    `$${section}\n1\n"p"\n1\n0.5\n4\n0\n1\n${count}\n0\n${rows}\n$End${section}\n`;

  test("an element in two groups stays in the one that sounds like a fracture", () => {
    const names = '$PhysicalNames\n2\n1 1 "all"\n1 2 "fault"\n$EndPhysicalNames\n';
    const text = LINES.replace("30 1 0 9 7\n20 1 0 5 9", "1 1 2 1 1 5 9\n2 1 2 2 1 5 9");
    expect([...decode(`${text}${names}`, "a.msh", []).materials]).toEqual([2]);
  });

  test("names may be in a Windows code page", () => {
    const text = `${LINES}$PhysicalNames\n1\n1 1 "grès"\n$EndPhysicalNames\n`;
    expect(decode(Buffer.from(text, "latin1"), "a.msh").materialNames[0].name).toBe("grès");
  });

  test("data follow their tags, and gaps, repeats and other sections are reported", () => {
    const notices: string[] = [];
    const sections = [
      data("NodeData", 3, "7 1\n5 2\n6 3"),
      data("ElementData", 2, "30 3\n20 2"),
      data("ElementData", 2, "20 4\n30 6"),
    ];
    const mesh = decode(
      `${LINES}${sections.join("")}$Periodic\n0\n$EndPeriodic\n`,
      "a.msh",
      notices,
    );
    expect(cornersOf(mesh).flat()).toEqual([0, 1, 1, 2]);
    expect(
      [...mesh.nodeAttributes, ...mesh.elementAttributes].map(({ name, values }) => [
        name,
        ...values,
      ]),
    ).toEqual([
      ["p", 2, NaN, 1],
      ["p", 2, 3],
      ["p_2", 4, 6],
    ]);
    expect(notices.join()).toMatch(/\$Periodic.*no value on 1 node.*file lacks.*becomes "p_2"/);
  });

  test.each([
    [LINES.replace("30 1 0 9 7", "30 8 0 9 7 5"), /higher-order/],
    [LINES + data("NodeData", 1e9, "7 1"), /cut short/],
    [
      LINES.replace("30 1", "20 1") + data("ElementData", 1, "20 1"),
      /Two elements have the tag 20/,
    ],
  ])("refuses %#: %2$s", (text, message) => expectRefusal(text, "a.msh", message));
});

describe("VTU", () => {
  const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [i & 1, (i >> 1) & 1, i >> 2]);
  const ascii = (type: string, name: string, values: string) =>
    `<DataArray type="${type}" Name="${name}" format="ascii">${values}</DataArray>`;
  const piece = (
    points = ascii("Float32", "", CORNERS.join(" ")),
  ) => `<Piece NumberOfPoints="8" NumberOfCells="2">
<Points>${points}</Points><Cells>${ascii("Int64", "connectivity", "0 1 2 3 4 5 6 7 0 1 2 3")}
${ascii("Int64", "offsets", "8 12")}${ascii("UInt8", "types", "11 8")}</Cells>
<CellData>${ascii("Int32", "MaterialIDs", "4 5")}${ascii("String", "rock", "97 98 0 0")}</CellData></Piece>`;
  const file = (pieces: string, keys = "", tail = "") =>
    `<VTKFile type="UnstructuredGrid" ${keys}><UnstructuredGrid>${pieces}</UnstructuredGrid>${tail}</VTKFile>`;
  const VTU = file(piece());

  test("voxels and pixels become hexahedra and quadrilaterals, and pieces are joined", () => {
    const notices: string[] = [];
    const mesh = decode(file(piece() + piece()), "a.vtu", notices);
    expect(cornersOf(mesh).slice(1, 3)).toEqual([
      [0, 1, 3, 2],
      [8, 9, 11, 10, 12, 13, 15, 14],
    ]);
    expect([...mesh.materials]).toEqual([4, 5, 4, 5]);
    expect(mesh.elementAttributes).toMatchObject([{ name: "rock", values: ["ab", "", "ab", ""] }]);
    expect(notices).toEqual([expect.stringContaining("2 pieces")]);
  });

  function binaryFile(
    order: string,
    width: number,
    zlib: boolean,
    place: string,
    spoil = false,
  ): Buffer {
    const inOrder = (numbers: Float64Array | Uint32Array | BigUint64Array) => {
      const bytes = Buffer.from(numbers.buffer);
      if (order === "LittleEndian") return bytes;
      return numbers.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
    };
    const plain = inOrder(Float64Array.from(CORNERS));
    const blocks = zlib
      ? [0, 80, 160].map((at) => deflateSync(plain.subarray(at, at + 80), { level: 0 }))
      : [plain];
    if (spoil) blocks[0][20] ^= 1;
    const sizes = [...(zlib ? [3, 80, 32] : []), ...blocks.map(({ length }) => length)];
    const head = inOrder(
      width === 32 ? Uint32Array.from(sizes) : BigUint64Array.from(sizes, BigInt),
    );
    const data = [head, Buffer.concat(blocks)]
      .map((part) => part.toString(place === "raw" ? "latin1" : "base64"))
      .join("");
    const keys = `byte_order="${order}" header_type="UInt${width}" ${zlib ? 'compressor="vtkZLibDataCompressor"' : ""}`;
    const text =
      place === "inline"
        ? file(piece(`<DataArray type="Float64" format="binary">\n${data}\n</DataArray>`), keys)
        : file(
            piece('<DataArray type="Float64" format="appended" offset="0"/>'),
            keys,
            `<AppendedData encoding="${place}">\n _${data}\n</AppendedData>`,
          );
    return Buffer.from(text, "latin1");
  }

  test.each(["inline", "base64", "raw"])(
    "%s data in each byte order and header width, with and without zlib",
    (place) => {
      for (const order of ["LittleEndian", "BigEndian"]) {
        for (const [width, zlib] of [
          [32, false],
          [32, true],
          [64, false],
          [64, true],
        ] as const) {
          expect([...decode(binaryFile(order, width, zlib, place), "a.vtu").nodes]).toEqual(
            CORNERS,
          );
        }
      }
    },
  );

  test.each([
    ["# vtk DataFile Version 3.0", /legacy/],
    ['<VTKFile type="PolyData"/>', /"PolyData", not an unstructured grid/],
    [file(piece(), 'compressor="vtkLZ4DataCompressor"'), /LZ4.*ZLib/],
    [VTU.replace("11 8", "42 8"), /Cell 0 is a polyhedron/],
    [VTU.replace("11 8", "23 8"), /higher order/],
    [VTU.replace("11 8", "7 8"), /polygon of 8 nodes/],
    [VTU.replace("6 7 0", "6 8 0"), /undefined point 8/],
    [VTU.replace('Points="8"', 'Points="8000000000000"'), /has 24 values instead of/],
    [VTU.slice(0, -30), /XML cannot be read/],
    ["<a>".repeat(50000), /XML cannot be read/],
    [binaryFile("LittleEndian", 32, true, "raw", true), /cannot be unpacked/],
  ])("refuses %#: %2$s", (content, message) => expectRefusal(content, "a.vtu", message));
});
