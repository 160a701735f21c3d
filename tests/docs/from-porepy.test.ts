import { readFileSync } from "node:fs";
import * as fissura from "fissura";
import { expect, test } from "vitest";
import type { GridOperators, ModelParameters, Results, RunOptions } from "fissura";

const page = readFileSync("docs/from-porepy.md", "utf8");
const tables = page.slice(page.indexOf("\n## "), page.indexOf("\n## Without a counterpart"));
const ourNames = Array.from(tables.matchAll(/^\|.*\|(.*)\|$/gm)).flatMap(([, ours]) =>
  Array.from(ours.matchAll(/`(.*?)`/g), ([, name]) => name),
);

/** Members that no class or prototype shows. The compiler checks these. */
const DECLARED: Partial<Record<string, string[]>> = {
  Discretization: ["discretize"] satisfies (keyof fissura.Discretization<never, never>)[],
  GridOperators: [
    "boundary",
    "divergence",
    "trace",
    "facesToInterfaces",
    "interfacesToFaces",
    "cellsToInterfaces",
    "interfacesToCells",
  ] satisfies (keyof GridOperators)[],
  ModelParameters: ["gravity", "time", "solver"] satisfies (keyof ModelParameters)[],
  Results: ["summary"] satisfies (keyof Results)[],
  RunOptions: ["output", "resume"] satisfies (keyof RunOptions)[],
};

const index = readFileSync("src/index.ts", "utf8");
const values = new Map<string, unknown>(Object.entries(fissura));
values.set("", fissura.Thermoporomechanics);

function exists(name: string): boolean {
  if (!name.includes(".")) return values.has(name) || new RegExp(`type ${name}\\b`).test(index);
  const [owner, member] = name.split(".");
  const value = Object(values.get(owner)) as { prototype?: object };
  const isDeclared = DECLARED[owner]?.includes(member) ?? false;
  return isDeclared || member in value || member in (value.prototype ?? {});
}

test("each of our names in the table exists", () => {
  expect(ourNames.length).toBeGreaterThan(100);
  expect(ourNames.filter((name) => !exists(name))).toEqual([]);
  expect(["Mpfb", ".flowBoundry", "ad.exq", "Well.x"].filter(exists)).toEqual([]);
});
