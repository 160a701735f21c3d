import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** An empty folder that is removed when the current test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "fissura-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The content of each file in a folder, by name; "folder" stands for a subfolder. */
export function contentsOf(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map((entry) => [
      entry.name,
      entry.isFile() ? readFileSync(join(folder, entry.name), "latin1") : "folder",
    ]),
  );
}

/** The rows of a cells.csv, by column name; an empty field is NaN. */
export function parseCells(text: string): Record<string, number>[] {
  const [header, ...rows] = text.trimEnd().split(/\r?\n/);
  const names = header.split(",");
  return rows.map((row) =>
    Object.fromEntries(row.split(",").map((cell, i) => [names[i], cell ? Number(cell) : NaN])),
  );
}
