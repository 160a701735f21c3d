import { closeSync, lstatSync, openSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { OutputError } from "./file-errors.js";

export const REPORT_FILE = "report.html";
/** Users also give that name to files of their own, so ours are known by how they start. */
const MARK = "<!doctype html>\n<!-- Fissura report, format ";

export function* withReportMark(html: Iterable<Uint8Array>): Iterable<Uint8Array> {
  yield Buffer.from(
    `${MARK}1. The next run in this folder deletes it; rename it to keep it. -->\n`,
  );
  yield* html;
}

/** Whether the folder holds a report that Fissura wrote. */
export function hasReport(directory: string): boolean {
  const path = join(directory, REPORT_FILE);
  const start = Buffer.alloc(MARK.length);
  let file: number | undefined;
  try {
    if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    readSync((file = openSync(path, "r")), start);
    return start.toString("latin1") === MARK;
  } catch {
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function removeReport(directory: string): void {
  if (hasReport(directory)) rmSync(join(directory, REPORT_FILE));
}

export function checkReportName(directory: string): void {
  const path = join(directory, REPORT_FILE);
  if (!lstatSync(path, { throwIfNoEntry: false }) || hasReport(directory)) return;
  throw new OutputError(
    `${path} would be replaced, but it is not a report of Fissura's. Move or rename it.`,
  );
}
