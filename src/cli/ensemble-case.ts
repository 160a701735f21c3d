import { join } from "node:path";
import * as z from "zod";
import { generateFractures } from "../generation/index.js";
import { formatFractures } from "../io/index.js";
import type { Source, Values } from "../io/node/ensemble/index.js";
import { writeOutput } from "../io/node/index.js";
import { type Results, runStationaryModel, runTimeDependentModel } from "../models/index.js";
import { InputError } from "../support/index.js";
import { CaseFile } from "./case-file.js";
import { readGeometry } from "./case-geometry.js";
import { modelOf } from "./case-model.js";
import { CASE_VERSION, caseSchema } from "./case-schema.js";
import { parsePath, valueAt, withValue } from "./ensemble-keys.js";
import { runMemberModel, type RunRequest } from "./ensemble-member.js";
import { GenerationFile } from "./generate-file.js";
import { optionsOf } from "./generate-options.js";
import { withoutIsolated } from "./generate-pruning.js";
import { GENERATION_VERSION, generationSchema } from "./generate-schema.js";
import type { KeyPath } from "./json-document.js";

type Change = readonly [path: KeyPath, value: unknown];

class VariedCase extends CaseFile {
  static async with(path: string, changes: readonly Change[]): Promise<CaseFile> {
    const schema = z.preprocess(editor(changes), caseSchema);
    return new VariedCase(...(await this.parse(path, schema, CASE_VERSION)));
  }
}

class VariedGeneration extends GenerationFile {
  static async with(path: string, changes: readonly Change[]): Promise<GenerationFile> {
    const schema = z.preprocess(editor(changes), generationSchema);
    return new VariedGeneration(...(await this.parse(path, schema, GENERATION_VERSION)));
  }
}

function editor(changes: readonly Change[]): (value: unknown) => unknown {
  // A section is set before the keys in it.
  const sorted = changes.toSorted(([a], [b]) => a.length - b.length);
  return (root) => sorted.reduce((edited, [path, value]) => withValue(edited, path, value), root);
}

/** The changes to the case, and those that start with "fractures" if a file of statistics draws them. */
function changesOf({ fractures }: Source, parameters: Values) {
  const all = Object.entries(parameters).map(([name, value]): Change => [parsePath(name), value]);
  const isDrawn = ([path]: Change) => fractures !== undefined && path[0] === "fractures";
  const ofNetwork = all.filter(isDrawn).map(([path, value]): Change => [path.slice(1), value]);
  if (ofNetwork.some(([path]) => path.length === 0 || path[0] === "seed")) {
    throw new InputError(
      'The seeds draw the fractures. Vary a key of their file, such as "fractures.families[0].count".',
    );
  }
  return { ofCase: all.filter((change) => !isDrawn(change)), ofNetwork };
}

/** Gives the combinations in SI units. A bad one is left to fail as a member, unless all are bad. */
export async function checkCase(
  source: Source,
  combinations: readonly Values[],
): Promise<Values[]> {
  const errors: InputError[] = [];
  const converted: Values[] = [];
  for (const parameters of combinations) {
    try {
      converted.push(await inSi(source, parameters));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
      converted.push(parameters);
    }
  }
  if (errors.length === combinations.length) throw errors[0];
  return converted;
}

async function inSi(source: Source, parameters: Values): Promise<Values> {
  const { ofCase, ofNetwork } = changesOf(source, parameters);
  const { settings } = await VariedCase.with(source.case ?? "", ofCase);
  const network = source.fractures && (await VariedGeneration.with(source.fractures, ofNetwork));
  const all = network ? { ...settings, fractures: network.settings } : settings;
  return Object.fromEntries(
    Object.entries(parameters).map(([name, given]) => {
      const value = valueAt(all, parsePath(name));
      return [name, typeof value === "number" ? value : given];
    }),
  );
}

/** Does what `fissura generate --seed` and then `fissura run` would. */
export async function runCaseMember(request: RunRequest): Promise<Results> {
  const { source } = request.setting;
  const { seed, parameters } = request.member;
  const { ofCase, ofNetwork } = changesOf(source, parameters);
  const path = source.case ?? "";
  let file = await VariedCase.with(path, ofCase);
  if (source.fractures && seed !== undefined) {
    const network = await VariedGeneration.with(source.fractures, ofNetwork);
    const drawn: Change[] = [[["fractures"], await draw(network, seed, request.folder)]];
    if (!file.settings.domain) drawn.push([["domain"], domainOf(network)]);
    file = await VariedCase.with(path, [...drawn, ...ofCase]);
  }
  const model = modelOf(file, await readGeometry(file));
  try {
    return await runMemberModel({ runStationaryModel, runTimeDependentModel }, model, request);
  } catch (error) {
    throw error instanceof InputError ? file.locate(error) : error;
  }
}

/** Gives the "fractures" of the case. */
async function draw(file: GenerationFile, seed: number, folder: string): Promise<string | []> {
  const options = await optionsOf(file, seed);
  const drawn = file.locating(() => generateFractures(options));
  const fractures = withoutIsolated(file, drawn.fractures, options.domain);
  if (fractures.length === 0) return [];
  const path = join(folder, "drawn-fractures.csv");
  await writeOutput(path, formatFractures(fractures, options.domain));
  return path;
}

function domainOf(file: GenerationFile): object {
  if (!file.settings.domain.cylinder) return file.settings.domain;
  throw file.error(
    ["domain"],
    'A case cannot take a cylinder from here. Give the case a "domain".',
  );
}
