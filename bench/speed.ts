// Times reference cases as whole processes, beside a peer if one is given:
//
//     npm run bench -- [CASE...] [--peer PROGRAM ARGUMENTS...]
//
// The peer is called with a case file and an output folder, where it must leave a summary.json.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { RunSummary } from "fissura";

const OWN_RUNS = 5;

type Measurement = Pick<RunSummary, "cells" | "unknowns" | "seconds"> & {
  readonly peakMemoryMb: number;
  readonly wall: number;
};

function measure(command: (out: string) => string[]): Measurement {
  const out = mkdtempSync(join(tmpdir(), "fissura-bench-"));
  try {
    const [program, ...args] = command(out);
    const started = performance.now();
    const { status, stderr, error } = spawnSync(program, args, { encoding: "utf8" });
    const wall = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
    const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")) as Measurement;
    return { ...summary, wall };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function column({ cells, unknowns, seconds, wall, peakMemoryMb }: Measurement) {
  const phases = Object.entries(seconds).filter(([phase]) => phase !== "total");
  const rest = phases.reduce((left, [, spent]) => left - spent, wall);
  const times = [...phases, ["start-up and the rest", rest], ["whole process", wall]] as const;
  return new Map<string, number | undefined>([
    ["rock cells", Object.values(cells).at(-1)],
    ["unknowns", unknowns],
    ...times.map(([phase, spent]) => [`${phase} (s)`, Number(spent.toFixed(2))] as const),
    ["peak memory (MB)", peakMemoryMb],
  ]);
}

function benchmark(name: string, peerCommand: readonly string[]): void {
  const file = resolve(
    process.env.FISSURA_REFERENCE_DATA ?? "../shared",
    "cases",
    name,
    "case.json",
  );
  if (!existsSync(file)) throw new Error(`${file} is missing. Set FISSURA_REFERENCE_DATA.`);
  const runOwn = () =>
    measure((out) => [process.execPath, "dist/cli/main.js", "run", file, "--out", out]);
  const runPeer = () =>
    peerCommand.length > 0 ? measure((out) => [...peerCommand, file, out]) : undefined;
  // The peer compiles kernels on first use, so its second run counts. Ours stand on both sides of
  // that one, since a machine's speed drifts.
  runPeer();
  const before = Array.from({ length: OWN_RUNS >> 1 }, runOwn);
  const peer = runPeer();
  const after = Array.from({ length: OWN_RUNS - before.length }, runOwn);
  const runs = [...before, ...after].sort((a, b) => a.wall - b.wall);
  const own = runs[OWN_RUNS >> 1];

  const range = `${runs[0].wall.toFixed(2)} to ${runs[OWN_RUNS - 1].wall.toFixed(2)} s`;
  console.log(`\n${name}: the median of ${OWN_RUNS} runs, which took ${range}`);
  const peerColumn = peer && column(peer);
  const rows = Array.from(column(own), ([row, Fissura]) => {
    const theirs = peerColumn?.get(row);
    return [row, theirs === undefined ? { Fissura } : { Fissura, peer: theirs }] as const;
  });
  console.table(Object.fromEntries(rows));
  if (!peer) return;
  const share = (100 * own.peakMemoryMb) / peer.peakMemoryMb;
  console.log(
    `${(peer.wall / own.wall).toFixed(1)} times as fast, in ${share.toFixed(0)}% of the memory`,
  );
}

const args = process.argv.slice(2);
const split = args.includes("--peer") ? args.indexOf("--peer") : args.length;
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
try {
  for (const name of split > 0 ? args.slice(0, split) : ["speed-flow-2d"])
    benchmark(name, args.slice(split + 1));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
