import type { Descriptions } from "./json-schema.js";

/** What an editor says of each key of the file that `fissura ensemble` reads. */
export const ENSEMBLE_KEYS: Descriptions = {
  $schema: "The JSON Schema, for editors. Fissura ignores it.",
  version: "The version of the format. Default: 1.",
  case: "A case file, relative to this one. Give this or module.",
  fractures: "With a case: a file for fissura generate, from which each seed draws the fractures.",
  module: "A module that exports model({ seed, parameters }), and may export measures(results).",
  inputs: "Files that members depend on, but that only other programs read.",
  seeds: "A list of whole numbers from 0, or a range of them.",
  from: "The first seed. Default: 1.",
  count: "How many seeds.",
  grid: 'Values by parameter, of which every combination is run. For a case, a name is a path such as "fracture.aperture".',
  list: "Sets of values by parameter. Each is run with the whole grid and every seed.",
  probabilities: "Of the quantiles, from 0 to 1. Default: 0.05, 0.25, 0.5, 0.75 and 0.95.",
  plot: "The measure that ensemble.svg shows. Default: a module's first, else a well's, else the largest outflow.",
};
