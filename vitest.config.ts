import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { SkipReporter } from "./tests/skip-reporter.js";

const unitTests = readdirSync("tests", { recursive: true, encoding: "utf8" })
  .map((name) => `tests/${name.replaceAll("\\", "/")}`)
  .filter(
    (path) => path.endsWith(".test.ts") && !/^tests\/(?:reference|package|cluster)\//.test(path),
  );
// Loading the library anew for each file takes a third of the time, so only the files that replace
// something global, or that manage the threads, get a process of their own.
const isolated = unitTests.filter((path) =>
  /\bvi\.|src\/threads\//.test(readFileSync(path, "utf8")),
);

export default defineConfig({
  resolve: { alias: { fissura: fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    maxWorkers: Math.min(availableParallelism(), 4),
    reporters: ["default", new SkipReporter()],
    projects: [
      {
        extends: true,
        test: { name: "unit", include: unitTests, exclude: isolated, isolate: false },
      },
      { extends: true, test: { name: "unit-isolated", include: isolated } },
      { extends: true, test: { name: "reference", include: ["tests/reference/**/*.test.ts"] } },
      { extends: true, test: { name: "package", include: ["tests/package/**/*.test.ts"] } },
      // One file at a time, since each needs all cores.
      {
        extends: true,
        test: { name: "cluster", include: ["tests/cluster/**/*.test.ts"], fileParallelism: false },
      },
    ],
  },
});
