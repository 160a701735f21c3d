import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { AWKWARD, CASE, NETWORK, outcomeIn, project, readTable } from "../ensemble/set-up.js";
import { MPI_HERE } from "./mpi.js";
import { type Slurm, startSlurm } from "./slurm.js";

const WAITING = { timeout: 400_000, interval: 50 };
const SWEEP = { case: "case.json", fractures: "network.json" };

vi.setConfig({ testTimeout: 600_000 });

let slurm: Slurm;
beforeAll(async () => {
  slurm = await startSlurm({ cpus: 4, settings: ["MaxArraySize=4"] });
}, 120_000);
afterAll(() => slurm?.stop(), 120_000);

function sweepOver(sweep: object) {
  const at = project({
    "case.json": CASE,
    "network.json": NETWORK,
    "sweep.json": { ...SWEEP, ...sweep },
  });
  const start = (out: string, ...flags: string[]) => {
    const words = [resolve("dist/cli/main.js"), "ensemble", "sweep.json", "--out", out, ...flags];
    const child = spawn(process.execPath, words, { cwd: at(), env: { ...slurm.env, ...MPI_HERE } });
    let printed = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => (printed += text));
    const ended = once(child, "close").then(() => ({ status: child.exitCode, printed }));
    return Object.assign(ended, { child });
  };
  return { at, start };
}

/** The processes that one of ours has started. */
function childrenOf(parent: number | undefined): number[] {
  return readdirSync("/proc")
    .map(Number)
    .filter((id) => {
      try {
        return Number(/\) \S (\d+)/.exec(readFileSync(`/proc/${id}/stat`, "utf8"))?.[1]) === parent;
      } catch {
        return false;
      }
    });
}

function endedIn(folder: string): number {
  return existsSync(folder) ? readdirSync(folder).filter((it) => it.endsWith(".json")).length : 0;
}

test("100 members give the same tables here and through Slurm, though some are killed", async () => {
  const { at, start } = sweepOver({
    seeds: { count: 50 },
    grid: { "fracture.aperture": [0.01, 0.02] },
  });
  const failuresIn = (out: string) =>
    readTable(at(out, "members.csv")).filter(({ status }) => status !== "done");

  const local = start("here", "--processes", "2");
  await vi.waitUntil(() => endedIn(at("here/members")) >= 4, WAITING);
  await vi.waitUntil(() => {
    for (const id of childrenOf(local.child.pid)) {
      try {
        process.kill(id, "SIGKILL");
      } catch {
        // It has just ended by itself.
      }
    }
    const records = readdirSync(at("here/members")).filter((name) => name.endsWith(".json"));
    return records.some((name) =>
      readFileSync(at("here/members", name), "utf8").includes("SIGKILL"),
    );
  }, WAITING);
  expect(await local).toMatchObject({ status: 2 });
  const killed = failuresIn("here");
  for (const { reason } of killed) expect(reason).toContain("stopped by SIGKILL");
  const again = await start("here");
  expect(again.printed).toContain(`Running ${killed.length} of 100`);
  expect(again.status).toBe(0);

  const flags = ["--slurm", "--members-per-task", "17", "--max-running", "2", "--time", "10:00"];
  const queued = start(AWKWARD, ...flags, "--memory", "1G");
  await vi.waitUntil(() => endedIn(at(AWKWARD, "members")) >= 4, WAITING);
  const running = (await slurm.run("squeue", "-h", "-t", "running", "-o", "%i")).trim().split("\n");
  expect(running.length).toBeLessThanOrEqual(2);
  await slurm.run("scancel", running[0]);
  expect(await queued).toMatchObject({
    status: 2,
    printed: expect.stringMatching(/job \d+, \d+\./) as string,
  });
  const lost = failuresIn(AWKWARD);
  expect(lost.map(({ reason }) => reason).join()).toContain("CANCELLED");
  const resumed = await start(AWKWARD, "--slurm", "--members-per-task", "8");
  expect(resumed.printed).toContain(`Submitted ${lost.length} member`);
  expect(resumed.status).toBe(0);

  expect(outcomeIn(at(AWKWARD))).toEqual(outcomeIn(at("here")));
  const rates = readTable(at("here/members.csv")).map((row) => row["boundaryFlux.east"]);
  expect(new Set(rates).size).toBe(100);
  for (const array of readdirSync(at(AWKWARD, "slurm")))
    expect(readdirSync(at(AWKWARD, "slurm", array))).toContain("task-0.log");
  expect(existsSync(at("e"))).toBe(false);
});

test("queued members are never submitted twice, outlive Ctrl-C, and can be cancelled", async () => {
  const { at, start } = sweepOver({ seeds: { count: 2 } });
  const out = `back\\slash ${AWKWARD}`;
  const queue = () => slurm.run("squeue", "-h", "--array", "-o", "%i");
  const refused = await start(out, "--slurm", "--partition", AWKWARD);
  expect(refused).toMatchObject({
    status: 1,
    printed: expect.stringContaining("partition") as string,
  });

  const waiting = start(out, "--slurm", "--partition", "closed");
  await vi.waitUntil(async () => (await queue()) !== "", WAITING);
  const before = await queue();
  waiting.child.kill("SIGINT");
  expect((await waiting).printed).toContain("the Slurm jobs go on");
  for (const flags of [["--slurm", "--detach"], []])
    expect((await start(out, ...flags)).printed).toContain("0 done, 0 failed, 2 pending");
  expect(await queue()).toBe(before);

  expect((await start(out, "--cancel")).printed).toContain("0 done, 2 failed");
  expect((await start(out, "--slurm", "--detach")).status).toBe(0);
  await vi.waitUntil(async () => (await queue()) === "", { ...WAITING, interval: 300 });
  expect((await start(out, "--collect")).printed).toContain("2 done, 0 failed");
  expect(readdirSync(at(out, "slurm"), { recursive: true }).join()).toContain("tasks.log");
  expect((await start(out, "--slurm", "--keep-results")).printed).toContain("2 done, 0 failed");
  expect(readdirSync(at(out, "results"))).toEqual(["seed-1", "seed-2"]);
});

test("a member in a task of one CPU starts its own two ranks of PETSc", async () => {
  const solver = { linear: "petsc", ranks: 2 };
  const { at, start } = sweepOver({ seeds: [1], grid: { solver: [{}, solver] } });
  expect(await start("out", "--slurm")).toMatchObject({ status: 0 });
  const [builtIn, petsc] = readTable(at("out/members.csv")).map((row) =>
    Number(row["boundaryFlux.east"]),
  );
  expect(petsc).toBeCloseTo(builtIn, 9);
});
