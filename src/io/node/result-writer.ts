import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { MixedDimensionalGrid } from "../../grids/index.js";
import { InputError } from "../../support/index.js";
import { type CellField, checkFields } from "../cell-field.js";
import { encodeCellsCsv } from "../cells-csv.js";
import { encodeRepairsCsv } from "../repairs-csv.js";
import { type CollectionEntry, encodePvd, encodeVtu } from "../vtk.js";
import { decodeCheckpoint, encodeCheckpoint } from "./checkpoint-file.js";
import { flushFiles, flushFolder, writePieces } from "./durable.js";
import { explainFileErrors, OutputError } from "./file-errors.js";
import { checkReportName, removeReport, REPORT_FILE, withReportMark } from "./report-file.js";
import { isResultFile, RESULT_FILES, VTU_NAME, vtuName } from "./result-names.js";
import { StagingArea } from "./staging-area.js";

/** By codimension. */
const PART_NAMES = ["rock", "fractures", "intersections", "intersection points"];

/** The steps that a run has saved. */
export interface SavedSteps {
  /** In seconds; a step's place here is the number in its files' names. */
  readonly times: readonly number[];
  /** The files of each step: `label` is in the file's name, and `name` is for ParaView. */
  readonly parts: readonly { readonly label: string; readonly name: string }[];
}

function writing<T>(directory: string, action: () => Promise<T>): Promise<T> {
  return explainFileErrors(`write results to ${directory}`, action, OutputError);
}

/**
 * Writes the results of one run into a folder. What the folder holds stays as it is until the first
 * `checkpoint`, `publish` or `finish`; from then on each file appears whole as it is written. A report goes with
 * the results that it shows; files with other names are never touched. End with `finish` or `close`.
 */
export class ResultWriter {
  #times: number[] = [];
  #parts: SavedSteps["parts"] = [];
  /** Files of a resumed run that someone has removed. */
  #missing = new Set<string>();
  /** The steps that a resumed run takes over. */
  #inherited?: number;
  /** The steps that are known to be on the disk, and in the collection. */
  #flushed = 0;
  #isLive = false;

  private constructor(
    readonly directory: string,
    private readonly staging: StagingArea,
    private readonly notify: (message: string) => void,
  ) {}

  /** Creates the folder if need be, and fails now if it cannot be written to or is in use. */
  static async open(
    directory: string,
    notify: (message: string) => void = console.warn,
  ): Promise<ResultWriter> {
    if (directory === "") throw new OutputError("The name of the output folder is empty.");
    const staging = await writing(directory, () => StagingArea.create(directory, isResultFile));
    return new ResultWriter(directory, staging, notify);
  }

  /** Whether the folder holds results, of this run or an earlier one. */
  get holdsResults(): boolean {
    return readdirSync(this.directory).some(isResultFile);
  }

  /** Whether the folder's results are now this run's. */
  get isLive(): boolean {
    return this.#isLive;
  }

  get folderName(): string {
    return basename(resolve(this.directory));
  }

  get savedCount(): number {
    return this.#times.length;
  }

  get lastSavedTime(): number | undefined {
    return this.#times.at(-1);
  }

  get savedSteps(): SavedSteps {
    return { times: [...this.#times], parts: this.#parts };
  }

  /** The path of one of the folder's files, for messages too. */
  pathOf(file: keyof typeof RESULT_FILES): string {
    return join(this.directory, RESULT_FILES[file]);
  }

  holds(file: keyof typeof RESULT_FILES): boolean {
    return existsSync(this.pathOf(file));
  }

  /** The content of the folder's checkpoint, or undefined if it has none. */
  async readCheckpoint(): Promise<unknown> {
    const path = this.pathOf("checkpoint");
    if (!existsSync(path)) return undefined;
    const file = await explainFileErrors(`read ${path}`, () => readFile(path), OutputError);
    return this.refusing(() => decodeCheckpoint(file));
  }

  /** Runs a check whose `InputError` is a reason why the folder's checkpoint cannot be used. */
  refusing<T>(check: () => T): T {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new OutputError(
        `Cannot resume from ${this.pathOf("checkpoint")}. ${error.message} Nothing was changed; a run that does not resume starts afresh.`,
      );
    }
  }

  /** Goes on after these steps in the folder, rather than replacing what it holds. */
  takeOver({ times, parts }: SavedSteps): void {
    [this.#times, this.#parts] = [[...times], parts];
    this.#inherited = this.#flushed = times.length;
    const present = new Set(readdirSync(this.directory));
    const missing = this.#entries().flatMap(({ file }) => (present.has(file) ? [] : file));
    this.#missing = new Set(missing);
    if (missing.length === 0) return;
    this.notify(
      `${missing.length} of the saved files, such as ${missing[0]}, are gone, and are left out of ${RESULT_FILES.collection}.`,
    );
  }

  /** Saves the state at `time` (s) as a VTU file per dimension, and one for wells. */
  async saveStep(
    mdg: MixedDimensionalGrid,
    time: number,
    fields: readonly CellField[],
  ): Promise<void> {
    checkFields(mdg, fields);
    const parts = mdg.grids
      .filter(({ cellCount }) => cellCount > 0)
      .map((grid) => ({ grid, label: `${grid.dim}d`, name: PART_NAMES[mdg.dim - grid.dim] }));
    const wells = fields.find((field) => field.wells)?.wells;
    if (wells) parts.push({ grid: wells.grid, label: "wells", name: "wells" });
    await writing(this.directory, async () => {
      for (const { grid, label } of parts)
        this.#put(vtuName(label, this.#times.length), encodeVtu(mdg, grid, fields));
    });
    this.#times.push(time);
    this.#parts = parts.map(({ label, name }) => ({ label, name }));
  }

  /** Puts the saved steps, their collection and a checkpoint with this content on the disk. */
  checkpoint(content: object): Promise<void> {
    return writing(this.directory, async () => {
      if (this.#inherited !== undefined && !this.#isLive) this.#reopen(this.#inherited);
      const fresh = this.#entries(this.#flushed).map(({ file }) =>
        this.#isLive ? join(this.directory, file) : this.staging.pathOf(file),
      );
      // The collection may lag behind the checkpoint after a kill, but never runs ahead of it.
      const files = new Map<string, string | Uint8Array[]>();
      files.set(RESULT_FILES.checkpoint, encodeCheckpoint(content));
      if (fresh.length > 0) files.set(RESULT_FILES.collection, encodePvd(this.#entries()));
      const staged = Array.from(files, ([name, data]) => this.#stage(name, data));
      await flushFiles([...fresh, ...staged]);
      if (this.#isLive) for (const name of files.keys()) this.#move(name);
      else this.#replaceEarlier();
      await flushFolder(this.directory);
      this.#flushed = this.#times.length;
    });
  }

  /** Puts the saved steps of a run without a checkpoint in place. */
  publish(): Promise<void> {
    return writing(this.directory, async () => {
      this.#put(RESULT_FILES.collection, encodePvd(this.#entries()));
      this.#replaceEarlier();
    });
  }

  /**
   * Writes the final state and puts all results in place. If no step was saved, that state is also
   * saved as the only one.
   *
   * @param summary - Gives the content of summary.json. Called last, so it can time the output.
   */
  async finish(
    mdg: MixedDimensionalGrid,
    fields: readonly CellField[],
    summary: () => object,
  ): Promise<void> {
    try {
      checkFields(mdg, fields);
      if (this.#times.length === 0) await this.saveStep(mdg, 0, fields);
      await writing(this.directory, async () => {
        this.#put(RESULT_FILES.cells, encodeCellsCsv(mdg, fields));
        if (mdg.repairs.length > 0) this.#put(RESULT_FILES.repairs, encodeRepairsCsv(mdg.repairs));
        if (this.#flushed < this.#times.length)
          this.#put(RESULT_FILES.collection, encodePvd(this.#entries()));
        this.#put(RESULT_FILES.summary, `${JSON.stringify(summary(), null, 2)}\n`);
        if (!this.#isLive) this.#replaceEarlier();
      });
    } finally {
      await this.close();
    }
  }

  /** Refuses a folder in which the report would replace a user's file. */
  checkReportName(): void {
    checkReportName(this.directory);
  }

  /** Puts a page beside the folder's results, and gives its path. `html` lacks only the doctype. */
  putReport(html: Iterable<Uint8Array>): Promise<string> {
    return writing(this.directory, async () => {
      this.#stage(REPORT_FILE, withReportMark(html));
      this.checkReportName();
      this.#move(REPORT_FILE);
      return join(this.directory, REPORT_FILE);
    });
  }

  /** Drops whatever has not been put in place, and frees the folder. Harmless after `finish`. */
  async close(): Promise<void> {
    await writing(this.directory, async () => this.staging.close());
  }

  #entries(firstStep = 0, endStep = this.#times.length): CollectionEntry[] {
    return this.#times
      .slice(firstStep, endStep)
      .flatMap((time, i) =>
        this.#parts.map(({ label, name }, part) => {
          return { time, part, name, file: vtuName(label, firstStep + i) };
        }),
      )
      .filter(({ file }) => !this.#missing.has(file));
  }

  /** An unfinished run is kept, in a subfolder where it can still be resumed. */
  #replaceEarlier(): void {
    const isUnfinished = this.holds("checkpoint") && !this.holds("summary");
    let keepAs: string | undefined;
    for (let n = 1; isUnfinished && (!keepAs || existsSync(join(this.directory, keepAs))); n++)
      keepAs = `unfinished-${n}`;
    removeReport(this.directory);
    this.staging.swap(RESULT_FILES.summary, keepAs);
    this.#isLive = true;
    if (!keepAs) return;
    this.notify(
      `The output folder held an unfinished run. It is now in ${join(this.directory, keepAs)}, where it can be resumed or deleted.`,
    );
  }

  /** Removes what the resumed run wrote after its checkpoint, and brings in the steps saved since. */
  #reopen(inherited: number): void {
    removeReport(this.directory);
    for (const file of ["summary", "cells"] as const) rmSync(this.pathOf(file), { force: true });
    this.#isLive = true;
    this.#put(RESULT_FILES.collection, encodePvd(this.#entries(0, inherited)));
    for (const name of readdirSync(this.directory)) {
      if (Number(VTU_NAME.exec(name)?.[1]) >= inherited) rmSync(join(this.directory, name));
    }
    for (const { file } of this.#entries(inherited)) this.#move(file);
  }

  #put(name: string, content: string | Iterable<Uint8Array>): void {
    this.#stage(name, content);
    if (this.#isLive) this.#move(name);
  }

  #stage(name: string, content: string | Iterable<Uint8Array>): string {
    const path = this.staging.pathOf(name);
    writePieces(path, content);
    return path;
  }

  #move(name: string): void {
    renameSync(this.staging.pathOf(name), join(this.directory, name));
  }
}
