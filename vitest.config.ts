import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { SkipReporter } from "./tests/skip-reporter.js";

export default defineConfig({
  resolve: { alias: { fissura: fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    reporters: ["default", new SkipReporter()],
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["tests/**/*.test.ts"], exclude: ["tests/reference/**"] },
      },
      { extends: true, test: { name: "reference", include: ["tests/reference/**/*.test.ts"] } },
    ],
  },
});
