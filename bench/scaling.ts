import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { column, measureCase, medianOf, type Measurement } from "./measure.js";

/** Rounds are repeated up to three times, while they have taken less than this many seconds. */
const TIME_FOR_ROUNDS = 60;
const SIDE = 1000;
const DOMAIN = { min: [0, 0, 0], max: [SIDE, SIDE, SIDE] };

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
function flowCase(type: string, cellSize: number): object {
  return {
    physics: "flow",
    domain: DOMAIN,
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

/** One step of cold water into a fracture, in a cube that is sheared until the fracture slips. */
export function thmCase(cellSize: number) {
  return {
    physics: "thm",
    domain: { min: [0, 0, 0], max: [100, 100, 100] },
    fractures: [
      [
        [0, 25, 50],
        [75, 25, 50],
        [75, 75, 50],
        [0, 75, 50],
      ],
    ],
    mesh: { type: "cartesian", cellSize },
    fluid: {
      density: 1000,
      viscosity: 1e-3,
      compressibility: 4e-10,
      thermalExpansion: 2e-4,
      specificHeatCapacity: 4180,
      thermalConductivity: 0.6,
    },
    solid: {
      permeability: 1e-15,
      porosity: 0.05,
      shearModulus: 1.5e10,
      lameLambda: 1e10,
      biotCoefficient: 0.8,
      density: 2700,
      specificHeatCapacity: 800,
      thermalConductivity: 3,
      thermalExpansion: 2.4e-5,
    },
    fracture: { aperture: 1e-4, frictionCoefficient: 0.4 },
    initial: { temperature: 370 },
    boundary: {
      west: { pressure: "2 MPa", temperature: 350 },
      east: { pressure: 0 },
      bottom: { displacement: [0, 0, 0] },
      top: { displacement: [0.06, 0, -0.02] },
    },
    time: { end: 1e7, step: 1e7 },
  };
}

/** The same rock in a cube ten times as large, with three crossing fractures of which a third opens by centimetres. */
function openingCase(cellSize: number): object {
  const thm = thmCase(cellSize);
  return {
    ...thm,
    domain: DOMAIN,
    fractures: [square(2, 4, 0, 6), square(1, 4, 2, 6), square(0, 4, 2, 6)],
    boundary: { ...thm.boundary, top: { displacement: [0.6, 0, -0.2] } },
    time: { end: 1e8, step: 1e8 },
  };
}

/** Each has a case of just over 100,000 and one of just over 1,000,000: rock cells for flow, unknowns for THM. */
export const SCALING_CASES = {
  scaling: [SIDE / 48, SIDE / 104].map((cellSize) => flowCase("cartesian", cellSize)),
  "scaling-tetrahedra": [36.3, 16.5].map((cellSize) => flowCase("simplex", cellSize)),
  "scaling-thm": [100 / 28, 100 / 60].map(thmCase),
  "scaling-opening": [SIDE / 28, SIDE / 60].map(openingCase),
};

/** Runs a small and a large case in turns. */
export function benchmarkScaling(name: string, cases: readonly object[]): void {
  const folder = mkdtempSync(join(tmpdir(), "fissura-scaling-"));
  try {
    const file = join(folder, "case.json");
    const runs: Measurement[][] = [[], []];
    const spent = () => runs.flat().reduce((sum, { wall }) => sum + wall, 0);
    while (runs[0].length < 3 && spent() < TIME_FOR_ROUNDS) {
      cases.forEach((settings, i) => {
        writeFileSync(file, JSON.stringify(settings));
        runs[i].push(measureCase(file));
      });
    }
    const [small, large] = runs.map((each) => withRates(medianOf(each)));
    const rows = Array.from(large, ([row, million = NaN]) => {
      const tenth = small.get(row) ?? NaN;
      return [row, { tenth, million, growth: Number((million / tenth).toFixed(1)) }] as const;
    });
    console.log(`\n${name}: the median of ${runs[0].length} runs`);
    console.table(Object.fromEntries(rows));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function withRates(run: Measurement) {
  const { wall, seconds, newtonIterations, linearIterations = 0 } = run;
  const each = (total: number) => Number((total / newtonIterations).toFixed(2));
  return column(run)
    .set("Krylov iterations for each", each(linearIterations))
    .set("whole process for each (s)", each(wall))
    .set("assemble and solve for each (s)", each(seconds.assemble + seconds.solve));
}
