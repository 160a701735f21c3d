import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { fissura, succeed, writeCase } from "../cli/harness.js";
import { driverProcesses, prepareMpi } from "./mpi.js";
import { type Slurm, startSlurm } from "./slurm.js";

const solver = { linear: "petsc", ranks: 2, petsc: { launcher: "srun", method: "fieldsplit" } };
let slurm: Slurm;

beforeAll(async () => void (slurm = await startSlurm()));
afterAll(() => slurm.stop());
beforeEach(() => {
  prepareMpi();
  vi.stubEnv("SLURM_CONF", slurm.env.SLURM_CONF);
});
afterEach(() => vi.unstubAllEnvs());

test("srun starts the ranks, and its job ends with the run", async () => {
  vi.stubEnv("SLURM_MPI_TYPE", "pmix");
  const { summary } = await succeed("run", { solver });
  expect(summary.boundaryFlux.west).toBeCloseTo(2, 9);
  expect(driverProcesses()).toEqual([]);
  await expect.poll(() => slurm.run("squeue", "--noheader"), { timeout: 20_000 }).toBe("");
});

test("an srun that does not set up MPI is bad input", async () => {
  vi.stubEnv("SLURM_MPI_TYPE", "none");
  const { path, out } = writeCase({ solver });
  const { status, stderr } = await fissura(["run", path, "--out", out]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/PETSc did not start/)]);
  expect(driverProcesses()).toEqual([]);
});
