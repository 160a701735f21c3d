// The four benchmarks of Flemisch et al. (2018), on the built-in mesher.
import { readFileSync } from "node:fs";
import { Domain, readFractures, runStationaryModel, SinglePhaseFlow, type Results } from "fissura";
import { expect, test } from "vitest";
import { referencePath } from "./reference-data.js";

/** The RMS difference from a published curve, over the curve's range. */
function curveError(results: Results, field: string, file: string, dim = 2): number {
  const [header, ...lines] = readFileSync(referencePath("data", "bench2d", file), "utf8")
    .trim()
    .split(/\r?\n/);
  const xColumn = header.split(",").indexOf('"Points:0"');
  const rows = lines.map((line) => line.split(",").map(Number));
  const squares = rows.map((row) => {
    const point = row.slice(xColumn, xColumn + 2);
    return (results.valueAt(field, point, { dim }) - row[0]) ** 2;
  });
  const published = rows.map((row) => row[0]);
  const rms = Math.sqrt(squares.reduce((sum, square) => sum + square) / rows.length);
  const error = rms / (Math.max(...published) - Math.min(...published));
  console.log(`${file}: ${(100 * error).toFixed(2)}% on ${results.mdg.rock.cellCount} triangles`);
  return error;
}

test("Hydrocoin", async () => {
  const { results } = await import("../../examples/hydrocoin.js");
  expect(curveError(results, "pressure", "case1_hydrocoin_y-200.csv")).toBeLessThan(0.02);
});

test("the regular network", async () => {
  const { conductive, blocking } = await import("../../examples/regular.js");
  expect(curveError(conductive, "pressure", "case2a_regular_conductive_y0.7.csv")).toBeLessThan(
    0.02,
  );
  expect(curveError(conductive, "pressure", "case2a_regular_conductive_x0.5.csv", 1)).toBeLessThan(
    0.02,
  );
  expect(curveError(blocking, "pressure", "case2b_regular_blocking_diagonal.csv")).toBeLessThan(
    0.02,
  );
});

test("the complex network", async () => {
  const { downwards, sideways } = await import("../../examples/complex.js");
  expect(curveError(downwards, "pressure", "case3a_complex_top_to_bottom.csv")).toBeLessThan(0.02);
  expect(curveError(sideways, "pressure", "case3b_complex_left_to_right.csv")).toBeLessThan(0.02);
});

test("Sotra", async () => {
  class Sotra extends SinglePhaseFlow {
    override domain() {
      return Domain.box([0, 0], [700, 600]);
    }
    override fractures() {
      return readFractures(referencePath("data", "bench2d", "case4_sotra_network.csv"));
    }
    override meshing() {
      return { type: "simplex", cellSize: 7 } as const;
    }
    override flowBoundary() {
      return { west: { pressure: 1013250 }, east: { pressure: 0 } };
    }
  }
  const model = new Sotra({
    fluid: { density: 1, viscosity: 1 },
    solid: { permeability: 1e-14 },
    fracture: { aperture: 1e-2, permeability: 1e-8 },
  });
  const results = await runStationaryModel(model);
  expect(curveError(results, "pressure", "case4_sotra_mortardfm_y500.csv")).toBeLessThan(0.04);
  expect(curveError(results, "pressure", "case4_sotra_mortardfm_x625.csv")).toBeLessThan(0.04);
});
