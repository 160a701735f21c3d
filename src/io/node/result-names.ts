import { existsSync } from "node:fs";
import { join } from "node:path";

/** The names of the result files, beside the VTU files that `collection` lists. */
export const RESULT_FILES = {
  cells: "cells.csv",
  summary: "summary.json",
  repairs: "repairs.csv",
  collection: "results.pvd",
  checkpoint: "checkpoint.fissura",
} as const;

export const VTU_NAME = /^results_(?:[0-3]d|wells)_(\d{4,})\.vtu$/;

export function isResultFile(name: string): boolean {
  return VTU_NAME.test(name) || Object.values<string>(RESULT_FILES).includes(name);
}

/** Whether a run has saved steps in this folder. */
export function holdsRun(directory: string): boolean {
  return existsSync(join(directory, RESULT_FILES.collection));
}

export function vtuName(label: string, step: number): string {
  return `results_${label}_${String(step).padStart(4, "0")}.vtu`;
}
