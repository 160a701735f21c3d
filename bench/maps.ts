// Published outcrop maps through the command, and seeded messy maps through the library.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createFractureNetwork, createMdg, readFractures, type Grid } from "fissura";
import { faultsOf, flowAcross } from "../tests/fracs/map-checks.js";
import { messyMap } from "../tests/fracs/messy-maps.js";
import { caseOfMap, OUTCROP_MAPS } from "../tests/reference/outcrop-maps.js";
import { measureCase } from "./measure.js";

const LIMIT_SECONDS = 60;
const SEEDS = 300;

/** Times each map, compares it with finer meshes, and then tries the messy ones. */
export async function benchmarkMaps(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fissura-maps-"));
  const rows: Record<string, object> = {};
  try {
    for (const { file, cellSize, accuracy } of OUTCROP_MAPS) {
      const settings = caseOfMap(file, cellSize);
      const run = (changes: object) => {
        writeFileSync(join(folder, "case.json"), JSON.stringify({ ...settings, ...changes }));
        return measureCase(join(folder, "case.json"));
      };
      const { wall, boundaryFlux } = run({});
      if (wall > LIMIT_SECONDS) throw new Error(`${file} took ${wall.toFixed(0)} s.`);
      const change = (changes: object) =>
        percent((run(changes).boundaryFlux?.east ?? NaN) / (boundaryFlux?.east ?? NaN) - 1);
      const network = createFractureNetwork(await readFractures(settings.fractures, { dim: 2 }));
      const { rock } = await createMdg(network, { type: "simplex", cellSize });
      const angles = leastAngles(rock);
      rows[file] = {
        triangles: rock.cellCount,
        seconds: Number(wall.toFixed(1)),
        "under 20°": percent(angles.filter((angle) => angle < 20).length / angles.length),
        "least angle": Number(angles.reduce((a, b) => Math.min(a, b)).toPrecision(2)),
        "flow, slivers refined": change({
          mesh: { ...settings.mesh, minCellSize: cellSize / 100 },
        }),
        "flow, half the size": change({ mesh: { ...settings.mesh, cellSize: cellSize / 2 } }),
        "flow, gaps closed": change({ network: { tolerance: accuracy } }),
      };
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  console.table(rows);
  await benchmarkMesses(1, SEEDS);
}

/** Every 25th map has 3,000 traces, and the others 150. */
export async function benchmarkMesses(first: number, last: number): Promise<void> {
  const overshoots: number[] = [];
  let worstImbalance = 0;
  for (let seed = first; seed <= last; seed++) {
    try {
      const { fractures, tolerance, cellSize } = messyMap(seed, seed % 25 === 0 ? 3000 : 150);
      const network = createFractureNetwork(fractures, undefined, { tolerance });
      const mdg = await createMdg(network, { type: "simplex", cellSize });
      const [fault] = faultsOf(fractures, network, mdg);
      if (fault) throw new Error(fault);
      const { imbalance, overshoot } = await flowAcross(mdg);
      worstImbalance = Math.max(worstImbalance, imbalance);
      overshoots.push(overshoot);
      if (overshoot > 0.02)
        console.log(`${seed}: the pressure overshoots by ${percent(overshoot)}.`);
    } catch (error) {
      console.log(`${seed}: FAILED. ${String(error)}`);
      process.exitCode = 1;
    }
  }
  const over = (share: number) => overshoots.filter((overshoot) => overshoot > share).length;
  console.log(
    `${overshoots.length} of ${last - first + 1} messy maps gave a valid grid and a solution, with mass conserved to ${worstImbalance.toExponential(0)}. ` +
      `A pressure left the boundary's range by over 0.1% in ${over(0.001)}, by over 1% in ${over(0.01)}, and by ${percent(Math.max(0, ...overshoots))} at most.`,
  );
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** Of each triangle, in degrees. The least angle is between the two longest sides. */
function leastAngles({ nodes, cellNodes: { items }, cellVolumes }: Grid): Float64Array {
  return cellVolumes.map((area, cell) => {
    const [, middle, longest] = [0, 1, 2]
      .map((k) => {
        const [a, b] = [3 * items[3 * cell + k], 3 * items[3 * cell + ((k + 1) % 3)]];
        return Math.hypot(nodes[a] - nodes[b], nodes[a + 1] - nodes[b + 1]);
      })
      .sort((a, b) => a - b);
    return (180 / Math.PI) * Math.asin((2 * area) / (middle * longest));
  });
}
