import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { validatorOf } from "../docs/validators.js";
import { referencePath } from "./reference-data.js";

test("the JSON Schema accepts each reference case", () => {
  const faultsOf = validatorOf("case.schema.json");
  const folder = referencePath("cases");
  const cases = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith("case.json"),
  );
  expect(cases.length).toBeGreaterThan(10);
  for (const name of cases) {
    expect(faultsOf(JSON.parse(readFileSync(join(folder, name), "utf8"))), name).toEqual([]);
  }
});
