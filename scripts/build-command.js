// Builds dist/cli: the command as one script with its bytecode, and the launcher that runs them.
// Finding, parsing and compiling its hundreds of modules would take longer than a small run.
// With --readable the script keeps its layout, for reading profiles.
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { build, buildSync } from "esbuild";
import { licencesOf } from "./licences.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [LAUNCHER, BUNDLE] = ["dist/cli/main.js", "dist/cli/bundle.js"];
const MESH_PARSER = "case-mesh-parser";
const OPTIONAL_FOLDERS = [
  "src/verification",
  "src/generation",
  "src/graph",
  "src/io/graph",
  "src/surfaces",
  "src/io/surfaces",
  "src/meshes",
  "src/io/meshes",
];
/** @type {import("esbuild").BuildOptions} */
const COMMON = { platform: "node", target: "es2023", logLevel: "warning" };

/**
 * ASCII is the quickest to load. esbuild leaves other characters only in regular expressions, where
 * an escape means the same.
 * @param {string} code
 */
function inAscii(code) {
  return code.replace(/[^\0-~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * The bytecode of the functions that tiny runs call. That of all functions takes longer to load
 * than the rest take to compile.
 * @param {string} source
 */
async function bytecodeOf(source) {
  const url = pathToFileURL(resolve(LAUNCHER)).href;
  const script = new Script(source, { filename: "fissura/dist/cli/bundle.js" });
  /** @type {unknown} */
  const load = script.runInThisContext();
  const { main } = /** @type {import("../src/cli/launcher.js").Bundle} */ (load)(
    createRequire(url),
    url,
  );
  const silent = { write: () => undefined };
  const out = mkdtempSync(resolve(tmpdir(), "fissura-build-"));
  for (const name of readdirSync("scripts/warm-up")) {
    const args = ["run", `scripts/warm-up/${name}`, "--out", out];
    await main(args, { stdout: silent, stderr: process.stderr }, []);
  }
  rmSync(out, { recursive: true });
  return script.createCachedData();
}

/** @type {import("esbuild").Plugin} */
const shortcuts = {
  name: "shortcuts",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`/${MESH_PARSER}\\.js$`) }, () => ({
      path: `./${MESH_PARSER}.cjs`,
      external: true,
    }));
    // What only other commands need is left out, though it composes models or loads packages.
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const source = resolve(resolveDir, path.replace(/js$/, "ts"));
      const isOptional = OPTIONAL_FOLDERS.some((folder) =>
        source.startsWith(resolve(folder) + sep),
      );
      return isOptional ? { path: source, sideEffects: false } : undefined;
    });
    // What a module that is loaded on demand imports would be set up late, and V8 would then not
    // take its constants for constant.
    bundler.onLoad({ filter: /[\\/]io[\\/]host\.ts$/ }, ({ path }) => {
      const services = '"./node/index.js"';
      const code = readFileSync(path, "utf8").replace(`import(${services})`, "services_");
      return { contents: `import * as services_ from ${services};${code}`, loader: "ts" };
    });
  },
};

rmSync("dist/cli", { recursive: true, force: true });
buildSync({ ...COMMON, entryPoints: ["src/cli/launcher.ts"], outfile: LAUNCHER, format: "esm" });
chmodSync(LAUNCHER, 0o755);
buildSync({
  ...COMMON,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli/whole.js",
  bundle: true,
  packages: "external",
  format: "esm",
});
// Only a case on an AVS or VTU file loads this.
const parser = buildSync({
  ...COMMON,
  entryPoints: [`src/cli/${MESH_PARSER}.ts`],
  outfile: `dist/cli/${MESH_PARSER}.cjs`,
  bundle: true,
  format: "cjs",
  mainFields: ["module", "main"],
  external: ["mathjs", "ml-sparse-matrix"],
  define: { "import.meta.url": "ownUrl" },
  banner: {
    js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  metafile: true,
});
const { metafile, outputFiles } = await build({
  ...COMMON,
  entryPoints: ["src/cli/program.ts"],
  bundle: true,
  format: "cjs",
  mainFields: ["module", "main"],
  // Large, and loaded only by the cases that need them.
  external: ["mathjs", "ml-sparse-matrix"],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "launcherUrl" },
  banner: { js: '(function (require, launcherUrl) { "use strict"; const module = {};' },
  footer: { js: "return module.exports; })" },
  ...(process.argv.includes("--readable") ? {} : { minifyWhitespace: true, lineLimit: 100 }),
  plugins: [shortcuts],
  metafile: true,
  write: false,
});
const source = inAscii(outputFiles[0].text);
writeFileSync(BUNDLE, source);
const outputs = Object.values({ ...metafile.outputs, ...parser.metafile.outputs });
const bundled = outputs.flatMap(({ inputs }) => Object.keys(inputs));
writeFileSync("dist/cli/LICENSES.txt", licencesOf(bundled));
writeFileSync(`${BUNDLE}.${process.version}-${process.arch}.bytecode`, await bytecodeOf(source));
