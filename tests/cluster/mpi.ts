import { readdirSync, readFileSync } from "node:fs";
import { vi } from "vitest";

const MARK = `FISSURA_TEST_RUN=${process.pid}`;

/** Lets Open MPI run as root and on a busy machine. */
export const MPI_HERE = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMPI_MCA_btl: "self,vader",
};

/** Also allows more ranks than cores, and marks the processes that this one starts. */
export function prepareMpi(): void {
  const settings = {
    ...MPI_HERE,
    OMPI_MCA_rmaps_base_oversubscribe: "1",
    OMPI_MCA_hwloc_base_binding_policy: "none",
    FISSURA_TEST_RUN: `${process.pid}`,
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
}

/** The launchers and ranks that this process has started and that still live. A launcher has rank -1. */
export function driverProcesses(): { pid: number; rank: number }[] {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const [command, variables] = ["cmdline", "environ"].map((file) =>
        readFileSync(`/proc/${pid}/${file}`, "utf8"),
      );
      if (!command.includes("driver.py") || !variables.split("\0").includes(MARK)) return [];
      return { pid: Number(pid), rank: Number(/\0PMIX_RANK=(\d+)/.exec(variables)?.[1] ?? -1) };
    } catch {
      // It is no process, or has just ended.
      return [];
    }
  });
}
