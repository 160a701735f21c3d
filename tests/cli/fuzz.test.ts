import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { caseSchema } from "../../src/cli/case-schema.js";
import { generationSchema } from "../../src/cli/generate-schema.js";
import { parseJson } from "../../src/cli/json-document.js";
import { chooseComplaint } from "../../src/cli/schema-issues.js";
import { readMeasure } from "../../src/cli/units.js";
import { InputError } from "../../src/support/index.js";
import { Expression } from "../../src/verification/index.js";
import { fuzz } from "../fuzz.js";

const example = (name: string) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

test.each([
  ["crossing-fractures.json", caseSchema],
  ["random-network.json", generationSchema],
])("the settings of %s", (name, schema) =>
  fuzz([example(name)], async (bytes) => {
    const { error } = await schema.safeParseAsync(parseJson(bytes, name).value, {
      reportInput: true,
    });
    if (error) expect(chooseComplaint(error.issues).message).not.toBe("");
  }),
);

test("units", () =>
  fuzz(["4.2 kJ/(kg K)", "1e-3 Pa·s", "20 °C", "100 mD", "3 m^2/year"], (bytes) => {
    expect(readMeasure(bytes.toString()).value).toSatisfy(Number.isFinite);
  }));

test("expressions", () =>
  fuzz(["sin(pi*x)^2 + a/(1 + y)", "x < 0.5 ? exp(-t) : sqrt(abs(z))"], (bytes) =>
    Expression.parse(bytes.toString(), { a: "2*x" }),
  ));

test.each(["(", "-", "x+", "x^", "sin("])(
  "an expression nested by %j is refused, not overflowed",
  async (piece) => {
    const text = `${piece.repeat(2e4)}x${piece.endsWith("(") ? ")".repeat(2e4) : ""}`;
    await expect(Expression.parse(text)).rejects.toThrow(InputError);
  },
);
