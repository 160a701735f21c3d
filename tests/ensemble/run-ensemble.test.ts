import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type EnsembleOptions, runEnsemble } from "../../src/ensemble/index.js";
import { fissura, readResults } from "../cli/harness.js";
import { AWKWARD, CASE, NETWORK, project, readTable } from "./set-up.js";

test("a member is fissura generate and fissura run, and only what is missing is run", async () => {
  const network = { ...NETWORK, dropIsolated: true };
  const sweep = { case: "case.json", fractures: "network.json", seeds: [7] };
  const at = project({
    "case.json": CASE,
    "network.json": network,
    "by-hand.json": { ...CASE, fractures: "drawn/fractures.csv" },
    "one.json": sweep,
    "two.json": { ...sweep, seeds: [2, 7] },
  });
  const ensemble = (name: string, ...flags: string[]) =>
    fissura(["ensemble", at(name), "--out", at("out"), "--keep-results", ...flags]);
  expect(await ensemble("one.json")).toMatchObject({ status: 0, stderr: "" });
  await fissura(["generate", at("network.json"), "--seed", "7", "--out", at("drawn")]);
  await fissura(["run", at("by-hand.json"), "--out", at("run")]);
  const { cells, summary } = readResults(at("run"));
  expect(readResults(at("out/results/seed-7")).cells).toEqual(cells);
  const [row] = readTable(at("out/members.csv"));
  expect(Number(row["boundaryFlux.east"])).toBe(summary.boundaryFlux.east);

  const written = () => statSync(at("out/members/seed-7.json")).mtimeMs;
  const first = written();
  expect((await ensemble("two.json")).stdout).toContain("2 done, 0 failed");
  expect([written(), readTable(at("out/members.csv"))[1]]).toEqual([first, row]);

  writeFileSync(at("network.json"), JSON.stringify(NETWORK));
  const refused = await ensemble("one.json");
  expect([refused.status, written()]).toEqual([1, first]);
  expect(refused.stderr).toContain(`${at("network.json")} has changed`);
  const redone = await ensemble("one.json", "--redo");
  expect(redone.stderr).toContain("leave out 1 earlier member");
  expect(readTable(at("out/members.csv"))).not.toEqual([row]);
});

test("keys are set by path and with units, and a bad value fails alone", async () => {
  const at = project({
    "case.json": { ...CASE, domain: NETWORK.domain },
    "sweep.json": {
      case: "case.json",
      grid: { "boundary.west.pressure": ["2 kPa", `=${AWKWARD}`] },
    },
  });
  const { status, stderr } = await fissura(["ensemble", at("sweep.json"), "-o", at("out")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("1 member failed")]);
  const [good, bad] = readTable(at("out/members.csv"));
  expect(good["boundary.west.pressure"]).toBe("2000");
  expect(Number(good["boundaryFlux.east"])).toBeCloseTo(2000, 6);
  expect(bad).toMatchObject({ "boundary.west.pressure": `'=${AWKWARD}`, status: "failed" });
  expect(bad.reason).toMatch(/^case\.json.*boundary\.west\.pressure/);
  expect(readTable(at("out/quantiles.csv")).at(-1)).toMatchObject({ failed: "1", count: "0" });
});

test("a module gives its measures, is tried again if killed, and is watched with its data", async () => {
  const at = project({
    "rock.txt": "3",
    "law.mjs": "export const drop = (seed) => 10 * seed;",
    "model.mjs": `
      import { existsSync, readFileSync, writeFileSync } from "node:fs";
      import { drop } from "./law.mjs";
      export async function model({ seed }) {
        const mark = new URL("killed", import.meta.url);
        if (!existsSync(mark)) {
          writeFileSync(mark, "");
          process.kill(process.pid, "SIGKILL");
        }
        const { Domain, SinglePhaseFlow } = await import(${JSON.stringify(new URL("../../dist/index.js", import.meta.url))});
        class Block extends SinglePhaseFlow {
          domain() { return Domain.box([0, 0], [1, 1]); }
          meshing() { return { type: "cartesian", cellSize: 0.5 }; }
          flowBoundary() { return { west: { pressure: drop(seed) }, east: { pressure: 0 } }; }
        }
        const permeability = Number(readFileSync(new URL("rock.txt", import.meta.url), "utf8"));
        return new Block({ fluid: { density: 1, viscosity: 1 }, solid: { permeability } });
      }
      export const measures = (results, { parameters }) =>
        ({ [parameters.label]: results.boundaryFlux.east, never: NaN });`,
  });
  const notices: string[] = [];
  const options = {
    ...{ module: at("model.mjs"), seeds: [2], list: [{ label: AWKWARD }], output: at("out") },
    onNotice: (message: string) => notices.push(message),
  };
  expect((await runEnsemble(options)).statistics).toMatchObject([{ done: 0, failed: 1 }]);
  expect(notices).toEqual([expect.stringContaining("stopped by SIGKILL")]);
  const { members, statistics } = await runEnsemble(options);
  expect(members[0].reason).toBeUndefined();
  expect(members[0].measures[AWKWARD]).toBeCloseTo(60, 9);
  expect(statistics[0].measures.never.count).toBe(0);
  expect(readFileSync(at("out/ensemble.svg"), "utf8")).not.toContain("<f>");
  expect(existsSync("e") || existsSync(at("out/results"))).toBe(false);
  for (const name of ["rock.txt", "law.mjs"]) {
    const before = readFileSync(at(name), "utf8");
    writeFileSync(at(name), `${before}\n`);
    await expect(runEnsemble(options)).rejects.toThrow(`${name} has changed`);
    writeFileSync(at(name), before);
  }
});

test("an interrupted ensemble keeps what is done, and a second one is kept out", async () => {
  const at = project({ "case.json": CASE, "network.json": NETWORK });
  const stop = new AbortController();
  const { members } = await runEnsemble({
    ...{ case: at("case.json"), fractures: at("network.json"), seeds: { count: 3 } },
    ...{ output: at("out"), processes: 1, signal: stop.signal },
    onProgress: (ended) => ended === 1 && stop.abort(),
  });
  expect(members.map(({ status }) => status)).toEqual(["done", "pending", "pending"]);
  const again = { case: at("case.json"), fractures: at("network.json"), seeds: [1] };
  const halt = new AbortController();
  const kept = await runEnsemble({
    ...{ ...again, output: at("out"), keepResults: true, signal: halt.signal },
    onProgress: () => halt.abort(),
  });
  expect(kept.members).toEqual([members[0]]);
  writeFileSync(at("out/lock"), "12 another-node");
  await expect(runEnsemble({ ...again, output: at("out") })).rejects.toThrow("on another-node");
});

test("a measure never shares a column with a parameter of another member", async () => {
  const wells = { in: { path: [[0.4, 0.4]], radius: 1e-3, rate: 2 } };
  const at = project({ "case.json": { ...CASE, domain: NETWORK.domain, wells } });
  await runEnsemble({
    case: at("case.json"),
    list: [{}, { "wells.in.rate": 3 }],
    output: at("out"),
  });
  const rows = readTable(at("out/members.csv"));
  expect(rows.map((row) => row["wells.in.rate"])).toEqual(["", "3"]);
  rows.forEach((row, i) => expect(Number(row["result.wells.in.rate"])).toBeCloseTo(2 + i, 9));
});

test("a module that runs its own ensemble is refused", async () => {
  const library = JSON.stringify(new URL("../../dist/ensemble/index.js", import.meta.url));
  const at = project({
    "model.mjs": `
      import { fileURLToPath } from "node:url";
      import { runEnsemble } from ${library};
      // Without the refusal, this keeps the chain of processes short.
      if (process.env.IS_NESTED) process.exit(3);
      process.env.IS_NESTED = "1";
      const module = fileURLToPath(import.meta.url);
      await runEnsemble({ module, seeds: [1], output: module + ".out" });`,
  });
  const refused = runEnsemble({ module: at("model.mjs"), seeds: [1], output: at("out") });
  await expect(refused).rejects.toThrow("runs its own ensemble");
});

test.each<[Partial<EnsembleOptions>, string]>([
  [{}, "nothing to sweep"],
  [{ seeds: [1] }, "Every seed would give the same run"],
  [{ fractures: "n.json", seeds: [1, 1] }, "given twice"],
  [{ fractures: "n.json", seeds: { count: 1e12 } }, "the limit is 100,000"],
  [{ grid: { gravity: [] } }, "one or more"],
  [{ grid: { gravity: [NaN] } }, "cannot be NaN"],
  [{ grid: { mean: [1] } }, "column of the table"],
  [{ grid: { status: [1] } }, "column of the table"],
  [{ grid: { gravity: [true] }, list: [{ gravity: false }] }, "both the grid and the list"],
  [{ grid: { gravity: [true] }, slurm: { maxRunning: 0 } }, "whole number from 1"],
  [{ grid: { "solid.permeabilty": [1, 2] } }, 'Did you mean "permeability"'],
  [{ grid: { gravity: [true] } }, "not from an ensemble"],
])("%j is refused, and nothing is written", async (options, message) => {
  const at = project({ "case.json": CASE });
  const refused = runEnsemble({ case: at("case.json"), output: at(), ...options });
  await expect(refused).rejects.toThrow(message);
  expect(readdirSync(at())).toEqual(["case.json"]);
});
