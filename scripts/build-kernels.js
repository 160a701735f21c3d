// Compiles assembly/ to WebAssembly and embeds the bytes in a module, so that loading the kernels
// needs no file access.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const target = "src/linalg/lu/kernels.generated.ts";
const sources = readdirSync("assembly").map((name) => `assembly/${name}`);
const inputs = ["scripts/build-kernels.js", "node_modules/assemblyscript/package.json", ...sources];
const hash = createHash("sha256");
for (const file of inputs.toSorted()) hash.update(file).update(readFileSync(file));
const header = `// Written by scripts/build-kernels.js from sources ${hash.digest("hex")}.\n`;

if (!existsSync(target) || !readFileSync(target, "utf8").startsWith(header)) {
  console.log("Compiling WebAssembly kernels...");
  const { main } = await import("assemblyscript/asc");
  const options = "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory";
  let bytes = "";
  const { error } = await main(["assembly/index.ts", "-o", "kernels.wasm", ...options.split(" ")], {
    stderr: process.stderr,
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) bytes = Buffer.from(contents).toString("base64");
    },
  });
  if (error) throw error;
  writeFileSync(target, `${header}export const kernelsBase64: string = "${bytes}";\n`);
}
