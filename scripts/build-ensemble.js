// Bundles the program of an ensemble's processes. It starts once for each member, and finding
// hundreds of modules would take longer than a small run.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const FOLDER = "dist/ensemble-worker";

/** @type {import("esbuild").Plugin} */
const onlyWhatIsUsed = {
  name: "only-what-is-used",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) =>
      resolveDir.startsWith(resolve("src"))
        ? { path: resolve(resolveDir, path.replace(/js$/, "ts")), sideEffects: false }
        : undefined,
    );
  },
};

mkdirSync(FOLDER, { recursive: true });
const { metafile } = await build({
  entryPoints: ["src/cli/ensemble-worker.ts"],
  outfile: `${FOLDER}/main.cjs`,
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "es2023",
  mainFields: ["module", "main"],
  external: ["mathjs", "ml-sparse-matrix", "h5wasm", "@resvg/resvg-wasm"],
  define: { "import.meta.url": "ownUrl" },
  banner: {
    js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;',
  },
  minifyWhitespace: true,
  lineLimit: 100,
  plugins: [onlyWhatIsUsed],
  metafile: true,
  logLevel: "warning",
});

const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
writeFileSync(`${FOLDER}/LICENSES.txt`, licencesOf(files));
