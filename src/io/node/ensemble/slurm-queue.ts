import { randomBytes } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../../../support/index.js";
import { writeOutput } from "../write-output.js";
import { EnsembleFolder, readJson } from "./ensemble-folder.js";
import { runLocally, workerProgram } from "./member-process.js";
import type { Member, Setting } from "./messages.js";
import {
  type ArraySettings,
  cancelArray,
  hasEnded,
  largestArray,
  readStates,
  submitArray,
} from "./slurm-commands.js";

/** The whole batch script. Paths reach it as arguments, and values through the manifest. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const MANIFEST = "manifest.json";
const ARRAY_NAME = /^fissura-[0-9a-f]{12}$/;
/** In ms. The pause grows with the wait, to spare a controller that many users share. */
const PAUSE = { least: 500, most: 30_000, share: 0.05 };
const MOST_FAILED_POLLS = 10;

interface Manifest {
  readonly formatVersion: 1;
  readonly setting: Setting;
  readonly tasks: readonly (readonly Member[])[];
}

/** What a task of an array does. One that Slurm has requeued skips the members that have ended. */
export async function runTask(path: string, task: number): Promise<void> {
  const { setting, tasks } = readJson(path) as Manifest;
  const folder = new EnsembleFolder(setting.output);
  const missing = tasks[task].filter(
    ({ name }) => !folder.read(name) || folder.lacksResults(name, setting),
  );
  await runLocally(setting, missing, { processes: 1, threads: setting.threads });
}

/**
 * The job arrays of an ensemble. Each has a folder in `slurm`, named as its job is, with a manifest
 * from before it is submitted until it has ended. So no job is lost track of, whenever we are killed.
 */
export class SlurmQueue {
  readonly #root: string;

  constructor(private readonly folder: EnsembleFolder) {
    this.#root = join(folder.path, "slurm");
  }

  /** Submits as many arrays as the members need, and gives the numbers of the jobs. */
  async submit(setting: Setting, members: readonly Member[], settings: ArraySettings) {
    const jobs: string[] = [];
    const allTasks = piecesOf(members, settings.membersPerTask ?? 1);
    for (const tasks of piecesOf(allTasks, await largestArray())) {
      const name = `fissura-${randomBytes(6).toString("hex")}`;
      const folder = join(this.#root, name);
      const [script, path] = [join(folder, "task.sh"), join(folder, MANIFEST)];
      await writeOutput(script, SCRIPT);
      await writeOutput(
        path,
        JSON.stringify({ formatVersion: 1, setting, tasks } satisfies Manifest),
      );
      // Slurm's limit on running tasks is for one array, so under it the arrays take turns.
      const after = settings.maxRunning ? jobs.at(-1) : undefined;
      const command = [script, process.execPath, workerProgram(), path];
      const array = {
        name,
        taskCount: tasks.length,
        threads: setting.threads,
        folder,
        after,
        command,
      };
      jobs.push(await submitArray(array, settings));
    }
    return jobs;
  }

  /** The members that are queued or running. Those whose task ended without them become failures. */
  async settle(): Promise<Set<string>> {
    const { busy, lost, ended } = await this.#look();
    for (const [member, reason] of lost)
      if (!busy.has(member.name)) await this.folder.saveIfMissing(member, reason);
    for (const name of ended) await rm(join(this.#root, name, MANIFEST), { force: true });
    return busy;
  }

  /** Waits until no task is queued or running, or for the signal. */
  async wait(signal: AbortSignal | undefined, onPoll: () => void): Promise<void> {
    const started = performance.now();
    for (let failures = 0; !signal?.aborted; onPoll()) {
      try {
        if ((await this.#look()).busy.size === 0) return;
        failures = 0;
      } catch (error) {
        // A busy controller often fails to answer.
        if (!(error instanceof InputError) || ++failures === MOST_FAILED_POLLS) throw error;
      }
      const pause = Math.max(PAUSE.least, PAUSE.share * (performance.now() - started));
      await setTimeout(Math.min(pause, PAUSE.most), null, { signal }).catch(() => null);
    }
  }

  async cancel(): Promise<void> {
    for (const [name] of this.#open()) await cancelArray(name);
  }

  #open(): [name: string, manifest: Manifest][] {
    const names = existsSync(this.#root) ? readdirSync(this.#root) : [];
    return names
      .filter((name) => ARRAY_NAME.test(name))
      .flatMap((name) => {
        const manifest = readJson(join(this.#root, name, MANIFEST)) as Manifest | undefined;
        return manifest ? [[name, manifest]] : [];
      });
  }

  async #look() {
    const found = {
      busy: new Set<string>(),
      lost: new Map<Member, string>(),
      ended: [] as string[],
    };
    const open = this.#open();
    if (open.length === 0) return found;
    const stateOf = await readStates(open.map(([name]) => name)).catch((error: Error) => {
      throw new InputError(
        `${error.message}\nMembers may still be queued. If you know that none is, remove ${this.#root}.`,
      );
    });
    for (const [name, { tasks }] of open) {
      const states = tasks.map((_, task) => stateOf(name, task));
      if (states.every(hasEnded)) found.ended.push(name);
      for (const [task, state] of states.entries()) {
        const reason = `Its Slurm task ended${state ? ` as ${state}` : ""} before it had a result.`;
        for (const member of tasks[task]) {
          if (hasEnded(state)) found.lost.set(member, reason);
          else found.busy.add(member.name);
        }
      }
    }
    return found;
  }
}

function piecesOf<T>(items: readonly T[], size: number): T[][] {
  const step = Math.min(size, items.length);
  const length = Math.ceil(items.length / step);
  return Array.from({ length }, (_, i) => items.slice(i * step, (i + 1) * step));
}
