import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { column, measureCase, type Measurement } from "./measure.js";
import { SCALING_CASES, thmCase } from "./scaling.js";

const RANKS = 2;

/** A small and a larger case of each kind. A million unknowns of THM would not fit beside their ranks. */
const CASES = { flow: SCALING_CASES.scaling, thm: [100 / 28, 100 / 40].map(thmCase) };

/** Runs those with the built-in solver and on ranks. */
export async function benchmarkPetsc(kind: keyof typeof CASES): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fissura-petsc-"));
  try {
    for (const settings of CASES[kind]) {
      const [file, out] = [join(folder, "case.json"), join(folder, "out")];
      writeFileSync(file, JSON.stringify(settings));
      const builtIn = column(measureCase(file));
      const solver = { linear: "petsc", ranks: RANKS, petsc: { method: "fieldsplit" } };
      writeFileSync(file, JSON.stringify({ ...settings, solver }));
      const { run, rankMemoryMb } = await measureWithRanks(file, out);
      const petsc = column(run).set("peak memory of all ranks (MB)", rankMemoryMb);
      const rows = Array.from(
        petsc,
        ([row, value]) => [row, { builtIn: builtIn.get(row), petsc: value }] as const,
      );
      console.table(Object.fromEntries(rows));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function measureWithRanks(file: string, out: string) {
  const peaks = new Map<string, number>();
  const watch = setInterval(() => readPeaks(peaks), 200);
  const started = performance.now();
  const command = spawn(process.execPath, ["dist/cli/main.js", "run", file, "--out", out], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  await once(command, "exit").finally(() => clearInterval(watch));
  const wall = (performance.now() - started) / 1000;
  if (command.exitCode !== 0) throw new Error("The run on ranks failed.");
  const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")) as Measurement;
  const kilobytes = [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
  return { run: { ...summary, wall }, rankMemoryMb: Math.round(kilobytes / 1024) };
}

/** Notes the peak resident size, in kB, of each process that runs the driver. It needs Linux. */
function readPeaks(peaks: Map<string, number>): void {
  for (const pid of readdirSync("/proc")) {
    try {
      if (!readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("driver.py")) continue;
      const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
      if (peak) peaks.set(pid, Number(peak[1]));
    } catch {
      // It is no process, or has just ended.
    }
  }
}
