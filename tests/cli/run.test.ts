import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../io/scratch.js";
import { CHANNEL, fissura, readResults, succeed, writeCase } from "./harness.js";

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const polyline = (...xy: number[]) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));

function expectPressure(cells: Record<string, number>[], exact: (x: number, y: number) => number) {
  expect(cells.length).toBeGreaterThan(0);
  for (const { x, y, pressure } of cells) expect(pressure / exact(x, y)).toBeCloseTo(1, 8);
}

describe("run", () => {
  test("solves a case and says where the results are", async () => {
    const { cells, summary, stdout, stderr, out } = await succeed("run", {});
    expectPressure(cells, (x) => 1 + x);
    expect(summary.boundaryFlux.west).toBeCloseTo(1 + 0.01 * 100, 9);
    expect(summary.cells[1] + summary.cells[2]).toBe(cells.length);
    expect(stdout).toMatch(/Open .*results\.pvd in ParaView/);
    expect(stdout).toContain(out);
    expect(stderr).toBe("");
  });

  test("a part of the boundary has its exact length on triangles, and a notice on rectangles", async () => {
    const boundary = {
      well: { along: polyline(0, 0.3, 0, 0.43), flux: -1 },
      east: { pressure: 0 },
    };
    const exact = await succeed("run", { boundary, mesh: { type: "simplex", cellSize: 0.25 } });
    expect([exact.summary.boundaryFlux.well, exact.stderr]).toEqual([
      expect.closeTo(-0.13, 12),
      "",
    ]);
    const rough = await succeed("run", { boundary, mesh: { type: "cartesian", cellSize: 0.25 } });
    expect(rough.stderr).toMatch(/boundary.well is 0.1300 m long, but .* 0.2500 m in all/);
  });

  test("a tolerance closes a gap, and pruning leaves the others their apertures", async () => {
    const { summary } = await succeed("run", {
      fractures: [
        polyline(0, 0.25, 0.995, 0.25),
        polyline(0.3, 0.5, 0.6, 0.6),
        polyline(0, 0.75, 1, 0.75),
      ],
      network: { tolerance: "1 cm", dropIsolated: true },
      fracture: { aperture: [0.01, 7, 0.02], permeability: 100 },
    });
    expect(summary.boundaryFlux.west).toBeCloseTo(1 + 1 + 2, 8);
  });

  test("takes units, comments and trailing commas", async () => {
    const { cells, summary } = await succeed(
      "run",
      `\ufeff{ // no fractures\r\n "domain": {"min": [0, 0], "max": ["0.1 km", 50]},
        "mesh": {"type": "cartesian", "cellSize": "25 m"}, /* water */
        "fluid": {"density": "1 g/cm^3", "viscosity": "1 cP"}, "solid": {"permeability": "1 um^2"},
        "boundary": {"west": {"flux": "-1 mm/s"}, "east": {"pressure": "1 bar"},},}`,
    );
    expectPressure(cells, (x) => 1e5 + 1e6 * (100 - x));
    expect(summary.boundaryFlux.east).toBeCloseTo(50, 8);
  });

  test("gives each fracture of a file its own aperture, also past a dropped one", async () => {
    const { summary, stderr } = await succeed(
      "run",
      { fractures: "f.csv", fracture: { aperture: [0.01, 7, "20 mm"], permeability: 100 } },
      { "f.csv": "id,x0,y0,x1,y1\nA,0,0.25,1,0.25\nB,5,5,6,6\nC,0,0.75,1.5,0.75\n" },
    );
    expect(summary.boundaryFlux.west).toBeCloseTo(1 + 1 + 2, 8);
    expect(stderr).toMatch(/notice: .*id B, line 3 of f\.csv/);
    expect(stderr).toMatch(/notice: .*id C, line 4 of f\.csv/);
  });

  test("holds a pressure along part of a polygon", async () => {
    const { cells, summary } = await succeed("run", {
      domain: { polygon: polyline(0, 0, 4, 3, 1, 7, -3, 4) },
      fractures: undefined,
      mesh: { type: "simplex", cellSize: 1 },
      boundary: {
        inlet: { along: polyline(-3, 4, 0, 0), pressure: 6 },
        outlet: { along: polyline(4, 3, 1, 7), pressure: 1 },
      },
    });
    expectPressure(cells, (x, y) => 6 - 0.8 * x - 0.6 * y);
    expect(summary.boundaryFlux.outlet).toBeCloseTo(5, 8);
  });

  test("passes on a tensor, leakage, grid lines and constants of other physics", async () => {
    const { cells } = await succeed("run", {
      fractures: undefined,
      mesh: { type: "tensor", x: [0, 0.1, 1], y: [0, 0.7, 1] },
      solid: { permeability: polyline(2, 0, 0, 9), shearModulus: "15 GPa" },
      initial: { temperature: "20 degC" },
      boundary: { west: { pressure: 1 }, east: { pressure: 3, leakage: 2 } },
    });
    expectPressure(cells, (x) => 1 + x);
  });

  test("steps in time under gravity, saving every step", async () => {
    const { cells, summary, out } = await succeed("run", {
      fractures: undefined,
      gravity: true,
      initial: { pressure: 5 },
      boundary: { north: { pressure: 1 } },
      time: { end: "1 h", step: "20 min" },
    });
    expectPressure(cells, (_, y) => 1 + 9.80665 * (1 - y));
    expect(summary.timeSteps).toBe(3);
    expect(readdirSync(out).filter((name) => name.includes("_2d_"))).toHaveLength(4);
  });

  test("runs a 3D mesh file", async () => {
    const { cells } = await succeed(
      "run",
      {
        domain: undefined,
        fractures: undefined,
        mesh: { file: "cube.msh" },
        fracture: { aperture: [9, 9, 0.01] },
      },
      { "cube.msh": readFileSync(inRepository("tests/io/meshes/cube-tetrahedra-41-bin.msh")) },
    );
    expect(new Set(cells.map(({ dim }) => dim))).toEqual(new Set([3, 2]));
    expectPressure(cells, (x) => 1 + x);
  });

  test("the parameters in the summary are a case that gives the same results", async () => {
    const changes = { fractures: "f.csv", solid: { permeability: "3 D" } };
    const first = await succeed("run", changes, { "f.csv": "0.1,0.2,0.8,0.7" });
    const second = await succeed("run", JSON.stringify(first.summary.parameters));
    expect(second.cells).toEqual(first.cells);
  });

  test("the example conserves mass and stays between its boundary pressures", async () => {
    const out = scratchFolder();
    const { status, stderr } = await fissura([
      "run",
      inRepository("examples/crossing-fractures.json"),
      "-o",
      out,
    ]);
    expect([status, stderr]).toEqual([0, ""]);
    const { cells, summary } = readResults(out);
    expect(summary.boundaryFlux.east / summary.boundaryFlux.west).toBeCloseTo(-1, 8);
    expect(cells.every(({ pressure }) => pressure > 0 && pressure < 1e6)).toBe(true);
  });

  test("the case in the manual runs", async () => {
    const manual = readFileSync(inRepository("docs/case-files.md"), "utf8");
    const [, text] = /```json\n(.*?)```/s.exec(manual) ?? [];
    expect((await succeed("run", text)).summary.timeSteps).toBe(10);
  });
});

describe("mesh", () => {
  test("writes only the grid, for any physics and without materials", async () => {
    const { cells, out } = await succeed("mesh", {
      physics: "thm",
      fluid: undefined,
      boundary: { west: { displacement: [0, null] } },
      constraints: [polyline(0.3, 0, 0.3, 1)],
    });
    const measure = (kept: typeof cells) => kept.reduce((sum, { volume }) => sum + volume, 0);
    expect(Object.keys(cells[0])).toEqual(["dim", "x", "y", "z", "volume"]);
    expect(measure(cells.filter(({ dim }) => dim === 1))).toBeCloseTo(1, 12);
    expect(measure(cells.filter(({ dim, x }) => dim === 2 && x < 0.3))).toBeCloseTo(0.3, 12);
    expect(readdirSync(out)).toContain("results.pvd");
  });

  test("says so if a mesh file lacks the fractures that the case expects", async () => {
    const mesh = readFileSync(inRepository("tests/io/meshes/cube-hexahedra-22.msh"), "utf8");
    const { stderr } = await succeed(
      "mesh",
      { domain: undefined, fractures: undefined, mesh: { file: "cube.msh" } },
      { "cube.msh": mesh.replace("FRACTURE_2", "joint") },
    );
    expect(stderr).toMatch(/^notice: cube.msh has no fractures/);
  });

  test("counts many repairs in one notice, and lists them in a file", async () => {
    const outside = Array.from({ length: 25 }, (_, i) => polyline(2 + i, 0, 2 + i, 1));
    const { stderr, summary, out } = await succeed("mesh", {
      fractures: [...CHANNEL.fractures, ...outside],
    });
    expect(summary).toMatchObject({ repairs: { dropped: 25 }, notices: { length: 1 } });
    expect(stderr).toMatch(/^notice: .*25 dropped \(25 m in all\).*repairs.csv.*\n$/);
    expect(readFileSync(join(out, "repairs.csv"), "utf8").match(/^dropped,/gm)).toHaveLength(25);
  });
});

test("on a terminal, a progress bar fits the line and is cleared at the end", async () => {
  vi.stubEnv("TERM", "xterm");
  const { path, out } = writeCase({});
  const { stderr } = await fissura(["run", path, "--out", out], { isTTY: true, columns: 40 });
  const frames = stderr.split("\r\x1b[K");
  expect(frames.some((frame) => /^\[#+-+\] +\d+% Solving$/.test(frame))).toBe(true);
  expect(frames.every((frame) => frame.length < 40)).toBe(true);
  expect(frames.at(-1)).toBe("");
});
