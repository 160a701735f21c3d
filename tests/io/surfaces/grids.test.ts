import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { formatSurface, InputError, parseSurface, Random, readSurface } from "fissura";
import { SurfaceField, writeSurface, type SurfaceFileOptions } from "fissura";
import { scratchFolder } from "../scratch.js";
import { misfit, npy, relief, scatter, textOf } from "./samples.js";

const ROWS = [
  [0, 1.5, 2.25, 3],
  [4, -5.5, 6, 7e-3],
];
const ESRI = "NCOLS 4\nnrows 2\nxllcorner 100\nyllcenter 200\ncellsize 2\nNODATA_value -1\n";
const read = (content: string | Uint8Array, options?: SurfaceFileOptions) =>
  parseSurface(content, "map.txt", options);

describe("a matrix", () => {
  const tabs = textOf(ROWS, "\t");

  it.each([
    ["tabs", tabs],
    ["commas at the ends of rows", textOf(ROWS).replaceAll("\n", ",\r\n")],
    ["aligned blanks", `  ${textOf(ROWS, "   ").replaceAll("\n", " \r")}`],
    ["decimal commas", textOf(ROWS, ";").replaceAll(".", ",")],
    ["decimal commas and blanks", textOf(ROWS, " ").replaceAll(".", ",")],
    ["quotes", textOf(ROWS.map((row) => row.map((value) => `"${value}"`.replace(".", ","))))],
    ["titles and comments", `Sample 12\n\n% 1 2 3 4\n${tabs.replace("\n", "\n# half\n")}End\n`],
    ["a line of sizes", `2\t4\n${tabs}`],
    ["an empty margin", textOf([["", "", ""], ...ROWS.map((row) => ["", ...row])])],
    ["Fortran's exponents", tabs.replace("0.007", "7.0D-03").replace("-5", "−5")],
    ["UTF-16", Buffer.from(`\ufeff${tabs}`, "utf16le")],
    ["a code page", Buffer.from(`Höhe in µm\n${tabs}`, "latin1")],
    ["NumPy's format", npy("<f8", "(2, 4)", Float64Array.from(ROWS.flat()))],
  ])("is read with %s", (_, content) => {
    const { field } = read(content);
    expect([field.nx, field.ny, ...field.values]).toEqual([4, 2, ...ROWS.flat()]);
  });

  it("takes its units, spacing and order of rows from options", () => {
    expect(read(tabs, { unit: 2 }).field.grid).toEqual({
      shape: [4, 2],
      spacing: [2, 2],
      origin: [1, 1],
    });
    const { field, notices } = read(tabs, { heightUnit: 2, spacing: [3, 5], firstRow: "north" });
    expect([field.dx, field.dy, field.values[0], field.values[5]]).toEqual([3, 5, 8, 3]);
    expect(notices).toEqual([]);
  });

  it("takes coordinates from labels around it", () => {
    const [x, y] = [
      [10, 12, 14, 16],
      [3, 2, 1],
    ];
    const { field } = read(
      textOf([["", ...x], ...y.map((at) => [at, ...x.map((own) => own * at)])]),
    );
    expect(field.grid).toEqual({ shape: [4, 3], spacing: [2, 1], origin: [10, 1] });
    expect(misfit(field, (a, b) => a * b)).toBe(0);
  });

  it.each([
    ["comma", "1,250;2;3;4\n5;6;7;8\n", 1.25],
    ["comma", "1,250 2,000 3,000 4,000\n5,000 6,000 7,000 8,000\n", 1.25],
    ["comma", "1.250;2;3;4\n5;6;7;8\n", 1250],
    ["point", "1.250;2;3;4\n5;6;7;8\n", 1.25],
    ["point", "1,250\t2\t3\t4\n5\t6\t7\t8\n", 1250],
    ["comma", `${ESRI}5 6 7 8\n1,250 2 3 4\n`, 1.25],
  ] as const)("takes a stated decimal %s in %j", (decimalMark, text, first) => {
    expect([...read(text, { decimalMark }).field.values]).toEqual([first, 2, 3, 4, 5, 6, 7, 8]);
  });

  it("refuses a number against the stated decimal mark", () => {
    expect(() => read(textOf(ROWS, ";"), { decimalMark: "comma" })).toThrow(
      /"1.5" has a decimal point/,
    );
  });

  it("tells of a unit that may not do what was meant", () => {
    const saved = formatSurface(read(tabs).field);
    expect(read(saved, { unit: 1e-3 }).notices.join()).toMatch(/scales it once more/);
    for (const text of [`${ESRI}1 2 3 4 5 6 7 8\n`, textOf(scatter(20, relief))]) {
      expect(read(text, { heightUnit: 1e-6 }).notices.join()).toMatch(/Only the heights/);
    }
  });

  it("tells of rows that may have been taken wrongly", () => {
    const rows = [0, 1, 2].map((axis) => scatter(70, relief).map((point) => point[axis]));
    expect(read(textOf(rows)).notices[0]).toMatch(/three rows as a matrix/);
    expect(read(`1\t2\t3o\t4o\n${tabs}`).notices[0]).toMatch(/Took line 1.* as a title/);
  });

  it("reads NumPy's other orders and types", () => {
    const bigEndian = Uint8Array.from([0, 1, 0, 2, 255, 253, 1, 0]);
    expect([...read(npy(">i2", "(2, 2)", bigEndian, true)).field.values]).toEqual([1, -3, 2, 256]);
  });

  it("reads an ESRI grid from the north, however its lines are broken", () => {
    const { field } = read(`${ESRI}1 2 3\n4 5 6 7 8\n`);
    expect(field.grid).toEqual({ shape: [4, 2], spacing: [2, 2], origin: [101, 200] });
    expect([...field.values]).toEqual([5, 6, 7, 8, 1, 2, 3, 4]);
  });

  it.each([
    ["", /no rows of numbers/],
    ["1,2,3,4\n5,6,7,8\n9,1\n", /line 3: This row has 2 values, but line 1 has 4/],
    ["1,2,3,4\n5,6,7,8\n9,1,2,3,4\n", /line 3: This row has 5 values/],
    ["1.o,2,3,4\n5,6,7,8\n", /line 1: "1.o" is not a number/],
    ["1,2,3,4\nsecond map\n5,6,7,8\n", /line 2: "second map" stands among/],
    ["1,5;2;3;4\n5.5;6;7;8\n", /decimal comma/],
    ["1,250;2;3;4\n5;6;7;8\n", /could mean 1250 or 1.25. Set the option "decimalMark"/],
    ["x,y,z\n1,2,\n3,4,\n", /too few for the columns/],
    ["NaN,2,3,4\n5,6,7,8\n9,10,11,12\n13,14,15,16\n", /1 value of 16 is missing/],
    ["1,2,3,1e999\n", /too large/],
    ["1,2,3\n4,5,6\n7,8,9\n", /could be a matrix, or points/],
    [`${ESRI}1 2 3 4 5 6 7\n`, /promises 4 × 2 values, but the file has 7/],
    [`${ESRI.replace("4", "4e12")}1\n`, /promises/],
    [npy("<f8", "(99999999, 99999999)", new Float64Array(4)), /Save it again/],
    [npy("<f8", "(4,)", new Float64Array(4)), /needs rows and columns/],
    [npy("|O", "(2, 2)", new Float64Array(4)), /not of plain numbers/],
  ])("refuses bad file %#", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it("refuses bad options", () => {
    expect(() => read(tabs, { units: 1 } as SurfaceFileOptions)).toThrow(/Did you mean "unit"/);
    expect(() => read(tabs, { spacing: [1, 0] })).toThrow(/spacing must be a positive/);
    expect(() => read(tabs, { unit: -1 })).toThrow(/such as 1e-3/);
  });
});

describe("missing values", () => {
  const plane = (x: number, y: number) => 1 + 2 * x + 3 * y;
  const withHoles = (mark: string, isHole: (i: number, j: number) => boolean) =>
    textOf(
      Array.from({ length: 20 }, (_, j) =>
        Array.from({ length: 24 }, (_, i) => (isHole(i, j) ? mark : plane(i + 0.5, j + 0.5))),
      ),
    );

  it.each(["NaN", "", "#N/A", "NODATA", "-9999", "-9999.0", "-999.25", "65535", "1.70141e38"])(
    'marked "%s" are never heights',
    (mark) => {
      const text = withHoles(mark, (i, j) => (j === 2 && i === 23) || Math.hypot(i - 9, j - 9) < 4);
      expect(() => read(text)).toThrow(/line 3: 46 values of 480 are missing.*row 3, column 24/);
      const { field, notices } = read(text, { missing: "interpolate" });
      expect([field.nx, field.ny]).toEqual([24, 20]);
      expect(misfit(field, plane)).toBeLessThan(1e-12);
      expect(notices.join()).toMatch(/Interpolated 46 samples/);
      expect(read(text, { missing: "zero" }).field.values.filter((z) => z === 0)).toHaveLength(46);
    },
  );

  it("are cropped away at the rim", () => {
    const text = withHoles("nan", (i, j) => j === 0 || (i > 13 && j > 13));
    const { field, notices } = read(text, { missing: "interpolate" });
    expect(field.origin[1]).toBe(1.5);
    expect(field.ny).toBeLessThan(19);
    expect(misfit(field, plane)).toBeLessThan(1e-12);
    expect(notices.join()).toMatch(/Cropped the grid from 24 × 20/);
  });

  it("follow the file or the option, and spare real heights", () => {
    expect(() => read(`${ESRI}1 2 3 4\n5 -1 7 8\n`)).toThrow(/marked -1/);
    expect(() => read("1,2,3,0\n", { noData: 0 })).toThrow(/marked 0/);
    expect(read("-9999,2,3,4\n", { noData: 0 }).field.values[0]).toBe(-9999);
    expect(read("999,990,900,950\n").field.values[0]).toBe(999);
    expect(read("-9999,-12000,3,4\n").field.values[0]).toBe(-9999);
  });
});

describe("a saved field", () => {
  it.each([
    [3, 40],
    [1, 5],
    [7, 1],
    [1, 1],
  ])("of %i × %i comes back whole", async (nx, ny) => {
    const grid = { shape: [nx, ny], spacing: [1 / 3, 1e-7], origin: [-5e5, 0.1] } as const;
    const field = SurfaceField.from(relief, grid).map((z, i, j) => (i + j === 2 ? -9999 : z / 1e9));
    const path = join(scratchFolder(), "field.csv");
    await writeSurface(path, field);
    expect(await readSurface(path)).toEqual({ field, hasUnit: true, notices: [] });
  });

  it("is refused if cut short or from a later version", () => {
    const text = formatSurface(SurfaceField.from(relief, { shape: [4, 4], spacing: 1 }));
    expect(() => read(text.replace(/.*\n$/, ""))).toThrow(/promises 4 × 4/);
    expect(() => read(text.replace("surface 1", "surface 2"))).toThrow(/version 2/);
  });
});

it("answers damaged files with an InputError or a field", () => {
  const random = new Random(7, 0);
  const below = (count: number) => Math.floor(random.uniform() * count);
  const pieces = [...',;\t \n"#-.e09', "NaN", "1e308", "-9999", "x,y,z\n", "1e-320", ""];
  const samples = [
    textOf(ROWS),
    `${ESRI}1 2 3 4\n5 6 7 8\n`,
    `x (mm),y (mm),z (mm)\n${textOf(scatter(12, relief).map((row) => row.map((v) => v.toFixed(2))))}`,
    `x y z\n${textOf(
      Array.from({ length: 12 }, (_, k) => [k % 4, k >> 2, k]),
      " ",
    )}`,
    formatSurface(SurfaceField.from((x) => x, { shape: [3, 2], spacing: 1 })),
    npy("<f4", "(2, 4)", Float32Array.from(ROWS.flat())).toString("latin1"),
  ];
  for (let trial = 0; trial < 1800; trial++) {
    let text = samples[trial % samples.length];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length);
      text = text.slice(0, at) + pieces[below(pieces.length)] + text.slice(at + below(4));
    }
    try {
      read(Buffer.from(text, "latin1"), { missing: "interpolate" });
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(JSON.stringify(text), { cause: error });
    }
  }
});
