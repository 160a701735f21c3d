import { requireNodeServices } from "../io/index.js";
import type * as Services from "../io/node/ensemble/index.js";
import type { EnsembleFolder, Member, Setting, Values } from "../io/node/ensemble/index.js";
import { checkChoice, counted, InputError, suggest } from "../support/index.js";
import type { Ensemble, EnsembleMember } from "./ensemble.js";
import { describeParameters } from "./labels.js";
import { checkOptions, type EnsembleOptions } from "./options.js";
import { plotEnsemble } from "./plot.js";
import { summarize } from "./statistics.js";
import { canonical, sweepOf } from "./sweep.js";
import { membersTable, quantilesTable } from "./tables.js";

/** Not written in the import, where the bundler of a web page would follow it. */
const SERVICES = "../io/node/ensemble/index.js";
const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];
const MOST_FAILURES_TOLD = 10;

/** One call of `runEnsemble`. */
interface Sitting {
  readonly options: EnsembleOptions;
  readonly services: typeof Services;
  readonly setting: Setting;
  readonly folder: EnsembleFolder;
  readonly queue: Services.SlurmQueue;
  readonly members: readonly Member[];
  readonly tell: (message: string) => void;
}

/**
 * Runs the members that `output` lacks, each in a process of its own, and writes `members.csv`,
 * `quantiles.csv` and `ensemble.svg` there. A member that fails is reported, and throws nothing.
 */
export async function runEnsemble(options: EnsembleOptions): Promise<Ensemble> {
  await requireNodeServices("Running an ensemble");
  const services = (await import(
    /* @vite-ignore */ /* webpackIgnore: true */ SERVICES
  )) as typeof Services;
  return runEnsembleWith(services, options);
}

/** The same for the command, whose bundle has the services in it. */
export async function runEnsembleWith(
  services: typeof Services,
  options: EnsembleOptions,
): Promise<Ensemble> {
  checkOptions(options);
  const { action = "run", inputs = [], output, keepResults = false, slurm, signal } = options;
  checkChoice("action", action, ["run", "collect", "cancel"]);
  const { seeds, combinations } = sweepOf(options);
  const setting = services.settingOf({ ...options, inputs }, output, keepResults);
  // Jobs can be cancelled whatever has become of the case.
  if (action === "cancel") {
    const queue = new services.SlurmQueue(await services.EnsembleFolder.open(output));
    await queue.cancel();
    await queue.wait(signal, () => undefined);
  }
  const inSi = await services.checkSource(setting, combinations);
  const groups = combinations.map((parameters) => {
    const text = canonical(parameters);
    return seeds.map((seed) => ({
      name: services.EnsembleFolder.nameOf(seed, text),
      seed,
      parameters,
    }));
  });
  const folder = await services.EnsembleFolder.open(output);
  const queue = new services.SlurmQueue(folder);
  const tell = options.onNotice ?? console.warn;
  const sitting = { options, services, setting, folder, queue, members: groups.flat(), tell };

  if (action === "run") {
    await folder.locked(() => startMissing(sitting));
    if (slurm && !slurm.detach) await queue.wait(signal, () => reportProgress(sitting));
  }
  return folder.locked(async () => {
    const busy = await queue.settle();
    if (busy.size === 0) await folder.clearWork();
    else tell(`Slurm still has tasks with ${counted(busy.size, "member")} queued or running.`);
    rejectOutdated(sitting);
    const taken = new Set(combinations.flatMap(Object.keys));
    const rows = groups.map((group, i) =>
      group.map((member) => rowOf(folder, member, inSi[i], taken)),
    );
    const ensemble = summarize(rows, options.probabilities ?? PROBABILITIES);
    await folder.write("members.csv", membersTable(ensemble));
    await folder.write("quantiles.csv", quantilesTable(ensemble));
    tellFailures(ensemble, tell);
    await folder.write(
      "ensemble.svg",
      plotEnsemble(ensemble, { measure: plotted(ensemble, sitting) }),
    );
    return ensemble;
  });
}

/** Runs here, or submits, the members that are neither done nor with Slurm already. */
async function startMissing(sitting: Sitting): Promise<void> {
  const { options, services, setting, folder, queue, members, tell } = sitting;
  const { slurm, processes, threads, signal, redo, onProgress } = options;
  const busy = await queue.settle();
  if (!redo) rejectOutdated(sitting);
  const changeOf = folder.changesFrom(setting.source);
  const isDone = (name: string) => "measures" in (folder.read(name) ?? {}) && !changeOf(name);
  const missing = members.filter(
    ({ name }) => !busy.has(name) && (!isDone(name) || folder.lacksResults(name, setting)),
  );
  const wanted = new Set(members.map(({ name }) => name));
  const others = folder.names().filter((name) => !wanted.has(name)).length;
  if (others > 0)
    tell(
      `The tables leave out ${counted(others, "earlier member")} that this sweep does not have.`,
    );
  if (missing.length === 0 || signal?.aborted) return;
  if (missing.length < members.length)
    tell(`Running ${missing.length} of ${members.length} members; the rest are done or queued.`);
  // One that lacks only its result files keeps its measures, in case it never gets its turn.
  for (const { name } of missing) if (!isDone(name)) await folder.forget(name);
  if (slurm) {
    const jobs = await queue.submit({ ...setting, threads: threads ?? 1 }, missing, slurm);
    tell(`Submitted ${counted(missing.length, "member")} as Slurm job ${jobs.join(", ")}.`);
    return;
  }
  let ended = members.length - missing.length;
  onProgress?.(ended, members.length);
  const onEnded = () => onProgress?.(++ended, members.length);
  await services.runLocally(setting, missing, { processes, threads, signal, onEnded });
}

function reportProgress({ options, folder, members }: Sitting): void {
  const ended = new Set(folder.names());
  options.onProgress?.(members.filter(({ name }) => ended.has(name)).length, members.length);
}

function rejectOutdated({ options, setting, folder, members }: Sitting): void {
  const changeOf = folder.changesFrom(setting.source);
  const changes = members.flatMap(({ name }) => changeOf(name) ?? []);
  if (changes.length === 0) return;
  throw new InputError(
    `${options.output} has ${counted(changes.length, "member")} from other input: ${changes[0]}. ` +
      "Undo that, choose another folder, or replace them with --redo (redo: true in a script).",
  );
}

/** `taken` has the names of the parameters of all members, which a measure must not share. */
function rowOf(
  folder: EnsembleFolder,
  { name, seed }: Member,
  parameters: Values,
  taken: ReadonlySet<string>,
): EnsembleMember {
  const record = folder.read(name);
  const row = { name, seed, parameters, measures: {} };
  if (!record) return { ...row, status: "pending" };
  if ("reason" in record) return { ...row, status: "failed", reason: record.reason };
  const measures = Object.entries(record.measures).map(
    ([key, it]) => [taken.has(key) ? `result.${key}` : key, it ?? NaN] as const,
  );
  return {
    ...row,
    status: "done",
    measures: Object.fromEntries(measures),
    notices: record.notices,
  };
}

/** Measures are known only once members have run, which is too late to refuse a name. */
function plotted({ measures }: Ensemble, { options: { plot }, tell }: Sitting): string | undefined {
  if (plot === undefined || measures.length === 0 || measures.includes(plot)) return plot;
  tell(`There is no measure "${plot}", so the plot shows another. ${suggest(plot, measures)}`);
  return undefined;
}

function tellFailures({ members }: Ensemble, tell: (message: string) => void): void {
  const failed = members.filter(({ status }) => status === "failed");
  for (const { name, parameters, reason } of failed.slice(0, MOST_FAILURES_TOLD)) {
    const values = describeParameters(parameters);
    tell(`Member ${name}${values && ` (${values})`} failed: ${reason}`);
  }
  if (failed.length > MOST_FAILURES_TOLD)
    tell(`members.csv lists these and ${failed.length - MOST_FAILURES_TOLD} more failures.`);
}
