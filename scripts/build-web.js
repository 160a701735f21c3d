// Bundles the program, markup and style of the report's page, and embeds them in a module.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** The page takes only what it uses of the library. @type {import("esbuild").Plugin} */
const withoutSideEffects = {
  name: "without-side-effects",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/js$/, "ts")),
      sideEffects: false,
    }));
  },
};

/** @param {string} entry */
async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [`web/report/${entry}`],
    bundle: true,
    write: false,
    minify: true,
    target: "es2022",
    plugins: [withoutSideEffects],
  });
  return outputFiles[0].text.trim();
}

const script = await bundle("main.ts");
if (/<!--|<\/?script/i.test(script))
  throw new Error("The page's script would not survive in HTML.");
const parts = {
  pageScript: script,
  pageScriptHash: createHash("sha256").update(script).digest("base64"),
  pageStyle: await bundle("style.css"),
  viewerMarkup: readFileSync("web/report/viewer.html", "utf8").replace(/\r?\n\s*/g, "\n"),
};
const target = "src/report/page.generated.ts";
const text = Object.entries(parts).reduce(
  (all, [name, content]) => `${all}export const ${name}: string = ${JSON.stringify(content)};\n`,
  "// Written by scripts/build-web.js.\n",
);
if (!existsSync(target) || readFileSync(target, "utf8") !== text) writeFileSync(target, text);
