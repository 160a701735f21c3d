import { describe, expect, test } from "vitest";
import { parseFractureFile, type FractureFileOptions } from "../../src/io/index.js";
import { fuzz } from "../fuzz.js";
import { read } from "./maps/samples.js";

describe("a polyline per row", () => {
  const ROWS = [
    [0.5, 0, 1, 1],
    [3, 3, 4, 5, 6, 5, 7, 9, 8, 8, 9, 12],
    [7, 0, 8, 1, 9, 0],
  ];
  const padded = (filler: string) =>
    ROWS.map((row) => [...row, ...Array<string>(12 - row.length).fill(filler)].join("\t"));
  const TEXTS = [
    ROWS.map((row) => row.join("\t")).join("\r\n"),
    padded("").join("\r"),
    padded("NaN").join("\n"),
    `Traces\n${ROWS.map((row) => row.join(" ").replace(".", ",")).join("\n")}`,
    ROWS.join("\n"),
  ];

  test.each(TEXTS)("%j", (text) => {
    expect(read(text)).toMatchObject({ points: ROWS, notices: [] });
  });

  test.each([
    ["one length", [ROWS[2], ROWS[2]]],
    ["the lengths of a box and a polygon", [[0, 0, 0.5, 9, 9, 9], ROWS[1]]],
    [
      "what could be split decimal commas",
      [
        [0, 5, 1, 5, 2, 3],
        [4, 5, 6, 7],
      ],
    ],
    ["what could be ids", ROWS.map(([, ...row], i) => [i + 1, ...row.map((v) => v + 0.5)])],
  ])("rows with %s need the layout", (_, rows) => {
    expect(() => read(rows.join("\n"))).toThrow(/"layout": "polylines"/);
    expect(read(rows.join("\n"), { layout: "polylines" }).points).toEqual(rows);
  });

  test("a slip is reported, among polylines and among polygons", () => {
    expect(() => read(`${TEXTS[0]}\n1\t2\t3\t4\t5`)).toThrow(/line 4: .* not pairs/);
    const square = "0.5,0,0,0.5,1,0,0.5,1,1,0.5,0,1\n";
    expect(() => read(square.repeat(4) + square.slice(6))).toThrow(/line 5: .*10 values/);
    expect(() => read(padded("0").join("\n"), { layout: "polylines" })).toThrow(
      /padded with zeros/,
    );
  });

  test("damaged rows give fractures or an InputError", () => fuzz(TEXTS, (bytes) => read(bytes)));
});

describe("encodings", () => {
  const table = (label: string, separator = ",") =>
    Buffer.from(`set,x0,y0,x1,y1\n${label},0,0,1,1`.replaceAll(",", separator), "latin1");

  test.each([
    ["cp1251", "\xd1\xc2", "СВ"],
    ["GBK", "\xb1\xb1\xb6\xab", "北东"],
    ["cp949", "\xba\xcf\xb5\xbf", "북동"],
    ["cp1252", "\x8aa", "Ša"],
  ])("a label in %s is a stated guess until the option is given", (encoding, bytes, set) => {
    expect(read(table(bytes)).notices.join()).toMatch(/may be garbled.*"encoding"/);
    expect(read(table(bytes), { encoding })).toMatchObject({ columns: [{ set }], notices: [] });
  });

  test("a byte of a character is not taken for a separator", () => {
    expect(() => read(table("\x81|", "|"))).toThrow(/line 2: .*depends on its encoding/);
    expect(read(table("\x81|", "|"), { encoding: "gbk" }).columns).toEqual([{ set: "亅" }]);
  });

  test("a title that is not kept needs no notice", () => {
    expect(read(Buffer.from("# \xd1\xc2\n0,0,1,1", "latin1")).notices).toEqual([]);
  });
});

describe("lengths", () => {
  test("are converted, with ellipses and the domain", () => {
    expect(read("x0 [km],y0 [km],x1 [km],y1 [km]\n0,0,1,2", { unit: "km" }).points).toEqual([
      [0, 0, 1e3, 2e3],
    ]);
    const text =
      "shape,name,semiMajor,dip [deg],strike [deg],x0,y0,z0,x1,y1,z1\nbox,,,,,0,0,0,4,4,4\nellipse,a,1,0,0,2,2,2";
    const { fractures, domain } = parseFractureFile(text, "f.csv", { scale: 0.5 });
    expect(domain?.max).toEqual([2, 2, 2]);
    expect(fractures[0]).toMatchObject({
      name: "a",
      ellipse: { centre: [1, 1, 1], semiMinor: 0.5 },
    });
  });

  test("that look like degrees get a notice", () => {
    expect(read("5.01,60.11,5.02,60.12").notices.join()).toMatch(/longitude and latitude/);
  });
});

test.each<[string, FractureFileOptions, RegExp]>([
  ["x0 [m],y0,x1,y1\n0,0,1,1", { unit: "ft" }, /in "m", but the options say otherwise/],
  ["0,0,1,1", { unit: "m", scale: 2 }, /not both/],
  ["0,0,1,1", { unit: "mD" }, /not a known unit of length/],
  ["0,0,1,1", { encoding: "ebcdic" }, /encoding "ebcdic" is not known/],
  ["0,0,1,1 # \xff", { encoding: "utf-8" }, /Not all of this is text/],
  ["0,0,1,1", { layout: "vertices" }, /those of "segments"/],
  ["0;0;1;1.5", { decimalMark: "comma" }, /"1.5" is no number/],
])("%j with %j is refused", (text, options, message) => {
  expect(() => read(Buffer.from(text, "latin1"), options)).toThrow(message);
});
