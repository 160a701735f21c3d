// Writes the JSON Schemas to dist, and to dist/examples the scripts that `fissura init` hands out.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import ts from "typescript";
import { jsonSchemas } from "./json-schema.js";
import { extractTutorials } from "./tutorials.js";

const BLANK = "// A blank line, which the compiler would drop.";

function withoutTypes(script: string): Promise<string> {
  const { outputText } = ts.transpileModule(script.replace(/^$/gm, BLANK), {
    compilerOptions: { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ES2022 },
  });
  return format(outputText.replaceAll(BLANK, ""), { parser: "babel", printWidth: 100 });
}

rmSync("dist/examples", { recursive: true, force: true });
mkdirSync("dist/examples", { recursive: true });

for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(`dist/${name}`, `${JSON.stringify(schema, undefined, 2)}\n`);
}

const examples = readdirSync("examples")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => ({ name: file.slice(0, -3), script: readFileSync(`examples/${file}`, "utf8") }));
for (const { name, script } of [...examples, ...extractTutorials()]) {
  writeFileSync(`dist/examples/${name}.ts`, script);
  writeFileSync(`dist/examples/${name}.js`, await withoutTypes(script));
}
