import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseWithCompanions } from "../../../src/io/fracture-file.js";
import { readFractures } from "../../../src/io/node/index.js";
import { fuzz } from "../../fuzz.js";
import { scratchFolder } from "../scratch.js";
import { dbf, FAULT, LAYER, read, shp, WGS84, wkt, zipped } from "./samples.js";

const SPLAY = [
  [0, 0],
  [1, 1],
  [2, 0],
];
const RECORDS = {
  shp: shp([[FAULT, SPLAY], [], [FAULT], [SPLAY]]),
  dbf: dbf([" NE      0.50", " none       1", "*gone       2", " 007   ******"]),
};

test("parts, empty and deleted records, and missing values", () => {
  const { points, columns, notices } = read(zipped({ ...RECORDS, "__MACOSX/._faults.shp": "" }));
  expect(points).toEqual([FAULT.flat(), SPLAY.flat(), SPLAY.flat()]);
  expect(columns).toEqual([{ SET: "NE", WIDTH: 0.5 }, { SET: "NE", WIDTH: 0.5 }, { SET: "007" }]);
  expect(notices).toEqual(["map: Left out 1 trace without points, first record 2."]);
});

test("the files beside a .shp file are found, in capitals too", async () => {
  const folder = scratchFolder();
  for (const [ending, content] of Object.entries(LAYER)) {
    writeFileSync(join(folder, `a.${ending.toUpperCase()}`), content);
  }
  const [{ points, columns }] = await readFractures(join(folder, "a.SHP"));
  expect([points, columns.WIDTH]).toEqual([FAULT, 0.5]);
  await expect(readFractures(join(folder, "a.DBF"))).rejects.toThrow(/Give the .shp file/);
});

test("the unit is that of the map, not of its globe or its heights", () => {
  const prj = `${wkt('"Foot",0.3048')},VERTCS["NAVD",UNIT["Meter",1.0]]`;
  const { points, notices } = read(zipped({ prj }));
  expect(points[0][1]).toBe(6700000 * 0.3048);
  expect(notices[0]).toMatch(/0.3048 m/);
});

test("text is in the encoding of the option, the .cpg file or the header, or else a stated guess", () => {
  const row = " \xd1\xc2      0.50";
  const setOf = ({ columns, notices }: ReturnType<typeof read>) => [columns[0].SET, notices.length];
  expect(setOf(read(zipped({ dbf: dbf([row]), cpg: "ANSI 1251\r\n" })))).toEqual(["СВ", 0]);
  expect(setOf(read(zipped({ dbf: dbf([row], 0xc9) })))).toEqual(["СВ", 0]);
  expect(setOf(read(zipped({ dbf: dbf([row]), cpg: "1252" }), { encoding: "cp1251" }))).toEqual([
    "СВ",
    0,
  ]);
  expect(setOf(read(zipped({ dbf: dbf([row], 0x57) })))).toEqual(["ÑÂ", 1]);
  const cut = dbf([" a\xd0\xa1\xd0\x92\xd0  0.50"]);
  expect(setOf(read(zipped({ dbf: cut, cpg: "UTF-8" })))).toEqual(["aСВ", 0]);
});

test("one of several layers is chosen by name", () => {
  const both = zipped({ "joints.shp": shp([[SPLAY]]) });
  expect(() => read(both)).toThrow(/"layer", as one of: "site\/faults", "joints"/);
  expect(() => read(both, { layer: "joint" })).toThrow(/Did you mean "joints"/);
  expect(read(both, { layer: "faults" }).points).toEqual([FAULT.flat()]);
});

/** The archive with a number changed in the directory's entry for the .shp file. */
function withEntry(offset: number, value: number): Buffer {
  const zip = Buffer.from(zipped());
  zip.writeUInt32LE(value, zip.indexOf("PK\x01\x02") + offset);
  return zip;
}

test.each([
  [zipped({ prj: WGS84 }), /are longitude and latitude/],
  [zipped({ prj: wkt(undefined, "Mercator_Auxiliary_Sphere") }), /stretches lengths/],
  [zipped({ prj: "Projection UTM\nUnits FEET" }), /is not known. Give the option "unit"/],
  [shp([[SPLAY]]), /could be longitude and latitude/],
  [zipped({ dbf: RECORDS.dbf }), /4 rows for 1 shape/],
  [LAYER.shp.subarray(0, 150), /cut short/],
  [Buffer.from(LAYER.shp).fill(5, 32, 33), /holds polygons, not lines/],
  [zipped({ shp: undefined }), /holds no shapefile/],
  [withEntry(16, 0), /zip file is damaged/],
  [withEntry(24, 50), /zip file is damaged/],
  [withEntry(24, 2e9), /faults.shp in map: This is larger than 100 MB/],
])("file %# is refused", (bytes, message) => {
  expect(() => read(bytes)).toThrow(message);
});

test.each(["shp", "shx", "dbf", "prj", "cpg"] as const)(
  "a damaged .%s file gives fractures or an InputError",
  (ending) => {
    const shx = Buffer.alloc(132);
    for (let i = 0, at = 50; i < 4; i++, at += 4 + RECORDS.shp.readInt32BE(2 * at + 4)) {
      shx.writeInt32BE(at, 100 + 8 * i);
    }
    const files = { ...RECORDS, shx, prj: Buffer.from(wkt()), cpg: Buffer.from("UTF-8") };
    return fuzz(
      [files[ending]],
      (bytes) => {
        const changed = { ...files, [ending]: bytes };
        parseWithCompanions(changed.shp, new Map(Object.entries(changed)), "map", {
          onNotice() {},
        });
      },
      200,
    );
  },
);

test("a damaged zip file gives the same line or an InputError", () =>
  fuzz([zipped()], (bytes) => expect(read(bytes).points).toEqual([FAULT.flat()])));
