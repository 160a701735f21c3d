import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contentsOf } from "../io/scratch.js";
import { CHANNEL, fissura, refusal, succeed, writeCase } from "./harness.js";

describe("text that is not a case", () => {
  test.each([
    ["", /^: The file is empty/],
    ["// nothing", /Expected a value/],
    ["[]", /Expected an object.*found a list/],
    ['{\n"gravity": true\n"mesh": {}}', /^, line 3: Invalid JSON at "mesh"\. A comma is missing/],
    ['{\n"gravity": True}', /^, line 2: Invalid JSON at "True"/],
    ['{"time": {"end": 1,5}}', /decimal mark must be a point/],
    ['{"time": {"end": 30 day}}', /numbers with units too, need straight double quotes/],
    ['{"fractures": "C:\\data\\f.csv"}', /use \/ instead/],
    ['{"fractures": "maps\\traces.csv"}', /fractures: .*Use \/ in a path/],
    ['{"mesh": {', /end of the file.*"}" is missing/],
    [
      '{"solid": {"porosity": 1,\n"porosity": 0}}',
      /line 2: solid.porosity is given twice, first on line 1/,
    ],
    ['{"solid": {"permeability": 1e999}}', /solid.permeability: The number is too large/],
    ['{"boundary": {"__proto__": {}}}', /cannot be a key/],
    ["[".repeat(100_000), /nest more than 32 deep/],
  ])("%#", async (text, message) => {
    expect(await refusal(text)).toMatch(message);
  });
});

describe("a case with a fault", () => {
  const segment = (...xy: number[]) => [xy.slice(0, 2), xy.slice(2)];
  test.each<[object, RegExp]>([
    [{ version: 2, wells: [] }, /version 2.*Update/],
    [{ boundry: {} }, /line 10: boundry: Unknown key. Did you mean "boundary"/],
    [{ time: { ende: 1, step: 1 } }, /time.ende: Unknown key. Did you mean "end"/],
    [{ time: { end: 1 } }, /time.step: This key is missing/],
    [{ time: { end: 1, step: 0 } }, /line 10: time.step must be/],
    [{ physics: "flwo" }, /physics: .*Did you mean "flow"/],
    [{ physics: "thm" }, /fluid.specificHeatCapacity: This key is missing.*solid.lameLambda/],
    [{ gravity: 9.81 }, /gravity: Expected true or false, but found 9.81/],
    [{ fluid: { density: 1 } }, /line 6: fluid.viscosity: This key is missing/],
    [{ fluid: { density: null } }, /fluid.density: Expected a number, but found null/],
    [{ solid: { permeability: -1 } }, /line 7: solid.permeability must be .* above 0/],
    [{ solid: { permeability: "1 MPa" } }, /solid.permeability: "1 MPa" is not in a unit of perm/],
    [{ solid: { permeability: [1, 2] } }, /solid.permeability\[0\]: Expected a list/],
    [{ solid: { permeability: segment(1, 2, 2, 1) } }, /solid.permeability .*positive definite/],
    [{ fracture: undefined }, /fracture.aperture: This key is missing/],
    [{ fracture: { aperture: [1, 2] } }, /fracture.aperture: The list has 2 values for 1/],
    [{ fracture: { aperture: ["1 s"] } }, /fracture.aperture\[0\]: "1 s" is not in a unit/],
    [{ domain: { min: [0, 0] } }, /domain: Give either/],
    [{ domain: { min: [0, 0], max: [1, -1] } }, /line 3: domain: .*must exceed/],
    [
      { domain: { min: [0, 0, 0], max: [1, 1, 1] } },
      /fractures\[0\]: This is 2D, but the rock is 3D/,
    ],
    [{ fractures: segment(0, 0, 1, 1) }, /fractures\[0\]\[0\]: Expected a list/],
    [{ fractures: [[[0, 0], [1]]] }, /fractures\[0\]\[1\]: A point is/],
    [{ fractures: [[[0, 0]]] }, /fractures\[0\]: Give two or more points/],
    [{ fractures: [segment(0, 0, 1, 0)] }, /racture 0 .*boundary/],
    [{ fractures: "none.csv" }, /line 4: fractures: Cannot read .*none.csv: there is no such file/],
    [{ mesh: undefined }, /mesh: Give a type or a file/],
    [{ mesh: { type: "simplex" } }, /mesh.cellSize: A simplex mesh needs this key/],
    [{ mesh: { type: "simplex", cellSize: 1, snap: true } }, /line 5: Unknown key "snap"/],
    [{ mesh: { type: "simplex", cellSize: 1e-7 } }, /line 5: "cellSize" .*memory/],
    [{ mesh: { type: "cartesian", cellSize: 0.34 } }, /racture 0 .*snap/],
    [{ mesh: { file: "a.msh" } }, /fractures: A mesh file brings its own/],
    [{ mesh: { file: "a.msh", cellSize: 1 } }, /mesh.cellSize: This has no effect/],
    [{ mesh: { file: "a.msh" }, fractures: [] }, /mesh.file: Cannot read .*a.msh/],
    [{ boundary: { wset: { pressure: 1 } } }, /boundary.wset: Unknown side. Did you mean "west"/],
    [{ boundary: { top: { pressure: 1 } } }, /line 9: boundary.top .*south to north/],
    [{ boundary: { west: { presure: 1 } } }, /boundary.west.presure: .*Did you mean "pressure"/],
    [{ boundary: { west: { pressure: 1, flux: 1 } } }, /line 9: boundary.west has both/],
    [{ boundary: { west: { temperature: 300 } } }, /boundary.west.temperature: .*would ignore/],
    [{ boundary: { west: { along: segment(0, 0, 0, 1) } } }, /"west" means a whole side/],
    [
      { boundary: { a: { along: segment(0, 0, 1, 1) } } },
      /boundary.a.along: .*leaves the boundary/,
    ],
    [
      {
        mesh: { type: "cartesian", cellSize: 0.5 },
        boundary: { a: { along: segment(0, 0, 0, 0.001) } },
      },
      /boundary.a selects no face/,
    ],
  ])("%j", async (changes, message) => {
    expect(await refusal(changes)).toMatch(message);
  });

  test("a fault in another file names that file and its line", async () => {
    const files = { "f.csv": "0,0,1,1\n0,1,x,0", "m.msh": "$MeshFormat\n4.1 0 8\n$Nodes\n" };
    expect(await refusal({ fractures: "f.csv" }, files)).toMatch(/f\.csv, line 2: Column 3/);
    const meshed = { fractures: undefined, mesh: { file: "m.msh" } };
    expect(await refusal(meshed, files)).toMatch(/m\.msh, line 3: Expected \$EndMeshFormat/);
  });
});

test("any value under any key gives a result or a message, never a crash", async () => {
  const keys = Object.entries({ ...CHANNEL, time: { end: 1, step: 1 } }).flatMap(
    ([section, value]) => [
      [section],
      ...(value.constructor === Object ? Object.keys(value).map((key) => [section, key]) : []),
    ],
  );
  const leaf = fc.constantFrom(null, true, 0, -1, 0.5, 1, 1e300, "", "1 m", "x", {});
  const list = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
  const value = fc.oneof(leaf, list(leaf), list(list(leaf)), list(list(list(leaf))));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...keys), value, async ([section, key], given) => {
      const others = Reflect.get(CHANNEL, section) as object | undefined;
      const { path, out } = writeCase({ [section]: key ? { ...others, [key]: given } : given });
      const { status, stderr } = await fissura(["run", path, "--out", out]);
      expect(status, stderr).toBeLessThan(3);
    }),
    { seed: 5, numRuns: 80 },
  );
});

test("a solver failure exits with 2 and keeps the earlier results", async () => {
  const { out } = await succeed("run", {});
  const before = contentsOf(out);
  const { path } = writeCase({ ...CHANNEL, boundary: { west: { flux: -1 } } });
  const { status, stderr } = await fissura(["run", path, "--out", out]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*case\.json: No .*the boundary holds a pressure.*\n$/);
  expect(contentsOf(out)).toEqual(before);
});

test("wrong paths and arguments exit with 1", async () => {
  const { path, out } = writeCase({});
  for (const [argv, message] of [
    [["run", join(out, "none.json"), "--out", out], /^error: Cannot read .*none\.json/],
    [["run", path, "--out", path], /^error: Cannot write results to .*it is a file/],
    [["run", path], /--out/],
    [["run", path, path, "--out", out], /too many arguments/],
    [["rnu", path], /Did you mean run/],
    [[], /Usage: fissura/],
  ] as const) {
    const { status, stderr } = await fissura([...argv]);
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  }
});
