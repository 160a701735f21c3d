// The program of an ensemble's processes. Given a manifest it is a Slurm task, and otherwise it
// answers one request of its parent.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { fingerprintOf, runTask, watchReading } from "../io/node/ensemble/index.js";
import type { Answer, Request } from "../io/node/ensemble/index.js";
import { InputError } from "../support/index.js";
import { measuresOf } from "./ensemble-measures.js";
import { loadModule, runModuleMember } from "./ensemble-module.js";

const forCases = () => import("./ensemble-case.js");

async function answerTo(request: Request): Promise<Answer> {
  const source = request.kind === "check" ? request.source : request.setting.source;
  const files = new Map<string, string | undefined>();
  const note = (path: string) => void (files.has(path) || files.set(path, fingerprintOf(path)));
  for (const path of source.inputs) {
    note(path);
    if (!files.get(path))
      throw new InputError(`${path}, one of the "inputs", is no readable file.`);
  }
  if (request.kind === "check") {
    if (!source.module)
      return { combinations: await (await forCases()).checkCase(source, request.combinations) };
    await loadModule(source.module);
    return { combinations: request.combinations };
  }
  const isInput = inputFilter(request.setting.output);
  const onRead = (path: string) => void (isInput(path) && note(path));
  watchReading(onRead);
  if (source.module) note(source.module);
  const { results, own } = source.module
    ? await runModuleMember(source.module, request, onRead)
    : { results: await (await forCases()).runCaseMember(request), own: {} };
  // A file that has gone again, such as Gmsh's mesh, was no input.
  const kept = [...files].flatMap(([path, sum]) =>
    sum && existsSync(path) ? [[path, sum] as const] : [],
  );
  return {
    measures: measuresOf(results, own),
    notices: results.summary.notices.length,
    files: Object.fromEntries(kept),
  };
}

/** Leaves out the ensemble's own files, installed packages, and those of the system. */
function inputFilter(output: string): (path: string) => boolean {
  const root = dirname(createRequire(import.meta.url).resolve("fissura/package.json"));
  const folders = [output, join(root, "dist"), join(root, "src"), "/proc", "/sys"];
  return (path) =>
    path !== join(root, "package.json") &&
    !path.split(sep).includes("node_modules") &&
    !folders.some((folder) => path.startsWith(folder + sep));
}

function failureOf(error: unknown): Answer {
  // A module has its own copy of the library, and so of its classes.
  if (error instanceof Error && ["InputError", "SolverError"].includes(error.name))
    return { reason: error.message };
  console.error(error);
  return { reason: String(error) };
}

function reply(answer: Answer): void {
  process.send?.({ answer }, () => process.exit());
}

const [manifest] = process.argv.slice(2);
if (manifest) void runTask(manifest, Number(process.env.SLURM_ARRAY_TASK_ID));
else {
  process.on("uncaughtException", (error) => reply(failureOf(error)));
  process.once("message", (request: Request) => {
    process.on("disconnect", () => process.exit(1));
    // Or a member that waits for something that never comes would wait for ever.
    process.channel?.unref();
    void answerTo(request).catch(failureOf).then(reply);
  });
}
