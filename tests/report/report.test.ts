import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ad, InputError, writeReport } from "fissura";
import { describe, expect, test } from "vitest";
import { decodeColumn, encodeColumn } from "../../src/report/columns.js";
import { LIMITS } from "../../src/report/picture-data.js";
import { writeReportWithin } from "../../src/report/write-report.js";
import { Random } from "../../src/support/index.js";
import { fissura, succeed, writeCase } from "../cli/harness.js";
import { contentsOf, scratchFolder } from "../io/scratch.js";
import { Decay, decay, run } from "../models/running/set-up.js";
import { readReport } from "./pages.js";

const FOUR_STEPS = { end: 4, step: 1 };

async function decayed(report = true, time = FOUR_STEPS) {
  const output = scratchFolder();
  await run(decay(time), { output, report });
  return output;
}

describe("what a report holds", () => {
  test("every saved time, with the values of backward Euler", async () => {
    const { manifest, values } = readReport(await decayed());
    expect(manifest.times).toEqual([0, 1, 2, 3, 4]);
    expect(manifest.parts.map(({ kind }) => kind)).toEqual(["rock", "fracture", "intersection"]);
    for (const time of manifest.times)
      expect(values("pressure", time)).toEqual(Array(9).fill(expect.closeTo(2 ** -time, 9)));
  });

  test.each([
    ["small changes on a large value", [3e7, 3e7 + 1e-3, 3e7 + 2.5e-3], 3e7],
    ["the same below zero", [-3e7, -3e7 - 1e-3, -3e7 - 2.5e-3], -3e7],
    ["values of many sizes", [1e-20, 3e-12, 0.7, -2e-9], 0],
    ["values beyond a float", [1e60, 3e55, 0], 0],
  ])("%s keep seven digits", (_, given, base) => {
    const view = new DataView(new ArrayBuffer(64));
    encodeColumn(Float64Array.from([...given, NaN]), view);
    const read = decodeColumn(view, given.length + 1);
    expect(read.at(-1)).toBeNaN();
    given.forEach((value, i) =>
      expect(Math.abs(read[i] - value)).toBeLessThanOrEqual(1e-7 * Math.abs(value - base)),
    );
  });

  test("a large run is thinned out and says so, and a far larger one is refused", async () => {
    const output = await decayed(true, { end: 10, step: 1 });
    expect(readReport(output).html).not.toContain("saved times");
    await writeReportWithin({ ...LIMITS, values: 30 }, output);
    const { manifest, html, values } = readReport(output);
    expect(manifest.times).toEqual([0, 5, 10]);
    expect(values("pressure", 1)[0]).toBeCloseTo(2 ** -5, 9);
    expect(html).toContain("holds 3 of the 11 saved times");
    await expect(writeReportWithin({ ...LIMITS, cells: 8 }, output)).rejects.toThrow(
      /9 cells.*ParaView/,
    );
  });

  test("the errors are those of Newton's method, before and after resuming", async () => {
    class Squared extends Decay {
      override defineEquations() {
        const u = this.equationSystem.variable("u");
        this.equationSystem.setEquation("decay", ad.timeDerivative(u).add(u.mul(u)));
      }
    }
    const output = scratchFolder();
    await run(new Squared({ time: { end: 1, step: 1 } }), { output });
    await run(new Squared({ time: { end: 2, step: 1 } }), { output, resume: true, report: true });
    const { steps, times } = readReport(output).manifest;
    expect(times).toEqual([0, 1, 2]);
    let u = 1;
    for (const { errors } of steps) {
      const before = u;
      for (const error of errors.u.slice(0, 3)) {
        const update = (u - before + u * u) / (1 + 2 * u);
        u -= update;
        expect(error / (update / u)).toBeCloseTo(1, 1.8);
      }
      u = (Math.sqrt(1 + 4 * before) - 1) / 2;
    }
    expect(steps.map(({ errors }) => errors.u.length > 2)).toEqual([true, true]);
  });

  test("a run that fails reports how far it came", async () => {
    const output = scratchFolder();
    const model = decay(FOUR_STEPS, { fails: ({ time }) => time > 2 });
    await expect(run(model, { output, report: true })).rejects.toThrow("The run stops");
    const { html, manifest } = readReport(output);
    expect(manifest.times).toEqual([0, 1, 2]);
    expect(html).toMatch(/did not reach its end[^]*2 steps accepted/);
  });

  test("files that were deleted before resuming leave gaps", async () => {
    const output = await decayed(false);
    rmSync(join(output, "results_2d_0001.vtu"));
    await run(decay({ end: 5, step: 1 }), { output, resume: true, report: true });
    const { values } = readReport(output);
    expect([0, 1, 2].map((time) => values("pressure", time).length)).toEqual([9, 5, 9]);
  });
});

describe("the file", () => {
  test.each([false, true])("goes with the results that it shows (resume: %s)", async (resume) => {
    const output = await decayed();
    await run(decay({ end: 5, step: 1 }), { output, resume });
    expect(existsSync(join(output, "report.html"))).toBe(false);
  });

  test("stays as long as those results do", async () => {
    const output = await decayed();
    const before = contentsOf(output);
    const failing = decay(FOUR_STEPS, { fails: () => true });
    await expect(run(failing, { output, report: true })).rejects.toThrow("is unchanged");
    expect(contentsOf(output)).toEqual(before);
  });

  test("never replaces or removes a user's own", async () => {
    const output = scratchFolder();
    writeFileSync(join(output, "report.html"), "<!doctype html>\n<p>Mine");
    const refusal = /report\.html would be replaced, but it is not a report of Fissura's/;
    await expect(run(decay(FOUR_STEPS), { output, report: true })).rejects.toThrow(refusal);
    expect(Object.keys(contentsOf(output))).toEqual(["report.html"]);
    await run(decay(FOUR_STEPS), { output });
    await expect(writeReport(output)).rejects.toThrow(refusal);
    expect(contentsOf(output)["report.html"]).toContain("Mine");
  });

  test("needs a folder", async () => {
    await expect(run(decay(FOUR_STEPS), { report: true })).rejects.toThrow(
      "give a folder as output",
    );
  });

  test("damaged results give an InputError, or a report", async () => {
    const output = await decayed(false, { end: 2, step: 1 });
    const random = new Random(8);
    const below = (count: number) => Math.floor(random.uniform() * count);
    for (const name of [
      "results.pvd",
      "summary.json",
      "results_2d_0002.vtu",
      "results_1d_0000.vtu",
    ]) {
      const path = join(output, name);
      const whole = readFileSync(path);
      for (let round = 0; round < 15; round++) {
        const bytes = Buffer.from(whole);
        bytes[below(bytes.length)] = '0199-e"<[\xff'.charCodeAt(below(10));
        writeFileSync(path, round % 5 === 0 ? bytes.subarray(0, below(bytes.length)) : bytes);
        await writeReport(output).catch((error: unknown) =>
          expect(error).toBeInstanceOf(InputError),
        );
      }
      writeFileSync(path, whole);
    }
  });
});

describe("the command", () => {
  test("says how to get a report, which it then makes", async () => {
    const { out, stdout } = await succeed("run", {});
    expect(stdout).toContain(`fissura report ${out}\n`);
    expect(existsSync(join(out, "report.html"))).toBe(false);
    expect(await fissura(["report", out])).toMatchObject({
      status: 0,
      stdout: `Open ${join(out, "report.html")} in a browser.\n`,
    });
    expect(readReport(out).html).toMatch(/<td>west<\/td><td>2<\/td>/);
  });

  test.each([
    ["run", ["pressure", "darcyVelocity", "fractureIndex"]],
    ["mesh", ["fractureIndex"]],
  ])("%s takes --report", async (command, names) => {
    const { path, out } = writeCase({});
    const { stdout } = await fissura([command, path, "--out", out, "--report"]);
    expect(stdout).toMatch(/report\.html in a browser\.\n$/);
    expect(readReport(out).manifest.fields.map(({ name }) => name)).toEqual(names);
  });

  test("refuses a folder without results, and does not make it", async () => {
    const folder = join(scratchFolder(), "typo");
    const { status, stderr } = await fissura(["report", folder]);
    expect([status, existsSync(folder)]).toEqual([1, false]);
    expect(stderr).toContain("not a folder with a results.pvd");
  });
});
