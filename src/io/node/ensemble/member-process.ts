import { fork } from "node:child_process";
import { open, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../../support/index.js";
import { EnsembleFolder } from "./ensemble-folder.js";
import type {
  Answer,
  Failure,
  Member,
  Outcome,
  Request,
  Setting,
  Source,
  Values,
} from "./messages.js";

/** The options of Node.js that a user's module may need in order to load. */
const INHERITED =
  /^(?:-r|--require|--import|--(?:experimental-)?loader|--experimental-\w+-types|--max-old-space-size)(?:=|$)/;
/** The variable that tells a worker, and what it starts, whose module it has loaded. */
const LOADED_MODULE = "FISSURA_ENSEMBLE_MODULE";
/** As for a single run. */
const MOST_THREADS = 8;

/** The program of a member's process, and of a Slurm task. */
export function workerProgram(): string {
  const root = dirname(createRequire(import.meta.url).resolve("fissura/package.json"));
  return join(root, "dist", "ensemble-worker", "main.cjs");
}

/** With absolute paths, and what the members inherit from this process. */
export function settingOf(source: Source, output: string, keepResults: boolean): Setting {
  const absolute = (path: string | undefined) => path && resolve(path);
  const execArgv = process.execArgv.flatMap((word, i, all) => {
    if (!INHERITED.test(word)) return [];
    return word.includes("=") || word.endsWith("-types") ? [word] : [word, all[i + 1]];
  });
  return {
    source: {
      case: absolute(source.case),
      module: absolute(source.module),
      fractures: absolute(source.fractures),
      inputs: source.inputs.map((path) => resolve(path)),
    },
    output: resolve(output),
    threads: 1,
    keepResults,
    cwd: process.cwd(),
    execArgv,
  };
}

/** Refuses a source that no member could be made from. Gives the combinations in SI units. */
export async function checkSource(
  setting: Setting,
  combinations: readonly Values[],
): Promise<readonly Values[]> {
  const { module } = setting.source;
  if (module && process.env[LOADED_MODULE] === module) {
    throw new InputError(
      "The module runs its own ensemble as it loads, so each member would start another. Call runEnsemble from a second file.",
    );
  }
  const request = { kind: "check", source: setting.source, combinations } as const;
  const answer = await ask(setting, request, "ignore");
  if ("combinations" in answer) return answer.combinations;
  throw new InputError((answer as Failure).reason);
}

/** How to run members on this machine. */
interface LocalRun {
  readonly processes?: number;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onEnded?: () => void;
}

/** Runs each member in a process of its own, so that none can harm or influence another. */
export async function runLocally(
  setting: Setting,
  members: readonly Member[],
  { processes, threads, signal, onEnded }: LocalRun,
): Promise<void> {
  const cores = availableParallelism();
  const count = Math.min(
    processes ?? Math.max(1, Math.floor(cores / (threads ?? 1))),
    members.length,
  );
  const share = threads ?? Math.min(Math.max(1, Math.floor(cores / count)), MOST_THREADS);
  const waiting = members.toReversed();
  const work = async () => {
    try {
      for (let member; !signal?.aborted && (member = waiting.pop()); onEnded?.())
        await runMember({ ...setting, threads: share }, member, signal);
    } finally {
      // After an error such as a full disk, the other processes start nothing more.
      waiting.length = 0;
    }
  };
  for (const ended of await Promise.allSettled(Array.from({ length: count }, work)))
    if (ended.status === "rejected") throw ended.reason;
}

async function runMember(setting: Setting, member: Member, signal?: AbortSignal): Promise<void> {
  const { source, output, keepResults } = setting;
  const ensemble = new EnsembleFolder(output);
  const folder = await ensemble.startWork();
  const logPath = ensemble.logOf(member.name);
  const log = await ensemble.writing(() => open(logPath, "w"));
  try {
    const request = { kind: "run", setting, member, folder } as const;
    let answer = (await ask(setting, request, log.fd, signal)) as Outcome | Failure;
    if ("reason" in answer) {
      if (signal?.aborted) return;
      // A table must not depend on where it was made.
      const home = dirname(source.case ?? source.module ?? output);
      const places = [folder, home].filter((place) => place !== dirname(place));
      answer = {
        reason: places.reduce((text, at) => text.replaceAll(at + sep, ""), answer.reason),
      };
    }
    await ensemble.save(member, answer, source, folder, keepResults);
  } finally {
    const { size } = await log.stat();
    await log.close();
    if (size === 0) await rm(logPath, { force: true });
    await rm(folder, { recursive: true, force: true });
  }
}

function ask(
  { cwd, execArgv, source }: Setting,
  request: Request,
  log: number | "ignore",
  signal?: AbortSignal,
): Promise<Answer> {
  return new Promise((settle) => {
    const child = fork(workerProgram(), [], {
      cwd,
      env: { ...process.env, [LOADED_MODULE]: source.module },
      execArgv: [...execArgv],
      stdio: ["ignore", log, log, "ipc"],
    });
    const stop = () => child.kill();
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    let answer: Answer | undefined;
    child.on("message", (message: { answer?: Answer } | null) => (answer ??= message?.answer));
    child.on("error", ({ message }) => (answer ??= { reason: `The process failed: ${message}.` }));
    child.on("close", (code, killer) => {
      signal?.removeEventListener("abort", stop);
      settle(answer ?? { reason: explainEnd(code, killer) });
    });
    // A process that cannot be told has ended, and how it did says more.
    if (child.connected) child.send(request, () => undefined);
  });
}

function explainEnd(code: number | null, signal: NodeJS.Signals | null): string {
  if (!signal) return `The process ended with exit code ${code}, before it had a result.`;
  const advice = ["SIGKILL", "SIGABRT"].includes(signal) ? " The memory may have run out." : "";
  return `The process was stopped by ${signal}.${advice}`;
}
