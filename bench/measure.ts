// Measures whole processes that leave a summary.json.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { RunSummary } from "fissura";

export type Measurement = Pick<RunSummary, "cells" | "unknowns" | "seconds" | "newtonIterations"> &
  Partial<Pick<RunSummary, "failedSteps" | "notices" | "linearIterations" | "boundaryFlux">> & {
    readonly peakMemoryMb: number;
    readonly wall: number;
  };

export function measure(command: (out: string) => string[]): Measurement {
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

export function measureCase(file: string): Measurement {
  return measure((out) => [process.execPath, "dist/cli/main.js", "run", file, "--out", out]);
}

export function medianOf(runs: readonly Measurement[]): Measurement {
  return runs.toSorted((a, b) => a.wall - b.wall)[runs.length >> 1];
}

/** The figures of a run, by the name of their row in a table. */
export function column(run: Measurement) {
  const { cells, unknowns, seconds, wall, peakMemoryMb, newtonIterations, linearIterations } = run;
  const phases = Object.entries(seconds).filter(([phase]) => phase !== "total");
  const rest = phases.reduce((left, [, spent]) => left - spent, wall);
  const times = [...phases, ["start-up and the rest", rest], ["whole process", wall]] as const;
  return new Map<string, number | undefined>([
    ["rock cells", Object.values(cells).at(-1)],
    ["unknowns", unknowns],
    ...times.map(([phase, spent]) => [`${phase} (s)`, Number(spent.toFixed(2))] as const),
    ["peak memory (MB)", peakMemoryMb],
    ["Krylov iterations", linearIterations],
    ["Newton iterations", newtonIterations],
  ]);
}
