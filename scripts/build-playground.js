// Builds dist/playground.html, one file that holds the page, its worker and the library. The library
// comes from dist through the package's "browser" field, as it would for a user's own page.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** The files whose code is in the page. @type {string[]} */
const bundled = [];

/** The page takes only what it uses of the library. @type {import("esbuild").Plugin} */
const onlyWhatIsUsed = {
  name: "only-what-is-used",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, importer, kind }) =>
      kind === "import-statement" && importer.startsWith(resolve("dist") + sep)
        ? { path: resolve(resolveDir, path), sideEffects: false }
        : undefined,
    );
  },
};

/** @param {string} entry @param {Record<string, string>} [define] */
async function bundle(entry, define) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`web/playground/${entry}`],
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    // Models list their mixins and subclasses by name.
    keepNames: true,
    platform: "browser",
    target: "es2023",
    alias: { fissura: "./dist/index.js" },
    // Large, and loaded only by solvers and formulas that the playground does not use.
    external: ["mathjs", "ml-sparse-matrix"],
    legalComments: "none",
    plugins: [onlyWhatIsUsed],
    define,
  });
  bundled.push(...Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  return outputFiles[0].text.trim();
}

const [worker, style] = [await bundle("worker.ts"), await bundle("style.css")];
const script = await bundle("main.ts", { WORKER_PROGRAM: JSON.stringify(worker) });
// These would change how HTML reads the script. They occur only in strings.
const inline = script.replace(/<(?=!--|\/?script)/gi, "\\x3C");
const licences = licencesOf(bundled).replace(/--+!?>/g, "");
const page = readFileSync("web/playground/page.html", "utf8")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${inline}</script>`);
writeFileSync("dist/playground.html", `${page}<!-- ${licences}\n-->\n`);
