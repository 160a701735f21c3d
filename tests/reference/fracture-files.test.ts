import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { readFractures } from "fissura";
import { scratchFolder } from "../io/scratch.js";
import { referencePath } from "./reference-data.js";

test.each([
  ["fracpaq_Souter_All.txt", 2792],
  ["fracpaq_69.txt", 698],
  ["fracpaq_leftsideFaults.txt", 544],
  ["fractopo_KB7_traces.geojson", 240],
  ["porepy_Algeroyna_1to10000.csv", 170],
])("%s has %i traces, and needs no option", async (name, count) => {
  const onNotice = (message: string) => expect.fail(message);
  const fractures = await readFractures(referencePath("data/traces", name), { onNotice });
  expect(fractures.map(({ ambientDim }) => ambientDim)).toEqual(Array(count).fill(2));
});

test("shapefiles of each kind and encoding, zipped or not, read as in pyshp", async () => {
  const script = fileURLToPath(new URL("shapefiles.py", import.meta.url));
  const printed = execFileSync("/usr/bin/python3", [script, scratchFolder()], { encoding: "utf8" });
  const layers = Object.entries(JSON.parse(printed) as Record<string, unknown>);
  expect(layers).toHaveLength(15);
  for (const [base, expected] of layers) {
    for (const ending of ["shp", "zip"]) {
      const fractures = await readFractures(`${base}.${ending}`, { onNotice() {} });
      expect(fractures.map(({ points, columns }) => ({ points, columns }))).toEqual(expected);
    }
  }
});
