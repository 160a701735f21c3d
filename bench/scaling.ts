import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { column, measureCase, medianOf, type Measurement } from "./measure.js";

const ROUNDS = 3;
const SIDE = 1000;

/** Cell sizes that give just over 100,000 and 1,000,000 rock cells. */
const CELL_SIZES = { cartesian: [SIDE / 48, SIDE / 104], simplex: [36.3, 16.5] };

/** A square across an axis, at `level` and between `from` and `to` in eighths of the side. */
function square(axis: number, level: number, from: number, to: number): number[][] {
  const corners = [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  return corners.map((corner) => corner.toSpliced(axis, 0, level).map((x) => (x * SIDE) / 8));
}

/** Nine crossing fractures, 1e8 times as permeable as the granite around them. */
function caseOf(type: string, cellSize: number): object {
  return {
    physics: "flow",
    domain: { min: [0, 0, 0], max: [SIDE, SIDE, SIDE] },
    fractures: [0, 1, 2].flatMap((axis) => [
      square(axis, 2, 0, 5),
      square(axis, 4, 1, 7),
      square(axis, 6, 5, 7),
    ]),
    mesh: { type, cellSize },
    fluid: { density: 1000, viscosity: 1e-3 },
    solid: { permeability: 1e-17 },
    fracture: { aperture: 1e-4, permeability: 1e-9 },
    boundary: { west: { pressure: "1 MPa" }, east: { pressure: 0 } },
  };
}

/** Steady 3D flow at a million cells and at a tenth of that, in turns. */
export function benchmarkScaling(type: keyof typeof CELL_SIZES): void {
  const folder = mkdtempSync(join(tmpdir(), "fissura-scaling-"));
  try {
    const file = join(folder, "case.json");
    const runs: Measurement[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      CELL_SIZES[type].forEach((cellSize, i) => {
        writeFileSync(file, JSON.stringify(caseOf(type, cellSize)));
        runs[i].push(measureCase(file));
      });
    }
    const [small, large] = runs.map((each) => column(medianOf(each)));
    const rows = Array.from(large, ([row, million = NaN]) => {
      const tenth = small.get(row) ?? NaN;
      return [row, { tenth, million, growth: Number((million / tenth).toFixed(1)) }] as const;
    });
    console.log(`\nScaling on ${type} grids: the median of ${ROUNDS} runs`);
    console.table(Object.fromEntries(rows));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
