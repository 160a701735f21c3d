import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import { createFractureNetwork, type FractureNetwork } from "../fracs/index.js";
import type { DfnWorksNetwork, FractureValues } from "../graph/index.js";
import { readDfnWorks } from "../io/graph/index.js";
import { decodeText, fileError, isGeoJson } from "../io/index.js";
import { readFractureFile, readInput } from "../io/node/index.js";
import { InputError } from "../support/index.js";
import { CaseFile } from "./case-file.js";
import { readShapes } from "./case-geometry.js";
import { fluidParameters, isReplacedByLaw } from "./case-materials.js";
import { fractureValuesOf } from "./case-values.js";

/** A network, with what its file says of the fractures and the fluid. */
export interface GraphInput {
  readonly network: FractureNetwork | DfnWorksNetwork;
  /** The path of the table or case that holds the fractures. */
  readonly origin: string;
  readonly notices: readonly string[];
  readonly aperture?: FractureValues;
  readonly permeability?: FractureValues;
  readonly porosity?: FractureValues;
  readonly viscosity?: number;
}

/** What the command line overrides, so that the file need not give it. */
type Overrides = Pick<GraphInput, "aperture" | "viscosity">;

/** Reads a dfnWorks folder, a case file or a table of fractures. */
export async function readGraphInput(path: string, overrides: Overrides): Promise<GraphInput> {
  const input = await readAnyKind(path, overrides);
  const bare = input.network.fractures.findIndex(({ aperture }) => aperture === undefined);
  if (bare < 0 || (overrides.aperture ?? input.aperture) !== undefined) return input;
  const { network } = input;
  const [name, place] =
    "dim" in network
      ? [
          network.fractures[bare].toString(),
          'an "aperture [mm]" column, or a case with fracture.aperture',
        ]
      : [`dfnWorks' fracture ${bare + 1}`, "the file aperture.dat"];
  throw fileError(
    path,
    undefined,
    `There is no aperture for ${name}. Add --aperture, such as --aperture 1e-4, or give ${place}.`,
  );
}

async function readAnyKind(path: string, overrides: Overrides): Promise<GraphInput> {
  const entry = await stat(path).catch(() => undefined);
  if (entry?.isDirectory()) {
    const table = join(path, "fractures.csv");
    const isOurs = existsSync(table) && existsSync(join(path, "summary.json"));
    if (isOurs) return readAnyKind(table, overrides);
    return { network: await readDfnWorks(path), origin: path, notices: [] };
  }
  const content = await readInput(path, "a file of fractures");
  const text = /\.(?:shp|zip)$/i.test(path) ? "" : decodeText(content, path);
  if ((/\.jsonc?$/i.test(path) || /^\s*\{/.test(text)) && !isGeoJson(text)) {
    if (/"families"\s*:/.test(text)) {
      throw fileError(
        path,
        undefined,
        'This file holds statistics. Draw a network with "fissura generate", and give its fractures.csv.',
      );
    }
    return caseInput(await CaseFile.read(path), overrides);
  }
  if (/^\s*f1\s+f2\s/.test(text)) {
    throw fileError(path, undefined, "This is one file of dfnWorks. Give its folder instead.");
  }
  const notices: string[] = [];
  const { fractures, domain } = await readFractureFile(path, {
    onNotice: (message) => notices.push(message),
  });
  try {
    return {
      ...withNotices(createFractureNetwork(fractures, domain), !domain, notices),
      origin: path,
    };
  } catch (error) {
    throw error instanceof InputError ? fileError(path, undefined, error.message) : error;
  }
}

async function caseInput(file: CaseFile, overrides: Overrides): Promise<GraphInput> {
  const { settings } = file;
  if (settings.fractures === undefined) {
    throw file.error(["fractures"], "This key is missing. A graph cannot be made from a mesh.");
  }
  if (overrides.viscosity === undefined && isReplacedByLaw(file, "viscosity")) {
    throw file.error(["fluid", "laws"], "A graph needs one viscosity. Add --viscosity.");
  }
  const { fractures, domain, notices } = await readShapes(file);
  const network = await file.blaming(["fractures"], () =>
    createFractureNetwork(fractures, domain, settings.network),
  );
  const [aperture, permeability, porosity] = (
    ["aperture", "permeability", "porosity"] as const
  ).map((key) => fractureValuesOf(file, key, fractures));
  const given = settings.fractures;
  return {
    ...withNotices(network, !domain, notices),
    origin: Array.isArray(given)
      ? file.path
      : file.resolve(typeof given === "string" ? given : given.file),
    ...{ aperture, permeability, porosity },
    viscosity: fluidParameters(file).viscosity,
  };
}

function withNotices(
  network: FractureNetwork,
  isBoundingBox: boolean,
  ofReading: readonly string[],
) {
  const notices = [...ofReading, ...network.notices.map(({ message }) => message)];
  if (isBoundingBox) {
    notices.unshift(
      "No domain is given, so it is the bounding box of the fractures, which few of them may reach.",
    );
  }
  return { network, notices };
}
