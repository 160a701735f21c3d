import { parseFractures } from "fissura";
import { expect, test } from "vitest";

const table = (...extra: string[]) =>
  `x,y,z,semiMajor,dip [deg],strike [deg],${extra.join()}\n50,50,50,30,60,90,10`;

test.each([
  ["semi-minor axis", "semiMinor"],
  ["semiMinr", "semiMinor"],
  ["minor", "semiMinor"],
  ["rake [deg]", "rotation"],
  ["rotaton [deg]", "rotation"],
])("the column %s is not silently taken for a remark", (column, key) => {
  expect(() => parseFractures(table(column))).toThrow(`would be ignored. Name it "${key}"`);
});

test("a column that suggests no part of the shape is ignored", () => {
  expect(parseFractures(table("aperture"))).toHaveLength(1);
});

test.each([
  "x,y,z,radius,dip [deg],dip direction [deg]",
  "x,y,depth,semiMajor,dip [deg],strike [deg]",
])("the header %s is told what an ellipse needs", (header) => {
  expect(() => parseFractures(`${header}\n50,50,50,30,60,90`)).toThrow(/An ellipse needs values/);
});
