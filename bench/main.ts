// npm run bench -- [NAME...] [--peer PROGRAM ARGUMENTS...]
//
// A name is one of those below, or that of a reference case. The peer is called with a case file and
// an output folder, where it must leave a summary.json.
import { cpus } from "node:os";
import { benchmarkScaling } from "./scaling.js";
import { benchmarkCase } from "./speed.js";

const benchmarks = new Map<string, () => void | Promise<void>>([
  ["scaling", () => benchmarkScaling("cartesian")],
  ["scaling-tetrahedra", () => benchmarkScaling("simplex")],
]);

const args = process.argv.slice(2);
const split = args.includes("--peer") ? args.indexOf("--peer") : args.length;
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
try {
  for (const name of split > 0 ? args.slice(0, split) : ["speed-flow-2d"]) {
    const run = benchmarks.get(name) ?? (() => benchmarkCase(name, args.slice(split + 1)));
    await run();
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
