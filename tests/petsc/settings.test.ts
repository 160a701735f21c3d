import { afterEach, expect, test, vi } from "vitest";
import { fissura, refusal, writeCase } from "../cli/harness.js";

afterEach(() => vi.unstubAllEnvs());

test.each([
  [{ linear: "petsc", petsc: { options: { ksp_convergence_test: "skip" } } }, /checks rely on it/],
  [{ ranks: 2 }, /solver.ranks applies only to solver.linear "petsc"/],
  [{ linear: "petsc", petsc: { launcher: "sh" } }, /solver.petsc.launcher/],
  [{ linear: "petsc", petsc: { options: { log_view: ":stolen.txt" } } }, /cannot set "log_view"/],
  [{ linear: "petsc", petsc: { options: { pc_type: "python" } } }, /PETSC_OPTIONS/],
])("refuses %j", async (solver, message) => {
  expect(await refusal({ solver })).toMatch(message);
});

test.each([
  ["no-such-launcher", /"no-such-launcher" was not found/],
  [`${process.execPath} --no-such-flag`, /ended with exit code 9, saying: .*--no-such-flag/],
])("the launcher %s is bad input", async (launcher, message) => {
  vi.stubEnv("FISSURA_LAUNCHER", launcher);
  const { path, out } = writeCase({ solver: { linear: "petsc", ranks: 2 } });
  const { status, stderr } = await fissura(["run", path, "--out", out]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).toContain("apt install openmpi-bin python3-petsc4py-real");
});
