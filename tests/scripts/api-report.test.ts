import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compareReports, complaintAbout } from "../../scripts/api/comparison.js";
import { declarationLines } from "../../scripts/api/declarations.js";
import { scratchFolder } from "../io/scratch.js";

const PARTS = `
declare class Base { inherited(): void; }
interface Options { size: number; }
/** A comment. */
export declare class Model extends Base { #private; private hidden; protected hook(at: number): void; }
export declare function run(options: Options): Model;
export {};`;

function linesWith(from = "", to = ""): string[] {
  const folder = scratchFolder();
  const index = 'export { Model } from "./parts.js"; export * as all from "./parts.js";';
  writeFileSync(join(folder, "parts.d.ts"), PARTS.replace(from, to));
  writeFileSync(join(folder, "index.d.ts"), index);
  return declarationLines(join(folder, "index.d.ts"));
}

test("the report has exports, their members, and the unexported types that they mention", () => {
  expect(linesWith().filter((line) => !line.startsWith("all.Model"))).toEqual([
    "Model: class",
    "Model: extends Base",
    "Model: protected hook(at: number): void",
    "all.run: function run(options: Options): Model",
    "~Base: class",
    "~Base: inherited(): void",
    "~Options: interface",
    "~Options: size: number",
  ]);
});

test("a change fails the check even when recording, and an addition until it is recorded", () => {
  const recorded = linesWith();
  const complaints = (from: string, to: string) => {
    const difference = compareReports(recorded, linesWith(from, to));
    return [false, true].map((isRecording) => complaintAbout("api", difference, isRecording));
  };
  for (const complaint of complaints("size: number", "size: string"))
    expect(complaint).toMatch(/removed or changed.\n- ~Options: size: number\n\+ /);
  expect(complaints("private hidden", "added(): void")).toEqual([
    expect.stringContaining("+ Model: added(): void"),
    undefined,
  ]);
  expect(complaints("private hidden", "private other")).toEqual([undefined, undefined]);
});
