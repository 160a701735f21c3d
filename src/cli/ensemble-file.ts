import * as z from "zod";
import type { EnsembleOptions } from "../ensemble/index.js";
import { schemaAddress, section } from "./schema-parts.js";
import { SettingsFile } from "./settings-file.js";

const ENSEMBLE_VERSION = 1;

const path = z.string().min(1, "The path is empty.");

/** Ranges, and which keys go together, are for the library to check. */
export const ensembleSchema = section({
  $schema: schemaAddress(),
  version: z.number().int().min(1, "Versions start at 1."),
  case: path,
  fractures: path,
  module: path,
  inputs: z.array(path),
  seeds: z.union([
    z.array(z.number()),
    section({ from: z.number().optional(), count: z.number() }),
  ]),
  grid: z.record(z.string(), z.array(z.unknown())),
  list: z.array(z.record(z.string(), z.unknown())),
  probabilities: z.array(z.number()),
  plot: z.string(),
}).partial();

/** A file of the right form that says what to sweep. Where to run is for the command line to say. */
export class EnsembleFile extends SettingsFile<z.output<typeof ensembleSchema>> {
  static async read(path: string): Promise<EnsembleFile> {
    return new EnsembleFile(...(await SettingsFile.parse(path, ensembleSchema, ENSEMBLE_VERSION)));
  }

  /** With paths that start from the working folder. */
  get options(): Omit<EnsembleOptions, "output"> {
    const { $schema, version, ...options } = this.settings;
    const found = (name: string | undefined) => name && this.resolve(name);
    return {
      ...options,
      case: found(options.case),
      fractures: found(options.fractures),
      module: found(options.module),
      inputs: options.inputs?.map((name) => this.resolve(name)),
    };
  }
}
