import { writeFile } from "node:fs/promises";
import type { MixedDimensionalGrid } from "../../grids/index.js";
import { type CellField, checkFields } from "../cell-field.js";
import { encodeCellsCsv } from "../cells-csv.js";
import { type CollectionEntry, encodePvd, encodeVtu } from "../vtk.js";
import { explainFileErrors, OutputError } from "./file-errors.js";
import { StagingArea } from "./staging-area.js";

/** The names of the result files, beside the VTU files that `collection` lists. */
export const RESULT_FILES = {
  cells: "cells.csv",
  summary: "summary.json",
  collection: "results.pvd",
} as const;

const VTU_NAME = /^results_([0-3]d|wells)_\d{4,}\.vtu$/;
/** By codimension. */
const PART_NAMES = ["rock", "fractures", "intersections", "intersection points"];

function isResultFile(name: string): boolean {
  return VTU_NAME.test(name) || Object.values<string>(RESULT_FILES).includes(name);
}

function writing<T>(directory: string, action: () => Promise<T>): Promise<T> {
  return explainFileErrors(`write results to ${directory}`, action, OutputError);
}

/**
 * Writes the results of one run into a folder. Earlier results there stay whole until `finish`
 * replaces them all, and other files are never touched. End with `finish` or `discard`.
 */
export class ResultWriter {
  private readonly entries: CollectionEntry[] = [];
  private stepCount = 0;

  private constructor(
    private readonly directory: string,
    private readonly staging: StagingArea,
  ) {}

  /** Creates the folder if need be, and fails now if it cannot be written to. */
  static async open(directory: string): Promise<ResultWriter> {
    if (directory === "") throw new OutputError("The name of the output folder is empty.");
    const staging = await writing(directory, () => StagingArea.create(directory, isResultFile));
    return new ResultWriter(directory, staging);
  }

  /** Saves the state at `time` (s) as a VTU file per dimension, and one for wells. */
  async saveStep(
    mdg: MixedDimensionalGrid,
    time: number,
    fields: readonly CellField[],
  ): Promise<void> {
    checkFields(mdg, fields);
    const step = String(this.stepCount++).padStart(4, "0");
    const parts = mdg.grids
      .filter(({ cellCount }) => cellCount > 0)
      .map((grid) => ({ grid, label: `${grid.dim}d`, name: PART_NAMES[mdg.dim - grid.dim] }));
    const wells = fields.find((field) => field.wells)?.wells;
    if (wells) parts.push({ grid: wells.grid, label: "wells", name: "wells" });
    for (const [part, { grid, label, name }] of parts.entries()) {
      const file = `results_${label}_${step}.vtu`;
      await this.write(file, encodeVtu(mdg, grid, fields));
      this.entries.push({ time, part, name, file });
    }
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
      if (this.stepCount === 0) await this.saveStep(mdg, 0, fields);
      await this.write(RESULT_FILES.cells, encodeCellsCsv(mdg, fields));
      await this.write(RESULT_FILES.collection, encodePvd(this.entries));
      await this.write(RESULT_FILES.summary, `${JSON.stringify(summary(), null, 2)}\n`);
      await writing(this.directory, async () => this.staging.swap(RESULT_FILES.summary));
    } finally {
      await this.discard();
    }
  }

  /** Drops whatever has not been put in place. Harmless after `finish`. */
  async discard(): Promise<void> {
    await writing(this.directory, async () => this.staging.close());
  }

  private write(name: string, content: string | Iterable<Uint8Array>): Promise<void> {
    return writing(this.directory, () => writeFile(this.staging.pathOf(name), content));
  }
}
