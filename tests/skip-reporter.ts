import type { Reporter, TestModule } from "vitest/node";

/** Names each skipped test. With FISSURA_NO_SKIPS set, as in CI, any of them fails the run. */
export class SkipReporter implements Reporter {
  #isFiltered = false;

  onInit: Reporter["onInit"] = ({ config }) => {
    this.#isFiltered = config.testNamePattern !== undefined;
  };

  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = modules.flatMap(({ children }) => [...children.allTests("skipped")]);
    if (skipped.length === 0 || this.#isFiltered) return;
    const names = skipped.map((test) => `  ${test.module.relativeModuleId} > ${test.fullName}`);
    console.log(`Skipped, as tests of tetrahedra are without Gmsh:\n${names.join("\n")}\n`);
    if (!process.env.FISSURA_NO_SKIPS) return;
    console.error("FISSURA_NO_SKIPS allows no skipped tests.");
    process.exitCode = 1;
  }
}
