#!/usr/bin/env node
// The installed command. It runs program.ts as scripts/build-command.js has bundled and compiled it.
import { createRequire } from "node:module";
import type * as Files from "node:fs";
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import type * as Program from "./program.js";

/** What the bundled script evaluates to. */
export type Bundle = (require: NodeJS.Require, url: string) => typeof Program;

function loadBundle(): typeof Program {
  // `import` would also load all that these modules offer lazily, such as streams.
  const require = createRequire(import.meta.url);
  const { existsSync, readFileSync } = require("node:fs") as typeof Files;
  const { Script } = require("node:vm") as typeof Vm;
  const filename = require.resolve("./bundle.js");
  // Bytecode suits one build of Node.js. On any other the command only starts a little later.
  const bytecode = `${filename}.${process.version}-${process.arch}.bytecode`;
  const script = new Script(readFileSync(filename, "latin1"), {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  // The kernels are small and hot, so their first, slow compilation is not worth having. Bytecode is
  // accepted only under the flags that it was made with, so this comes after it.
  (require("node:v8") as typeof V8).setFlagsFromString("--no-liftoff");
  return (script.runInThisContext() as Bundle)(require, import.meta.url);
}

// Setting up the other commands would delay every run, so the bundle has only these.
const [command, ...rest] = process.argv.slice(2);
const meshesCase =
  command === "mesh" &&
  !["inspect", "clean", "convert"].includes(rest[0]) &&
  !rest.some((word) => word === "--help" || word === "-h");
if (command === "run" || meshesCase) await loadBundle().runAsProcess([]);
else await import(new URL("whole.js", import.meta.url).href);

// Left to end by itself, Node.js would free every array first.
if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
