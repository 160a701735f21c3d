import { checked, checkList, InputError, rejectUnknownKeys, shown } from "../support/index.js";
import type { Range } from "../support/index.js";

/** How to run the members as a Slurm job array. What is left out is the cluster's default. */
export interface SlurmOptions {
  /** The partition to submit to. */
  readonly partition?: string;
  /** The account to charge. */
  readonly account?: string;
  /** The limit for one task, as `sbatch` takes it, such as "2:00:00". */
  readonly time?: string;
  /** The limit for one task, as `sbatch` takes it, such as "4G". */
  readonly memory?: string;
  /** The most tasks that run at once. */
  readonly maxRunning?: number;
  /** How many members a task runs, one after another; 1 by default. */
  readonly membersPerTask?: number;
  /** Returns once the tasks are submitted, instead of waiting for them. */
  readonly detach?: boolean;
}

/** What an ensemble sweeps, and where it runs. */
export interface EnsembleOptions {
  /** The path of a case file. Give this or `module`. */
  readonly case?: string;
  /** With a case: the path of a file for `fissura generate`, from which a seed draws the fractures. */
  readonly fractures?: string;
  /** The path of a module that exports `model({ seed, parameters })`, and may export `measures(results)`. */
  readonly module?: string;
  /** The paths of files that the members depend on, but that only other programs read. */
  readonly inputs?: readonly string[];
  /** A list of seeds, or a range of them, from 1 by default. */
  readonly seeds?: readonly number[] | { readonly from?: number; readonly count: number };
  /** Values by parameter, of which every combination is run. For a case, the names are paths of keys. */
  readonly grid?: Readonly<Record<string, readonly unknown[]>>;
  /** Sets of values by parameter. Each is run with the whole grid and every seed. */
  readonly list?: readonly Readonly<Record<string, unknown>>[];
  /** Those of the quantiles; 0.05, 0.25, 0.5, 0.75 and 0.95 by default. */
  readonly probabilities?: readonly number[];
  /** The measure that `ensemble.svg` shows. */
  readonly plot?: string;
  /** The folder of the ensemble. Members that are done there are not run again. */
  readonly output: string;
  /** Keeps the result files of each member, in `results/<name>`. */
  readonly keepResults?: boolean;
  /** Runs again the members whose input has changed, instead of refusing to go on. */
  readonly redo?: boolean;
  /** "run" by default. "collect" only writes the tables, and "cancel" first ends the Slurm jobs. */
  readonly action?: "run" | "collect" | "cancel";
  /** How many members run at once on this machine; by default as many as the cores allow. */
  readonly processes?: number;
  /** For each member; by default its share of the cores, or 1 under Slurm. */
  readonly threads?: number;
  /** Runs the members through Slurm, instead of on this machine. */
  readonly slurm?: SlurmOptions;
  /** Stops local members, or the wait for Slurm. The outcome then has members that are pending. */
  readonly signal?: AbortSignal;
  /** Told how many members have ended, of how many. */
  readonly onProgress?: (ended: number, total: number) => void;
  /** Told of failed members, and of other things to know; `console.warn` by default. */
  readonly onNotice?: (message: string) => void;
}

const KEYS = [
  ...["case", "fractures", "module", "inputs", "seeds", "grid", "list", "probabilities", "plot"],
  ...["output", "keepResults", "redo", "action", "processes", "threads", "slurm", "signal"],
  ...["onProgress", "onNotice"],
];
const SLURM_KEYS = [
  ...["partition", "account", "time", "memory", "maxRunning", "membersPerTask", "detach"],
];

export const FROM_ONE: Range = {
  holds: (value) => Number.isSafeInteger(value) && value >= 1,
  words: "a whole number from 1",
};
const PROBABILITY: Range = { holds: (value) => value >= 0 && value <= 1, words: "from 0 to 1" };

/** Checks all but the sweep. */
export function checkOptions(options: EnsembleOptions): void {
  rejectUnknownKeys(options, KEYS, "the options of an ensemble");
  const { module, fractures, seeds, inputs = [], probabilities = [], slurm = {} } = options;
  rejectUnknownKeys(slurm, SLURM_KEYS, "the options for Slurm");
  checkList(inputs, '"inputs"');
  checkList(probabilities, '"probabilities"');
  for (const value of probabilities) checked(value, PROBABILITY, "A probability");
  const { maxRunning, membersPerTask, detach, ...forSbatch } = slurm;
  const { output, plot, processes, threads, keepResults, redo } = options;
  checkText("output", output);
  for (const path of inputs) checkText("inputs", path);
  for (const [key, value] of given({ case: options.case, module, fractures, plot, ...forSbatch }))
    checkText(key, value);
  for (const [key, value] of given({ processes, threads, maxRunning, membersPerTask }))
    checked(value, FROM_ONE, `"${key}"`);
  for (const [key, value] of given({ keepResults, redo, detach }))
    if (typeof value !== "boolean") throw new InputError(`"${key}" must be true or false.`);

  if ((options.case === undefined) === (module === undefined))
    throw new InputError('Give either "case" or "module".');
  if (module && fractures)
    throw new InputError('"fractures" is for a case. A module draws its own from the seed.');
  if (options.case && seeds && !fractures) {
    throw new InputError(
      'Every seed would give the same run. Name a file for fissura generate as "fractures", or remove "seeds".',
    );
  }
  if (fractures && !seeds)
    throw new InputError('"fractures" needs seeds to draw with, such as "seeds": {"count": 100}.');
  if (options.slurm && processes) {
    throw new InputError(
      "The number of processes has no effect under Slurm. Limit the running tasks instead.",
    );
  }
}

function given(options: Record<string, unknown>): [string, unknown][] {
  return Object.entries(options).filter(([, value]) => value !== undefined);
}

function checkText(key: string, value: unknown): void {
  if (typeof value === "string" && value !== "" && !value.includes("\0")) return;
  throw new InputError(`"${key}" must be text that is not empty, not ${shown(value)}.`);
}
