import { countRepairs } from "../../grids/index.js";
import { nodeServices, requireNodeServices, type CellField } from "../../io/index.js";
import type { ResultWriter } from "../../io/node/index.js";
import { writeReport } from "../../report/index.js";
import { EngineError, InputError, rejectUnknownKeys, SolverError } from "../../support/index.js";
import { releaseJobs } from "../../threads/index.js";
import { misspeltMethods } from "../core/misspelt-methods.js";
import type { ModelGeometry } from "../core/model-geometry.js";
import { checkParameters } from "../core/parameters.js";
import { runStateOf, type Findings } from "../core/run-state.js";
import type { Checkpoint } from "./checkpoint.js";
import { Results } from "./results.js";
import {
  cellsByDimension,
  resolvedParameters,
  RESULT_FORMAT_VERSION,
  type RunSummary,
} from "./summary.js";

/** How far a run has come. */
export interface Progress {
  /** What it is about to do. */
  readonly phase: "mesh" | "assemble" | "solve" | "output";
  /** A rough share of the work done, from 0 to 1. */
  readonly fraction: number;
}

/** Where a run writes and whom it tells. */
export interface RunOptions {
  /** A folder for the result files. Earlier results there stay until the first step is solved. */
  readonly output?: string;
  /** Goes on from the checkpoint in `output`, if there is one, instead of starting afresh. */
  readonly resume?: boolean;
  /** Also writes report.html in `output`: a page that shows the results in a browser, offline. */
  readonly report?: boolean;
  /** More to keep under `parameters` in the summary. */
  readonly record?: object;
  /** Called as the run goes on. */
  readonly onProgress?: (progress: Progress) => void;
  /** Told of each change that meshing made, and of other things to know; `console.warn` by default. */
  readonly onNotice?: (message: string) => void;
}

/** What the solving adds to the summary. */
export type Tally = Pick<
  RunSummary,
  | "timeSteps"
  | "failedSteps"
  | "rejectedSteps"
  | "newtonIterations"
  | "linearIterations"
  | "linearSolver"
  | "balances"
  | "resumedAt"
>;

export type Outcome = Tally &
  Pick<RunSummary, "unknowns" | "boundaryFlux" | keyof Findings> & {
    readonly fields: readonly CellField[];
  };

export interface RunContext {
  /** Reports the phase, with the share of the solving that is done. */
  readonly report: (phase: Progress["phase"], solved: number) => void;
  /** Writes a state, if the run has an output folder. */
  readonly save: (time: number, fields: () => readonly CellField[]) => Promise<void>;
  /** Tells the user about this sitting, rather than the results; the summary does not keep it. */
  readonly tell: (message: string) => void;
  /** Those for the summary. */
  readonly notices: string[];
  readonly record: object | undefined;
  readonly writer: ResultWriter | undefined;
  /** The one to go on from. */
  readonly checkpoint: Checkpoint | undefined;
}

/** What a kind of run does. */
export interface Job {
  /** Whether it can go on from a checkpoint. */
  readonly isInTime: boolean;
  /** Checks parameters that only this kind of run needs, before meshing. */
  readonly check?: () => void;
  readonly work: (context: RunContext) => Promise<Outcome>;
}

/** What every kind of run has around its work: meshing before it, files and a summary after it. */
export async function runWithin(
  model: ModelGeometry,
  options: RunOptions,
  job: Job,
): Promise<Results> {
  const started = performance.now();
  if (typeof model?.prepareGrid !== "function") {
    throw new InputError(
      "Pass a model made with new, such as new MyModel(parameters), not its class.",
    );
  }
  rejectUnknownKeys(
    options,
    ["output", "resume", "report", "record", "onProgress", "onNotice"],
    "the run's options",
  );
  checkParameters(model.parameters);
  job.check?.();
  const {
    output,
    resume = false,
    report = false,
    record,
    onProgress,
    onNotice = console.warn,
  } = options;
  if (typeof resume !== "boolean") throw new InputError("resume must be true or false.");
  if (resume && output === undefined)
    throw new InputError("To resume a run, give the folder that it wrote to as output.");
  if (typeof report !== "boolean") throw new InputError("report must be true or false.");
  if (report && output === undefined)
    throw new InputError("A report is made from the result files, so give a folder as output.");
  const { stopwatch } = runStateOf(model);
  const notices: string[] = [];
  runStateOf(model).onNotice = (notice) => {
    notices.push(notice);
    onNotice(notice);
  };
  const system = await nodeServices();
  let writer: ResultWriter | undefined;
  if (output !== undefined)
    writer = await (
      await requireNodeServices("Writing results")
    ).ResultWriter.open(output, onNotice);
  try {
    if (report) writer?.checkReportName();
    const checkpoint = resume && writer ? await findCheckpoint(writer, job, onNotice) : undefined;
    for (const doubt of misspeltMethods(model)) model.notify(doubt);
    onProgress?.({ phase: "mesh", fraction: 0 });
    await model.prepareGrid();
    const { mdg } = model;

    for (const notice of mdg.notices) model.notify(notice);

    const { fields, balances, ...counts } = await job.work({
      tell: onNotice,
      notices,
      record,
      writer,
      checkpoint,
      report: (phase, solved) => onProgress?.({ phase, fraction: 0.15 + 0.75 * solved }),
      save: (time, read) =>
        stopwatch.timeAsync("output", async () => writer?.saveStep(mdg, time, read())),
    });

    let summary: RunSummary | undefined;
    const summarize = () =>
      (summary ??= {
        formatVersion: RESULT_FORMAT_VERSION,
        libraryVersion: system?.libraryVersion(),
        cells: cellsByDimension(mdg),
        ...counts,
        seconds: roundSeconds({ ...stopwatch.read(), total: (performance.now() - started) / 1000 }),
        peakMemoryMb: system?.peakMemoryMb(),
        ...(mdg.repairs.length > 0 && { repairs: countRepairs(mdg.repairs) }),
        notices,
        parameters: resolvedParameters(model.parameters, record),
        balances,
      });
    onProgress?.({ phase: "output", fraction: 0.9 });
    await stopwatch.timeAsync("output", async () => writer?.finish(mdg, fields, summarize));
    if (report && writer) await addReport(writer, onNotice);
    onProgress?.({ phase: "output", fraction: 1 });
    return new Results(mdg, fields, summarize());
  } catch (cause) {
    const error = cause instanceof EngineError ? new SolverError(cause.message, { cause }) : cause;
    if (report && writer?.isLive && error instanceof SolverError) await addReport(writer, onNotice);
    throw error;
  } finally {
    releaseJobs();
    await runStateOf(model).petsc?.close();
    await writer?.close();
  }
}

/** A report that cannot be made must neither fail a solved run nor hide why another stopped. */
async function addReport(writer: ResultWriter, tell: (message: string) => void): Promise<void> {
  try {
    await writer.close();
    await writeReport(writer.directory);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tell(`The results are written, but their report is not. ${error.message}`);
  }
}

async function findCheckpoint(
  writer: ResultWriter,
  { isInTime }: Job,
  tell: (message: string) => void,
): Promise<Checkpoint | undefined> {
  // Its checksum and version vouch for its shape.
  const checkpoint = (await writer.readCheckpoint()) as Checkpoint | undefined;
  if (!checkpoint) {
    tell(`There is no checkpoint in ${writer.directory}, so the run starts from the beginning.`);
  } else if (!isInTime) {
    writer.refusing(() => {
      throw new InputError("It is of a run in time, which this is not.");
    });
  }
  return checkpoint;
}

function roundSeconds(seconds: Record<string, number>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(seconds).map(([phase, value]) => [phase, Number(value.toFixed(3))]),
  );
}
