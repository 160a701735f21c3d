import { InvalidArgumentError, Option } from "commander";
import { describeParameters, mainMeasure, runEnsembleWith } from "../ensemble/index.js";
import type { Ensemble, SlurmOptions } from "../ensemble/index.js";
import * as services from "../io/node/ensemble/index.js";
import { counted, InputError, SolverError, withCommas } from "../support/index.js";
import { EnsembleFile } from "./ensemble-file.js";
import type { AddCommand } from "./program.js";
import type { Terminal } from "./terminal.js";

interface Flags extends SlurmOptions {
  readonly out: string;
  readonly processes?: number;
  readonly threads?: number;
  readonly keepResults?: boolean;
  readonly redo?: boolean;
  readonly collect?: boolean;
  readonly cancel?: boolean;
  readonly slurm?: boolean;
}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const MOST_COMBINATIONS_SHOWN = 12;

/** `fissura ensemble` */
export const addEnsembleCommand: AddCommand = (program, terminal) => {
  program
    .command("ensemble")
    .description("run a case or a model over many seeds and parameters, here or through Slurm")
    .argument("<file>", "a JSON file with the case or module, the seeds and the parameters")
    .requiredOption("-o, --out <folder>", "where to write; members that are done there are kept")
    .option("--processes <count>", "members at once; by default one for each core", parseCount)
    .option("--threads <count>", "threads for each member", parseCount)
    .option("--keep-results", "keep the result files of each member")
    .option("--redo", "run again the members whose input has changed")
    .option("--collect", "start nothing; only write the tables of what is there")
    .addOption(new Option("--cancel", "end this ensemble's Slurm jobs").conflicts("collect"))
    .option("--slurm", "run the members as a Slurm job array")
    .option("--partition <name>", "with --slurm: the partition")
    .option("--account <name>", "with --slurm: the account to charge")
    .option("--time <limit>", "with --slurm: the time for one task, such as 2:00:00")
    .option("--memory <size>", "with --slurm: the memory for one task, such as 4G")
    .option("--max-running <count>", "with --slurm: the most tasks at once", parseCount)
    .option("--members-per-task <count>", "with --slurm: 1 by default", parseCount)
    .option("--detach", "with --slurm: submit, and do not wait")
    .action((path: string, flags: Flags) => ensemble(path, flags, terminal));
};

function parseCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1.");
}

async function ensemble(path: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { out, processes, threads, keepResults, redo, collect, cancel, slurm, ...forSlurm } = flags;
  const stray = Object.keys(forSlurm).at(0)?.replace(/[A-Z]/g, "-$&").toLowerCase();
  if (stray && !slurm) throw new InputError(`--${stray} has no effect without --slurm. Add that.`);
  const file = await EnsembleFile.read(path);
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  // A second Ctrl-C ends the process at once.
  for (const signal of SIGNALS) process.once(signal, interrupt);
  const outcome = await runEnsembleWith(services, {
    ...file.options,
    ...{ output: out, processes, threads, keepResults, redo },
    action: cancel ? "cancel" : collect ? "collect" : "run",
    slurm: slurm ? forSlurm : undefined,
    signal: interruption.signal,
    onProgress: (ended, total) => terminal.progress(`${ended} of ${total} members`, ended / total),
    onNotice: (message) => terminal.warn(`notice: ${message}`),
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, interrupt)));

  const [done, failed, pending] = ["done", "failed", "pending"].map(
    (wanted) => outcome.members.filter(({ status }) => status === wanted).length,
  );
  terminal.say(
    `Members: ${withCommas(done)} done, ${withCommas(failed)} failed, ${withCommas(pending)} pending.`,
  );
  for (const line of describeSpread(outcome, file.settings.plot)) terminal.say(line);
  terminal.say(`Wrote members.csv, quantiles.csv, ensemble.svg to ${out}`);
  if (interruption.signal.aborted) {
    throw new SolverError(
      slurm
        ? "Interrupted, but the Slurm jobs go on. Run this again to wait for them, or with --cancel to end them."
        : "Interrupted. Run this again to do the rest.",
    );
  }
  if (failed > 0 && !cancel && !forSlurm.detach)
    throw new SolverError(`${counted(failed, "member")} failed. Run this again to try only those.`);
  if (pending > 0 && forSlurm.detach)
    terminal.say("Run this with --collect to bring them up to date, or without --detach to wait.");
}

function describeSpread(outcome: Ensemble, measure = mainMeasure(outcome)): string[] {
  const { statistics, probabilities, measures } = outcome;
  if (!measure || !measures.includes(measure) || statistics.length > MOST_COMBINATIONS_SHOWN)
    return [];
  const isSpread = statistics[0].members.length > 1;
  const lines = statistics.flatMap(({ parameters, measures: { [measure]: spread } }) => {
    const values = (isSpread ? spread.quantiles : [spread.mean]).map((it) => it.toExponential(3));
    return spread.count > 0
      ? `  ${[...values, describeParameters(parameters)].join("  ")}`.trimEnd()
      : [];
  });
  return [
    isSpread ? `Quantiles ${probabilities.join(", ")} of ${measure}:` : `${measure}:`,
    ...lines,
  ];
}
