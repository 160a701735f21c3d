import { describe, expect, test } from "vitest";
import {
  columnValues,
  createFractureNetwork,
  Domain,
  formatFractures,
  type ColumnChoice,
} from "fissura";
import { line } from "../fracs/helpers.js";
import { fuzz } from "../fuzz.js";
import { read } from "./maps/samples.js";

const LAYOUTS = [
  "set,x0,y0,x1,y1,width\nNE,0,0,1,1,0.5",
  "Trace;x;y;set;width\n4;0;0;NE;0,5\n4;1;1;;0,50",
  "x1,y1,x2,y2,x3,y3,set,width\n0,0,1,1,,,NE,0.5",
  "set,width,x0,y0,z0,x1,y1,z1,x2,y2,z2\nNE,0.5,0,0,0,1,0,0,0,1,0",
  "x,y,z,semiMajor,semiMinor,dip [deg],strike [deg],set,width\n0,0,0,2,1,30,40,NE,0.5",
];

describe("a fracture's other columns", () => {
  test.each(LAYOUTS)("are kept from %j, and in our format", (text) => {
    const { fractures, columns } = read(text);
    expect(columns).toMatchObject([{ set: "NE", width: 0.5 }]);
    expect(read(formatFractures(fractures)).columns).toEqual(columns);
  });

  test("survive clipping", () => {
    const { fractures } = read("x0,y0,x1,y1,width\n-1,0.5,0.5,0.5,3");
    const [clipped] = createFractureNetwork(fractures, Domain.box([0, 0], [1, 1])).fractures;
    expect([clipped.points[0], clipped.columns]).toEqual([[0, 0.5], { width: 3 }]);
  });

  test("come back exactly, whatever their names and text", () => {
    const odd = [
      "x",
      "name",
      "shape",
      "x0 [ft]",
      "aperture [m]",
      "=1+1",
      "1.5",
      "a;b",
      " ",
      "",
      "__proto__",
      "#N/A",
      'q"\n',
    ];
    const columns = [
      Object.fromEntries(odd.map((name, i) => [name, odd[(i + 3) % odd.length]])),
      Object.fromEntries(odd.map((name, i) => [name, -1.125 * 10 ** (3 * i)])),
      {},
    ];
    const text = formatFractures(columns.map((each) => line(0, 0, 1, 1).copy({ columns: each })));
    expect(read(text).columns).toEqual(columns);
    expect(text).not.toMatch(/,"?=/);
  });

  test("are text where a number would be a guess or a loss", () => {
    const text = "x0;y0;x1;y1;k;code;w;w\n0;0;1;1;1,250;007;1;2";
    expect(read(text).columns).toEqual([{ k: "1,250", code: "007", "7: w": 1, "8: w": 2 }]);
    expect(read(text, { decimalMark: "comma" }).columns[0].k).toBe(1.25);
    expect(read(text.replace("\n0;", "\n0,5;")).columns[0].k).toBe(1.25);
    expect(read("id,x,y,w\n1,0,0,2\n1,1,1,3").columns[0].w).toBe("2; 3");
  });

  test("of a damaged table give values or an InputError", () =>
    fuzz(LAYOUTS, (bytes) => {
      const values = columnValues(read(bytes).fractures, { column: "width", unit: "mm" });
      expect(values.every(Number.isFinite)).toBe(true);
    }));
});

describe("columnValues", () => {
  const { fractures } = read(
    "x0,y0,x1,y1,Width,K (mD),gap_mm,set\n0,0,1,1,0.3,1000,NA,NE\n0,1,1,0,2,1,4,NW",
  );

  test.each<[ColumnChoice, number[]]>([
    [{ column: "width", unit: "mm" }, [3e-4, 2e-3]],
    [{ column: "Width" }, [0.3, 2]],
    [{ column: "gap", default: 1e-5 }, [1e-5, 4e-3]],
    [{ column: "k" }, [9.86923266716013e-13, 9.86923266716013e-16]],
  ])("of %j", (choice, values) => {
    expect(columnValues(fractures, choice)).toEqual(values);
  });

  test.each<[ColumnChoice, RegExp]>([
    [{ column: "widht" }, /Did you mean "Width"/],
    [{ column: "gap" }, /"gap_mm" of .*line 2.* is empty.*"default" for 1 fracture/],
    [{ column: "set", default: 1 }, /holds "NE", not one number/],
    [{ column: "gap", unit: "cm" }, /names another unit/],
    [{ column: "width", unit: "furlong" }, /not a known unit/],
  ])("refuses %j", (choice, message) => {
    expect(() => columnValues(fractures, choice)).toThrow(message);
  });
});
