// npm run bench -- [NAME...] [--peer PROGRAM ARGUMENTS...]
//
// A name is one of those below, a part such as published-3d/1, robustness/1-100,
// or that of a reference case. The peer
// is called with a case file and an output folder, where it must leave a summary.json.
import { cpus } from "node:os";
import { benchmarkManyFractures } from "./many-fractures.js";
import { benchmarkFactorization } from "./factorization.js";
import { benchmarkGeneration } from "./generation.js";
import { benchmarkMaps, benchmarkMesses } from "./maps.js";
import { benchmarkMeshes } from "./meshes.js";
import { benchmarkParticles } from "./particles.js";
import { benchmarkPetsc } from "./petsc.js";
import { runPublished3d } from "./published-3d.js";
import { benchmarkRobustness } from "./robustness.js";
import { benchmarkScaling, SCALING_CASES } from "./scaling.js";
import { benchmarkCase, benchmarkSpeed } from "./speed.js";
import { benchmarkSurfaces } from "./surfaces.js";

const benchmarks = new Map<string, () => void | Promise<void>>([
  ["many-fractures", () => benchmarkManyFractures()],
  ["factorization", () => benchmarkFactorization(args.slice(split + 1))],
  ["generation", () => benchmarkGeneration()],
  ["maps", () => benchmarkMaps()],
  ["meshes", () => benchmarkMeshes()],
  ["particles", () => benchmarkParticles()],
  ["petsc", () => benchmarkPetsc("flow")],
  ["petsc-thm", () => benchmarkPetsc("thm")],
  ["published-3d", () => runPublished3d()],
  ["speed", () => benchmarkSpeed(args.slice(split + 1))],
  ["surfaces", () => benchmarkSurfaces()],
  ...Object.entries(SCALING_CASES).map(
    ([name, cases]) => [name, () => benchmarkScaling(name, cases)] as const,
  ),
]);

const args = process.argv.slice(2);
const split = args.includes("--peer") ? args.indexOf("--peer") : args.length;
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
try {
  for (const name of split > 0 ? args.slice(0, split) : ["speed"]) {
    const [, level] = /^published-3d\/(.+)/.exec(name) ?? [];
    const seeds = /^robustness\/(\d+)-(\d+)$/.exec(name);
    const messes = /^maps\/(\d+)-(\d+)$/.exec(name);
    if (level) await runPublished3d([level]);
    else if (seeds) benchmarkRobustness(Number(seeds[1]), Number(seeds[2]), args.slice(split + 1));
    else if (messes) await benchmarkMesses(Number(messes[1]), Number(messes[2]));
    else if (benchmarks.has(name)) await benchmarks.get(name)?.();
    else benchmarkCase(name, args.slice(split + 1));
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
