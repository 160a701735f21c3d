import { expect, test } from "vitest";
import { parseSurface, type SurfaceFileOptions } from "fissura";
import { relief, scatter, textOf } from "./samples.js";

type Rows = (number | string)[][];

const count = (length: number, first = 0, step = 1) =>
  Array.from({ length }, (_, k) => first + k * step);
const MAP = count(7).map((y) => count(10).map((x) => relief(x, y)));
const POINTS = scatter(30, relief);
const indexed = (rows: Rows, first = 0, step = 1) =>
  rows.map((row, j) => [first + j * step, ...row]);
const read = (rows: Rows, options?: SurfaceFileOptions) =>
  parseSurface(textOf(rows), "map.csv", options);

test.each<[string, Rows, Rows]>([
  ["a header of a matrix", MAP, [count(10), ...MAP]],
  ["an index of a matrix", MAP, indexed(MAP)],
  ["both, from pandas", MAP, [["", ...count(10)], ...indexed(MAP)]],
  ["both, from R", MAP, [["", ...count(10).map((k) => `V${k}`)], ...indexed(MAP, 1)]],
  ["both, with 0 in the corner", MAP, [count(11), ...indexed(MAP, 1)]],
  ["a header of points", POINTS, [count(3), ...POINTS]],
  ["an index of points", POINTS, indexed(POINTS, 1)],
  ["both around points", POINTS, [["", ...count(3)], ...indexed(POINTS)]],
])("counting numbers are left out: %s", (_, plain, labelled) => {
  const options = { firstRow: "north" } as const;
  const { field, notices } = read(labelled, options);
  expect(field).toEqual(read(plain, options).field);
  expect(notices.join()).toMatch(/Left out the counting numbers/);
});

test("coordinates place a matrix whatever its corner holds", () => {
  const { field } = read([[0, ...count(10, 5, 0.5)], ...indexed(MAP, 20, 2)]);
  expect(field.grid).toEqual({ shape: [10, 7], spacing: [0.5, 2], origin: [5, 20] });
  expect([...field.values]).toEqual(MAP.flat());
});

test("an even first row alone is refused until the option decides", () => {
  const rows = [count(10, 5, 0.5), ...MAP];
  expect(() => read(rows)).toThrow(/Set the option "labels"/);
  expect([...read(rows, { labels: "row" }).field.values]).toEqual(MAP.flat());
  expect([...read(rows, { labels: "none" }).field.values]).toEqual(rows.flat());
  expect(() => read([count(10)], { labels: "row" })).toThrow(/no values beside/);
});

test("planes and strips keep their edges", () => {
  for (const rise of [0, 1, 2.5]) {
    const rows = count(12).map((j) => count(14, rise * j));
    const { field, notices } = read(rows);
    expect([...field.values]).toEqual(rows.flat());
    expect(notices[0]).toMatch(/counts up from 0, and is read as values/);
  }
});
