import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFractures } from "../../src/io/index.js";
import { InputError } from "../../src/support/index.js";

const pointsOf = (content: string | Uint8Array, layout?: "segments") =>
  parseFractures(content, "f.csv", { layout, onNotice() {} }).map(({ points }) => points.flat());

const SEGMENTS = [
  [0.5, 1, 1200.25, -3],
  [4, 5, 6, 7.5],
];
const PLAIN = "0.5,1,1200.25,-3\n4,5,6,7.5\n";
const WITH_IDS = "1,0.5,1,1200.25,-3\n2,4,5,6,7.5\n";

describe("a segment per row", () => {
  test.each<[string, string | Uint8Array]>([
    ["no header", PLAIN],
    ["ids and no header", WITH_IDS],
    ["text ids and no header", "A,0.5,1,1200.25,-3\nB,4,5,6,7.5"],
    ["a header", `x0,y0,x1,y1\n${PLAIN}`],
    ["a header counted from 1, with units", `"X1 (m)","Y1 (m)",x2_m,y2_m\n${PLAIN}`],
    ["a commented header", `# FID, START_X, START_Y, END_X, END_Y\n${WITH_IDS}`],
    ["columns in another order", "xEnd,xStart,yEnd,yStart\n1200.25,0.5,-3,1\n6,4,7.5,5"],
    ["other columns", 'x0,y0,x1,y1,note\n0.5,1,1200.25,-3,"wet,\nopen"\n4,5,6,7.5,set 2'],
    ["a constant z", "x0,y0,z0,x1,y1,z1\n0.5,1,9,1200.25,-3,9\n4,5,9,6,7.5,9"],
    ["a title, units and blank rows", `Site 4, 2021\n\nx0,y0,x1,y1\nm,m,m,m\n,,,\n${PLAIN}\n\n`],
    ["a title and no header", `Fractures of site 4\n${PLAIN}`],
    ["comments", "# 1,2,3,4\n0.5,1,1200.25,-3 # main\n% gone\n4,5,6,7.5"],
    ["a repeated header", "x0,y0,x1,y1\n0.5,1,1200.25,-3\nx0,y0,x1,y1\n4,5,6,7.5"],
    ["an empty margin", ",0.5,1,1200.25,-3,,\n,4,5,6,7.5,,"],
    ["bare CR and tabs", PLAIN.replaceAll("\n", "\r").replaceAll(",", "\t")],
    ["aligned blanks", "  0.5   1  1200.25 -3\n  4     5  6        7.5"],
    ["semicolons and decimal commas", "0,5;1;1.200,25;-3\r\n4;5;6;7,5"],
    ["blanks and decimal commas", "0,5 1 1200,25 -3\n4 5 6 7,5"],
    ["quoted decimal commas", '"0,5",1,"1\u00a0200,25",−3\n4,5,6,"7,5"'],
    ["exponents", '5D-1,+1.,"1,200.25",-3e0\n4,5,6,.75E+001'],
    ["a byte-order mark", Buffer.from(`\ufeff${PLAIN}`)],
    ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(PLAIN, "utf16le").swap16()],
    ["a legacy code page", Buffer.from(`Øygarden\n${PLAIN}`, "latin1")],
  ])("%s", (_, content) => {
    expect(pointsOf(content)).toEqual(SEGMENTS);
  });

  test("three-digit integers are not one grouped number", () => {
    expect(pointsOf("100,200,300,400")).toEqual([[100, 200, 300, 400]]);
    expect(pointsOf("100 200 300 400")).toEqual([[100, 200, 300, 400]]);
  });

  test("names give the id and the line", () => {
    const names = (text: string) => parseFractures(text, "f.csv").map(({ name }) => name);
    expect(names(`FID,x0,y0,x1,y1\n\n${WITH_IDS}`)).toEqual(["id 1, line 3", "id 2, line 4"]);
    expect(names(PLAIN)).toEqual(["line 1", "line 2"]);
  });

  test("any numbers come back exactly, whatever the separator", () => {
    const value = fc.double({ min: -1e7, max: 1e7, noNaN: true }).map((v) => v + 0);
    const row = fc.tuple(value, value, value).map(([x, y, yEnd]) => [x, y, x + 1, yEnd]);
    const style = fc.constantFrom([",", "."], ["\t", "."], [" ", "."], [";", ","], ["\t", ","]);
    fc.assert(
      fc.property(fc.array(row, { minLength: 1 }), style, (rows, [separator, mark]) => {
        const lines = rows.map((r) => r.map((v) => String(v).replace(".", mark)).join(separator));
        expect(pointsOf(lines.join("\n"), "segments")).toEqual(rows);
      }),
      { seed: 2, numRuns: 200 },
    );
  });
});

describe("a vertex per row", () => {
  test.each([
    "4,0,0\n4,1,0.5\n4,2,0\n9,5,5\n9,6,6",
    "#FID, PT_X, PT_Y\n4,0,0\n4,1,0.5\n4,2,0\n9,5,5\n9,6,6",
    "Northing;Easting;Kluft\n0;0;a\n0,5;1;a\n0;2;a\n5;5;b\n6;6;b",
    "fid,trace_id,x,y\n1,4,0,0\n2,4,1,0.5\n3,4,2,0\n4,9,5,5\n5,9,6,6",
  ])("%j", (text) => {
    expect(pointsOf(text)).toEqual([
      [0, 0, 1, 0.5, 2, 0],
      [5, 5, 6, 6],
    ]);
  });
});

describe("refusals", () => {
  test.each([
    ["x0,y0,x1,y1\n", /^f\.csv: There are no rows/],
    ["PK\x03\x04\0\0", /not a text file/],
    [`0,1,2,3x\n${PLAIN}`, /line 1: Column 4 holds "3x"/],
    [`0;1;2;5\n${PLAIN}`, /line 1: /],
    [`${PLAIN}1,2,3`, /line 3: Column 4 is empty/],
    [`${PLAIN}#N/A,2,3,4`, /line 3: Column 1 holds "#N\/A"/],
    [`${PLAIN}1,2,3,1e999`, /line 3: "1e999" is too large/],
    [`${PLAIN}"1,2,3,4`, /line 3: A quotation mark/],
    ["x0,y0,x1,y1\n0,5,1,2,3", /line 2: This row has 5 values.*decimal commas/],
    ["0,5;1;2;3\n0.5;1;2;3", /"0,5" implies a decimal comma.*line 2/],
    ["1,250;1;2;3", /"1,250" could mean 1250 or 1.25/],
    ["1.250;1;2;3", /"1.250" could mean 1.25 or 1250/],
    ["0.1,0.2,0.3,0.4,0.001", /first may not be an id/],
    ["10,20,30,40,0.001\n15,25,35,45,0.002", /first may not be an id/],
    ["1,5,5,0\n1,6,7,0\n2,8,9,0\n2,3,3,0", /could be x0, y0, x1, y1 or id, x, y, z/],
    [`cx,cy,length,angle\n${PLAIN}`, /line 1: No x and y columns/],
    [`x,y,length,angle\n${PLAIN}`, /No column is the id/],
    ["id,lon,lat\n1,5,60\n1,6,61", /in metres/],
    [`x0 [km],y0 [km],x1 [km],y1 [km]\n${PLAIN}`, /line 1: Column 1 is in "km"/],
    [`x0,y0,x1,y1\nft,ft,ft,ft\n${PLAIN}`, /line 2: Column 1 is in "ft"/],
    ["id,x,y\nA,NaN,NaN\nA,0,0\nA,1,1", /line 2: Column 2 holds "NaN"/],
    ["A,5\nA,0,0\nA,1,1", /line 1: No x and y columns/],
    ["A,0,0,1,1\nB,1,2,3,4\nTotal,1,2,4,5", /line 3: A row of totals/],
    ["id,x,y,z\n1,0,0,0\n1,1,1,2", /line 3: z varies/],
    ["1,0,0\n1,1,1\n2,5,5", /line 3: Fracture 2 has only one vertex/],
    ["1,0,0\n1,1,1\n2,5,5\n2,6,6\n1,2,2", /line 5: Fracture 1 began on line 1/],
    ["id,x,y\n1,0,0\n1,1,1\n,2,2", /line 4: The id is empty/],
  ])("%j", (text, message) => {
    expect(() => pointsOf(text)).toThrow(InputError);
    expect(() => pointsOf(text)).toThrow(message);
  });

  test("any text gives fractures or an InputError, never a crash", () => {
    const unit = fc.constantFrom(...'012.,,,;\t \n\n"#-xy', "x,y,id\n", "1,2,3,4\n", "1,2,3\n");
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
        try {
          return pointsOf(text).every((coordinates) => coordinates.every(Number.isFinite));
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 3, numRuns: 1000 },
    );
  });
});
