import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { jsonSchemas, keysOf } from "../../scripts/manual/json-schema.js";
import { CHANNEL, fissura, succeed, writeCase } from "../cli/harness.js";
import { validatorOf } from "./validators.js";

const manual = readFileSync("docs/case-files.md", "utf8");
const examples = readdirSync("examples", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".json"))
  .map((name) => parse(readFileSync(`examples/${name}`, "utf8")) as { $schema: string });
const inManual = Array.from(
  manual.matchAll(/```json(c?)\n(.*?)```/gs),
  ([, isPart, text]) => parse(isPart ? `{${text}}` : text) as object,
);

/** Copies of the settings, each with one key misspelt. Names under these three are the user's. */
function misspellings(value: unknown, parent = ""): unknown[] {
  if (Array.isArray(value)) {
    const list: unknown[] = value;
    return list.flatMap((item, i) => misspellings(item).map((wrong) => list.with(i, wrong)));
  }
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]: [string, unknown]) => [
    ...(["boundary", "wells", "grid"].includes(parent) ? [] : [{ ...value, [`${key}s_`]: inner }]),
    ...misspellings(inner, key).map((wrong) => ({ ...value, [key]: wrong })),
  ]);
}

describe.each([
  { file: "case.schema.json", more: inManual, least: 40 },
  { file: "generate.schema.json", more: [], least: 40 },
  { file: "ensemble.schema.json", more: [], least: 5 },
] as const)("$file", ({ file, more, least }) => {
  const faultsOf = validatorOf(file);
  const samples = [...examples.filter(({ $schema }) => $schema.endsWith(file)), ...more];

  test("accepts the examples and what the manual shows", () => {
    expect(samples.length).toBeGreaterThan(0);
    expect(samples.flatMap(faultsOf)).toEqual([]);
  });

  test("refuses a misspelt key anywhere", () => {
    const wrong = samples.flatMap((sample) => misspellings(sample));
    expect(wrong.length).toBeGreaterThan(least);
    expect(wrong.filter((settings) => faultsOf(settings).length === 0)).toEqual([]);
  });

  test("describes each key, from scripts/manual", () => {
    const bare = [...keysOf(jsonSchemas()[file])].filter(({ schema }) => !schema.description);
    expect(bare.map(({ path }) => path.join("."))).toEqual([]);
  });
});

test("the schema refuses wrong types and names", () => {
  const faultsOf = validatorOf("case.schema.json");
  const wrong = [{ fluid: "oil" }, { physics: "heat" }, { gravity: 9.8 }, { time: { end: 1 } }];
  for (const changes of wrong) expect(faultsOf({ ...CHANNEL, ...changes })).not.toEqual([]);
});

test("the manual names each key of a case", () => {
  const prose = manual.replace(/```.*?```/gs, "");
  const named = prose.match(/`[^`]+`/g)?.flatMap((code) => code.match(/[\w$]+/g) ?? []);
  const keys = [...keysOf(jsonSchemas()["case.schema.json"])].flatMap(({ path }) => path);
  expect([...new Set(keys)].filter((key) => !named?.includes(key))).toEqual([]);
});

test("a case may name its schema, which is not recorded and may change before resuming", async () => {
  const time = { end: 1, step: 1 };
  const { summary } = await succeed("run", { $schema: "a.json", time });
  expect(JSON.stringify(summary)).not.toContain("$schema");
  const { path, out } = writeCase({ $schema: "a.json", time });
  await fissura(["run", path, "--out", out]);
  writeFileSync(path, readFileSync(path, "utf8").replace("a.json", "b.json"));
  expect(await fissura(["run", path, "--out", out, "--resume"])).toMatchObject({ status: 0 });
});
