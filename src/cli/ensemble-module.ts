import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { loadedScripts, type Values } from "../io/node/ensemble/index.js";
import { readInput } from "../io/node/index.js";
import type { Results, SolutionStrategy } from "../models/index.js";
import { InputError } from "../support/index.js";
import { type Library, runMemberModel, type RunRequest } from "./ensemble-member.js";

interface Draw {
  readonly seed: number | undefined;
  readonly parameters: Values;
}

/** What a user's module exports. Either function may be `async`. */
interface ModelModule {
  readonly model: (draw: Draw) => unknown;
  readonly measures?: (results: Results, draw: Draw & { model: SolutionStrategy }) => unknown;
}

export async function loadModule(path: string): Promise<ModelModule> {
  await readInput(path);
  let loaded: Partial<Record<keyof ModelModule, unknown>>;
  try {
    loaded = (await import(pathToFileURL(path).href)) as typeof loaded;
  } catch (error) {
    const { code } = Object(error) as { code?: unknown };
    const advice =
      code === "ERR_UNKNOWN_FILE_EXTENSION"
        ? ' TypeScript needs a loader: install tsx and set NODE_OPTIONS="--import tsx".'
        : "";
    throw new InputError(`Cannot load ${path}: ${String(error).replace(/\.?$/, ".")}${advice}`);
  }
  if (typeof loaded.model !== "function")
    throw new InputError(`${path} must export a function model({ seed, parameters }).`);
  if (loaded.measures !== undefined && typeof loaded.measures !== "function")
    throw new InputError(`The export "measures" of ${path} must be a function of the results.`);
  return loaded as ModelModule;
}

/** `onRead` is told of the module's imports, as soon after they are loaded as can be. */
export async function runModuleMember(
  path: string,
  request: RunRequest,
  onRead: (path: string) => void,
): Promise<{ results: Results; own: unknown }> {
  const loaded = await loadModule(path);
  loadedScripts().forEach(onRead);
  const draw = { seed: request.member.seed, parameters: request.member.parameters };
  const model = (await loaded.model(structuredClone(draw))) as SolutionStrategy | undefined;
  if (typeof model?.prepareGrid !== "function")
    throw new InputError(
      `model() of ${path} must return a model, such as new MyModel(parameters).`,
    );
  const results = await runMemberModel(await libraryOf(path), model, request);
  const own = loaded.measures ? await loaded.measures(results, { ...draw, model }) : {};
  loadedScripts().forEach(onRead);
  return { results, own };
}

async function libraryOf(path: string): Promise<Library> {
  let entry;
  try {
    entry = createRequire(path).resolve("fissura");
  } catch {
    // The module has imported the library by a path.
    entry = createRequire(import.meta.url).resolve("fissura");
  }
  return (await import(pathToFileURL(entry).href)) as Library;
}
