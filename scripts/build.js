// Installs and builds whatever is missing or out of date. Plain JavaScript, since it has to run
// before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @param {string} script @param {string[]} args */
function runNode(script, ...args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} folder */
function sourcesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".ts")).map((name) => join(folder, name));
}

/**
 * Runs `action` unless `stampFile` shows that it already ran on the same inputs.
 * @param {string} stampFile @param {string[]} inputs @param {() => void} action
 */
function whenStale(stampFile, inputs, action) {
  const hash = createHash("sha256");
  for (const file of inputs.toSorted()) hash.update(file).update(readFileSync(file));
  const stamp = hash.digest("hex");
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  action();
  writeFileSync(stampFile, stamp);
}

whenStale("node_modules/.fissura-installed", ["package.json"], () => {
  // npm installs before it calls "prepare", except when another project links to this folder.
  if (process.argv.includes("--installed") && existsSync("node_modules/typescript")) return;
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Start the build with "npm run build".');
  console.log("Installing dependencies...");
  runNode(
    npm,
    "ci",
    `--prefix=${process.cwd()}`,
    "--global=false",
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
  );
});

runNode("scripts/build-kernels.js");
runNode("scripts/build-worker.js");
runNode("scripts/build-web.js");

const scripts = ["scripts/build.js", "scripts/build-command.js", "scripts/build-ensemble.js"];
const settings = [...scripts, "package.json", "tsconfig.json", "tsconfig.build.json"];
whenStale("dist/.built", [...settings, ...sourcesIn("src")], () => {
  console.log("Compiling...");
  rmSync("dist", { recursive: true, force: true });
  runNode("node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json");
  runNode("scripts/build-command.js");
  runNode("scripts/build-ensemble.js");
});

const playground = readdirSync("web/playground").map((name) => join("web/playground", name));
whenStale("dist/.playground", ["scripts/build-playground.js", ...playground], () => {
  runNode("scripts/build-playground.js");
});

const tutorials = readdirSync("docs/tutorials").map((name) => join("docs/tutorials", name));
const examples = sourcesIn("examples").filter((path) => !path.endsWith(".generated.ts"));
whenStale("dist/.manual", [...sourcesIn("scripts/manual"), ...tutorials, ...examples], () => {
  runNode("node_modules/tsx/dist/cli.mjs", "scripts/manual/build.ts");
});
