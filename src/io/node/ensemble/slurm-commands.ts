import { execFile } from "node:child_process";
import { join } from "node:path";
import { InputError } from "../../../support/index.js";

/** What each task of an array asks Slurm for. */
export interface ArraySettings {
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly memory?: string;
  readonly maxRunning?: number;
  readonly membersPerTask?: number;
}

/** A job array that is about to be submitted. */
interface JobArray {
  readonly name: string;
  readonly taskCount: number;
  readonly threads: number;
  /** For the logs. */
  readonly folder: string;
  /** The number of a job that must end first. */
  readonly after: string | undefined;
  /** The batch script and its arguments. */
  readonly command: readonly string[];
}

/** The states from which a task does not come back. Any other counts as queued or running. */
const ENDED = [
  ...["COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY"],
  ...["NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED"],
];

export function hasEnded(state: string | undefined): boolean {
  return state === undefined || ENDED.includes(state);
}

function run(program: string, words: readonly string[]): Promise<string> {
  // A user's defaults for these programs could hide jobs from them.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:SQUEUE|SCANCEL)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(program, words, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause =
        error.code === "ENOENT"
          ? "was not found. Run this on a login node of the cluster, with Slurm on PATH."
          : `failed: ${stderr.trim() || error.message}`;
      reject(new InputError(`Slurm's ${program} ${cause}`, { cause: error }));
    });
  });
}

/** The most tasks that this cluster takes in one array. */
export async function largestArray(): Promise<number> {
  const configuration = await run("scontrol", ["show", "config"]);
  const limits = configuration.matchAll(/(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)/gm);
  const most = Math.min(...Array.from(limits, ([, digits]) => Number(digits)));
  if (most > 0) return most;
  throw new InputError(
    "This cluster allows no job arrays. Run the ensemble on local processes within one job.",
  );
}

/** Gives the number of the job. */
export async function submitArray(array: JobArray, settings: ArraySettings): Promise<string> {
  const { maxRunning, partition, account, time, memory } = settings;
  const options = {
    "job-name": array.name,
    array: `0-${array.taskCount - 1}${maxRunning ? `%${maxRunning}` : ""}`,
    nodes: 1,
    ntasks: 1,
    "cpus-per-task": array.threads,
    export: "ALL",
    output: logPattern(array.folder),
    "open-mode": "append",
    dependency: array.after && `afterany:${array.after}`,
    partition,
    account,
    time,
    mem: memory,
  };
  const words = Object.entries(options).flatMap(([key, value]) =>
    value === undefined ? [] : `--${key}=${value}`,
  );
  const printed = await run("sbatch", ["--parsable", ...words, ...array.command]);
  const job = /^(\d+)(?:;.*)?$/m.exec(printed)?.[1];
  if (job) return job;
  throw new InputError(`Slurm's sbatch named no job, but printed: ${printed.trim()}`);
}

/** Slurm expands % in this path, unless it has a backslash, which it takes for an escape. */
function logPattern(folder: string): string {
  return folder.includes("\\")
    ? join(folder.replaceAll("\\", "\\\\"), "tasks.log")
    : join(folder.replaceAll("%", "%%"), "task-%a.log");
}

/** Makes a function that gives the state of a task of these arrays, while Slurm remembers it. */
export async function readStates(
  names: readonly string[],
): Promise<(name: string, task: number) => string | undefined> {
  const options = ["--noheader", "--all", "--array", "--states=all", "--format=%j %T %K"];
  const lines = await run("squeue", [...options, `--name=${names.join(",")}`]);
  const states = new Map<string, string>();
  for (const line of lines.split("\n")) {
    const [name, state, task] = line.trim().split(" ");
    // A line for several tasks stands for all that have none of their own.
    const key = /^\d+$/.test(task) ? `${name} ${task}` : name;
    if (state && hasEnded(states.get(key))) states.set(key, state);
  }
  return (name, task) => states.get(`${name} ${task}`) ?? states.get(name);
}

export async function cancelArray(name: string): Promise<void> {
  await run("scancel", [`--name=${name}`]);
}
