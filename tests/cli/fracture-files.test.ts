import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseJson } from "../../src/cli/json-document.js";
import { dbf, feature, geoJson, shp, zipped } from "../io/maps/samples.js";
import { fissura, refusal, succeed, writeCase } from "./harness.js";

const TABLE = { "f.csv": "x0;y0;x1;y1;width;k;aperture\n0;25;100;25;10;3;2\n0;75;100;75;;5;2\n" };
const FROM_COLUMNS = {
  fractures: { file: "f.csv", unit: "cm" },
  fracture: {
    aperture: { column: "width", unit: "mm", default: 0.02 },
    permeability: { column: "k", unit: "m^2" },
  },
};

test("parameters come from columns: fractures along the flow add their transmissivities", async () => {
  const { summary } = await succeed("run", FROM_COLUMNS, TABLE);
  expect(summary.boundaryFlux?.west).toBeCloseTo(1 + 0.01 * 3 + 0.02 * 5, 9);
});

test.each([
  [{ aperture: { column: "width" } }, /names no unit, and 10 is unlikely/],
  [
    { aperture: { column: "width", unit: "mm" } },
    /line \d+: fracture.aperture: .*line 3 of f.csv.* is empty/,
  ],
  [{ aperture: { column: "k", unit: "mD" } }, /not a known unit of length/],
  [{ aperture: { colum: "k" } }, /Did you mean "column"/],
  [{}, /missing. The column "aperture" lacks a unit/],
])("%j is refused", async (fracture, message) => {
  expect(await refusal({ ...FROM_COLUMNS, fracture }, TABLE)).toMatch(message);
});

test("a run gives the notices of reading, and needs no domain", async () => {
  const lines = [
    [
      [0, 100],
      [4, 104],
    ],
    [
      [0, 103],
      [4, 101],
    ],
  ];
  const map = geoJson([feature("MultiLineString", lines)], null);
  const mesh = { type: "simplex", cellSize: 2 };
  const { stderr } = await succeed(
    "run",
    { fractures: "f.json", domain: undefined, mesh },
    { "f.json": map },
  );
  expect(stderr).toMatch(/notice: .*f.json: No coordinate system/);
});

const ENDS = [
  [0, 0],
  [3, 4],
];

test.each([
  ["f.json", geoJson([feature("LineString", ENDS, { aperture_mm: 0.5 })]), []],
  ["f.zip", zipped({ shp: shp([[ENDS]]) }), ["--aperture", "5e-4"]],
  ["f.txt", "0 0 1.5 2 3 4\n1 3 1 3.5", ["--aperture", "5e-4"]],
  [
    "f.jsonc",
    '{"fractures": {"file": "g.zip"}, /* mm */ "fracture": {"aperture": {"column": "width", "unit": "mm"},},}',
    [],
  ],
])("fissura graph reads %s", async (name, content, flags) => {
  const { out } = writeCase(
    {},
    { "g.zip": Buffer.from(zipped({ shp: shp([[ENDS]]), dbf: dbf([" NE      0.50"]) })) },
  );
  const path = join(dirname(out), name);
  writeFileSync(path, content);
  const ends = [
    "--inflow",
    "left",
    "--outflow",
    "right",
    "--pressure-drop",
    "1",
    "--viscosity",
    "1",
  ];
  const { status, stderr } = await fissura(["graph", path, ...ends, ...flags, "--out", out]);
  expect(status, stderr).toBe(0);
  const { flowRate } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")) as {
    flowRate: number;
  };
  expect(flowRate / (5e-4 ** 3 / 12 / 5)).toBeCloseTo(1, 9);
});

test("a case in a code page may have comments and signs of units, but no names beyond ASCII", () => {
  const parse = (text: string) => parseJson(Buffer.from(text, "latin1"), "c.json").value;
  expect(parse('// \xd1\xc2\n{"a": "20 \xb0C", "b": "5 \xb5m"}')).toEqual({
    a: "20 °C",
    b: "5 µm",
  });
  for (const text of ['{"\xd1\xc2": 1}', '{"a": "\xb1\xb1.csv"}', '{"a": "\x95\\"}']) {
    expect(() => parse(text)).toThrow(/line 1: The file is not in UTF-8/);
  }
});
