import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runTimeDependentModel, SolverError, type TimeStep } from "fissura";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Channel } from "../../src/io/node/mpi/channel.js";
import { CHANNEL, writeCase } from "../cli/harness.js";
import { maxDifference } from "../grids/meshes.js";
import { scratchFolder } from "../io/scratch.js";
import { crossing, flowIn, unit } from "../models/set-up.js";
import { driverProcesses, prepareMpi } from "./mpi.js";

const solver = { linear: "petsc", ranks: 2 } as const;
const fluid = { ...unit.fluid, compressibility: 0.5 };
const parameters = { ...unit, fluid, time: { end: 0.06, step: 0.01 } };
const Flow = flowIn({ fractures: crossing });
const quiet = { onNotice: () => undefined };

beforeEach(prepareMpi);
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function kill(rank: number): void {
  for (const each of driverProcesses()) if (each.rank === rank) process.kill(each.pid, "SIGKILL");
}

/** Kills it once the other rank has been asked to solve, and so will wait for it. */
function killInSolve(rank: number): void {
  const original = Reflect.get(Channel.prototype, "send");
  let asked = 0;
  vi.spyOn(Channel.prototype, "send").mockImplementation(function (this: Channel, message) {
    if (message.task === "solve" && ++asked === 2) kill(rank);
    original.call(this, message);
  });
}

test.each([
  ["rank 1 in a solve", () => killInSolve(1)],
  ["rank 0 between steps", () => kill(0)],
  ["the launcher", () => kill(-1)],
])(
  "killing %s ends the run at once, leaves no process and keeps the checkpoint",
  async (_, strike) => {
    const [output, failed] = [scratchFolder(), vi.fn()];
    class Struck extends Flow {
      override afterFailedStep = failed;
      override afterTimeStep({ index }: TimeStep) {
        if (index === 3) strike();
      }
    }
    const run = runTimeDependentModel(new Struck({ ...parameters, solver }), { output, ...quiet });
    await expect(run).rejects.toThrow(SolverError);
    await expect(run).rejects.toThrow(/A rank of PETSc has died/);
    expect([driverProcesses(), failed.mock.calls]).toEqual([[], []]);

    vi.restoreAllMocks();
    const resumed = await runTimeDependentModel(new Flow({ ...parameters, solver }), {
      output,
      resume: true,
      ...quiet,
    });
    const unbroken = await runTimeDependentModel(new Flow(parameters));
    expect(resumed.summary.resumedAt?.[0]).toBeCloseTo(0.03, 12);
    expect(maxDifference(resumed.field("pressure"), unbroken.field("pressure"))).toBeLessThan(1e-7);
  },
);

test.each(["SIGKILL", "SIGTERM"] as const)(
  "the ranks end with a command that gets %s",
  async (signal) => {
    const { path, out } = writeCase({
      fluid: { ...CHANNEL.fluid, compressibility: 0.5 },
      time: { end: 1, step: 1e-5 },
      solver,
    });
    const command = spawn(process.execPath, ["dist/cli/main.js", "run", path, "--out", out]);
    const patience = { timeout: 60_000, interval: 200 };
    await expect.poll(() => existsSync(join(out, "results.pvd")), patience).toBe(true);
    expect(driverProcesses()).toHaveLength(3);
    command.kill(signal);
    await once(command, "exit");
    await expect.poll(driverProcesses, patience).toEqual([]);
  },
);
