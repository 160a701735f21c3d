import { describe, expect, test } from "vitest";
import { BLOCK, segment } from "./block.js";
import { fissura, refusal, succeed, writeCase } from "./harness.js";

const line = { type: "LineString", coordinates: segment(0, 50, 100, 50) };
const FILES = {
  "mm.csv": "x0,y0,x1,y1,aperture [mm]\n0,50,100,50,0.3",
  "bare.csv": "x0,y0,x1,y1,APERTURE\n0,50,100,50,0.3",
  "far.csv": "x0,y0,x1,y1\n500000,50,500100,60",
  "map.geojson": JSON.stringify(line),
};
const SOUND = {
  ...BLOCK,
  fractures: [line.coordinates],
  fracture: { aperture: "0.2 mm" },
  boundary: { west: { pressure: 1e5 }, east: { pressure: 0 } },
};

describe("a likely slip gets a notice", () => {
  test.each<[object, RegExp]>([
    [{ fractures: "mm.csv" }, /in place of the apertures in their file.*remove the key/],
    [{ fractures: "bare.csv" }, /in place of the column "APERTURE"/],
    [
      { fractures: "bare.csv", fracture: { aperture: { column: "aperture", unit: "m" } } },
      /reaches 0.3 m/,
    ],
    [{ fracture: { aperture: 0.2 } }, /reaches 0.2 m/],
    [{ fluid: "water", solid: { permeability: 5 } }, /write "5 mD"/],
    [{ solid: { permeability: segment(2, 0, 0, 3) } }, /write "3 mD"/],
    [{ fractures: "far.csv" }, /No fracture is in the domain.*\(500000, 50\) and \(500100, 60\)/],
    [{ fractures: { file: "map.geojson", unit: "m" }, gravity: true }, /on a map is south/],
  ])("%j", async (changes, notice) => {
    expect((await succeed("run", { ...SOUND, ...changes }, FILES)).stderr).toMatch(notice);
  });

  test.each([
    { gravity: true },
    { fractures: "mm.csv", fracture: undefined },
    { fractures: "bare.csv", fracture: { aperture: { column: "aperture", unit: "mm" } } },
    { fracture: { aperture: 5, permeability: 1e-13 } },
    {
      fluid: { density: 1, viscosity: 1 },
      solid: { permeability: 1 },
      fracture: { aperture: 0.1 },
    },
  ])("but not %j", async (changes) => {
    expect((await succeed("run", { ...SOUND, ...changes }, FILES)).stderr).toBe("");
  });
});

test.each([20, 23])("of %i notices the terminal shows 20, and the summary all", async (count) => {
  const wells = Array.from({ length: count }, (_, i) => {
    return [
      `w${i}`,
      { path: [[4 * i + 1.5, 40]], radius: 0.01, rate: 0, temperature: 20 },
    ] as const;
  });
  const { stderr, summary } = await succeed("run", {
    ...BLOCK,
    physics: "thermoflow",
    initial: { temperature: 300 },
    boundary: { west: { pressure: 0, temperature: 300 } },
    wells: Object.fromEntries(wells),
  });
  expect(summary.notices).toHaveLength(count);
  const rest = count > 20 ? ["summary.json lists these and 3 more."] : [];
  const shown = [...summary.notices.slice(0, 20), ...rest];
  expect(stderr).toBe(shown.map((notice) => `notice: ${notice}\n`).join(""));
});

test.each<[object, RegExp]>([
  [{ solid: { permeability: "1e-7 m/s" } }, /conductivity of 1 m\/s is 1.02e-7 m\^2\. Give/],
  [{ boundary: { west: { pressure: "10 m" } } }, /1 m of water is 9.8 kPa/],
  [{ wells: { w: { path: [[0.3, 0.3]], radius: 1e-3, rate: "2 L/s" } } }, /by the density/],
  [{ solid: { permeability: "1 kg" } }, /unit of permeability\. Give/],
])("a hydrogeologist's unit is refused with its conversion: %j", async (changes, message) => {
  expect(await refusal(changes)).toMatch(message);
});

test("a map given in place of a case is told where it belongs", async () => {
  const { path, out } = writeCase({}, FILES);
  const { status, stderr } = await fissura(["run", path.replace("case.json", "mm.csv"), "-o", out]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/not a case file.*--example map/)]);
});

test("the summary of a case with file options and columns runs again from elsewhere", async () => {
  const fractures = { file: "bare.csv", unit: "m" };
  const fracture = { aperture: { column: "aperture", unit: "mm" } };
  const first = await succeed("run", { ...SOUND, fractures, fracture }, FILES);
  const second = await succeed("run", JSON.stringify(first.summary.parameters));
  expect(second.cells).toEqual(first.cells);
});
