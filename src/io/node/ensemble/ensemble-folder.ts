import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { join, relative, resolve } from "node:path";
import { flushFiles } from "../durable.js";
import { errorCode, explainFileErrors, OutputError } from "../file-errors.js";
import { libraryVersion } from "../system.js";
import { writeOutput } from "../write-output.js";
import { fingerprintOf } from "./fingerprints.js";
import { withLock } from "./folder-lock.js";
import type { Failure, Member, MemberRecord, Outcome, Setting, Source } from "./messages.js";

const FORMAT = { format: "fissura-ensemble", formatVersion: 1 };

/**
 * The files of an ensemble. A member has ended once `members/<name>.json` is there, which appears
 * whole, and after its results.
 */
export class EnsembleFolder {
  /** For a folder that `open` has accepted. */
  constructor(readonly path: string) {}

  /** Refuses a folder that holds anything but an ensemble. */
  static async open(path: string): Promise<EnsembleFolder> {
    const folder = new EnsembleFolder(resolve(path));
    const marker = join(folder.path, "summary.json");
    const { format, formatVersion } = Object(readJson(marker)) as Partial<typeof FORMAT>;
    if (format === FORMAT.format) {
      if (formatVersion === FORMAT.formatVersion) return folder;
      throw new OutputError(
        `${path} is of format version ${formatVersion}, but this program reads ${FORMAT.formatVersion}. Update Fissura.`,
      );
    }
    await folder.writing(async () => {
      await mkdir(folder.path, { recursive: true });
      if (readdirSync(folder.path).length === 0) return;
      throw new OutputError(
        `${path} holds files that are not from an ensemble. Choose a new or empty folder.`,
      );
    });
    await writeOutput(marker, `${JSON.stringify(FORMAT, null, 2)}\n`);
    return folder;
  }

  /** The same for the same seed and parameters, wherever they stand in a sweep. */
  static nameOf(seed: number | undefined, canonicalParameters: string): string {
    const hash = createHash("sha256").update(canonicalParameters).digest("hex").slice(0, 12);
    if (seed === undefined) return `set-${hash}`;
    return canonicalParameters === "{}" ? `seed-${seed}` : `set-${hash}-seed-${seed}`;
  }

  locked<T>(action: () => Promise<T>): Promise<T> {
    return withLock(join(this.path, "lock"), action);
  }

  /** Runs `action`, explaining what the file system refuses. */
  writing<T>(action: () => Promise<T>): Promise<T> {
    return explainFileErrors(`write in ${this.path}`, action, OutputError);
  }

  write(name: string, content: string): Promise<void> {
    return writeOutput(join(this.path, name), content);
  }

  logOf(name: string): string {
    return join(this.path, "members", `${name}.log`);
  }

  /** Whether the member is done, but has to run again for its result files. */
  lacksResults(name: string, { keepResults }: Setting): boolean {
    if (!keepResults || existsSync(this.#resultsOf(name))) return false;
    return "measures" in (this.read(name) ?? {});
  }

  /** The members that have ended, whether or not the sweep still has them. */
  names(): string[] {
    const folder = join(this.path, "members");
    const files = existsSync(folder) ? readdirSync(folder) : [];
    return files.filter((name) => name.endsWith(".json")).map((name) => name.slice(0, -5));
  }

  /** Undefined if the member has not ended, or its file is damaged. */
  read(name: string): MemberRecord | undefined {
    const record = Object(readJson(this.#recordOf(name))) as Record<string, unknown>;
    const isWhole = typeof record.reason === "string" || (record.measures && record.files);
    return isWhole ? (record as unknown as MemberRecord) : undefined;
  }

  /** Makes a function that tells why a member is not what `source` would give now, if it is not. */
  changesFrom(source: Source): (name: string) => string | undefined {
    const [described, version] = [this.#describe(source), libraryVersion()];
    const known = new Map<string, string | undefined>();
    const now = (file: string) => {
      if (!known.has(file)) known.set(file, fingerprintOf(resolve(this.path, file)));
      return known.get(file);
    };
    return (name) => {
      const record = this.read(name);
      if (!record || "reason" in record) return undefined;
      if (record.source !== described) return "the ensemble names other files now";
      if (record.by !== version) return `Fissura has changed from ${record.by} to ${version}`;
      const [file] = Object.entries(record.files).find(([path, sum]) => now(path) !== sum) ?? [];
      return file && `${resolve(this.path, file)} has changed`;
    };
  }

  /** Makes way for a new attempt. */
  forget(name: string): Promise<void> {
    return this.writing(async () => {
      for (const path of [this.#recordOf(name), this.#resultsOf(name), this.logOf(name)])
        await rm(path, { recursive: true, force: true });
    });
  }

  /** An empty folder for one attempt. */
  startWork(): Promise<string> {
    return this.writing(async () => {
      for (const name of ["members", "work"])
        await mkdir(join(this.path, name), { recursive: true });
      return mkdtemp(join(this.path, "work", "attempt-"));
    });
  }

  /** Removes what killed attempts have left. No member may be running. */
  clearWork(): Promise<void> {
    return this.writing(() => rm(join(this.path, "work"), { recursive: true, force: true }));
  }

  /** Records how a member ended. `keep` makes the folder `work` its results. */
  save(member: Member, ended: Outcome | Failure, source: Source, work: string, keep: boolean) {
    const record = "reason" in ended ? ended : this.#portable(ended, source);
    const draft = `${work}.json`;
    return this.writing(async () => {
      if (keep && !("reason" in ended)) {
        await mkdir(join(this.path, "results"), { recursive: true });
        await rm(this.#resultsOf(member.name), { recursive: true, force: true });
        await rename(work, this.#resultsOf(member.name));
      }
      await writeFile(draft, `${JSON.stringify({ ...FORMAT, ...member, ...record }, null, 2)}\n`);
      await flushFiles([draft]);
      await rename(draft, this.#recordOf(member.name));
    });
  }

  /** Records a failure, but never over a file that a network file system has not shown yet. */
  saveIfMissing(member: Member, reason: string): Promise<void> {
    return this.writing(async () => {
      await mkdir(join(this.path, "members"), { recursive: true });
      const text = `${JSON.stringify({ ...FORMAT, ...member, reason }, null, 2)}\n`;
      await writeFile(this.#recordOf(member.name), text, { flag: "wx" }).catch((error: unknown) => {
        if (errorCode(error) !== "EEXIST") throw error;
      });
    });
  }

  /** With relative paths, a project can be moved together with its ensemble. */
  #portable(outcome: Outcome, source: Source): MemberRecord {
    const files = Object.entries(outcome.files).map(
      ([path, sum]) => [relative(this.path, path), sum] as const,
    );
    const origin = { source: this.#describe(source), by: libraryVersion() };
    return { ...outcome, files: Object.fromEntries(files), ...origin };
  }

  #describe({ case: file, module, fractures, inputs }: Source): string {
    const paths = [file, module, fractures, ...inputs.toSorted()];
    return JSON.stringify(paths.map((path) => path && relative(this.path, path)));
  }

  #recordOf(name: string): string {
    return join(this.path, "members", `${name}.json`);
  }

  #resultsOf(name: string): string {
    return join(this.path, "results", name);
  }
}

/** Undefined for a file that is missing or is not JSON. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined || code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw new OutputError(`Cannot read ${path} (${code}).`, { cause: error });
  }
}
