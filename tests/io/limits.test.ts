import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFractures, parseGraph, readFractures, readGmsh } from "fissura";
import { CaseFile } from "../../src/cli/case-file.js";
import { parseJson } from "../../src/cli/json-document.js";
import { scratchFolder } from "./scratch.js";

test.each<[(path: string) => Promise<unknown>, number, RegExp]>([
  [(path) => CaseFile.read(path), 20e6, /larger than 20 MB/],
  [readFractures, 100e6, /larger than 100 MB/],
  [readGmsh, 2 ** 31, /larger than 2,147 MB/],
])("reader %# refuses a file past its limit", async (read, limit, message) => {
  const path = join(scratchFolder(), "large");
  writeFileSync(path, "");
  truncateSync(path, limit + 1);
  await expect(read(path)).rejects.toThrow(message);
});

test.each([parseJson, parseGraph, parseFractures])(
  "JSON nests at most 32 deep in reader %#",
  (parse) => {
    const nested = (depth: number) =>
      `{"type": "LineString", "coordinates": [[0, 1e3], [1, 1e3]], "crs": "EPSG:3067", "nodes": [], "links": [], "a": "\\"${"[".repeat(40)}", "b": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
    expect(() => parse(nested(32), "a.json")).not.toThrow();
    for (const depth of [33, 1e5]) {
      expect(() => parse(nested(depth), "a.json")).toThrow(/nest more than 32 deep/);
    }
  },
);

test("a table of fractures has a limit on its lines and its columns", () => {
  expect(() => parseFractures("0,0,1,1\n".repeat(1e6 + 1))).toThrow(/may have 1,000,000 lines/);
  expect(() => parseFractures("0,0,1,1".padEnd(2.1e7, ","))).toThrow(/20,000,000 cells/);
  const names = Array.from({ length: 1001 }, (_, i) => `k${i}`);
  expect(() => parseFractures(`x0,y0,x1,y1,${names.join()}\n0,0,1,1`)).toThrow(/1,000 other/);
});
