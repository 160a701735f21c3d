// The JSON Schemas, made from the schemas that the command checks with. The descriptions stay out of
// those, since every run would load them.
import * as z from "zod";
import { caseSchema } from "../../src/cli/case-schema.js";
import { ensembleSchema } from "../../src/cli/ensemble-file.js";
import { generationSchema } from "../../src/cli/generate-schema.js";
import { SIDES } from "../../src/geometry/index.js";
import { CASE_KEYS } from "./case-keys.js";
import { ENSEMBLE_KEYS } from "./ensemble-keys.js";
import { GENERATION_KEYS } from "./generation-keys.js";

/** By key, such as "radius". One with a section around it, such as "wells.radius", comes first. */
export type Descriptions = Readonly<Partial<Record<string, string>>>;

export type JsonSchema = z.core.JSONSchema.JSONSchema;

function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Each key at any depth, with its path. That leaves out list positions and names of the user's. */
export function* keysOf(
  schema: JsonSchema,
  path: readonly string[] = [],
): Generator<{ path: readonly string[]; schema: JsonSchema }> {
  for (const [key, inner] of Object.entries(schema.properties ?? {})) {
    if (!isSchema(inner)) continue;
    yield { path: [...path, key], schema: inner };
    yield* keysOf(inner, [...path, key]);
  }
  const parts = [schema.items, schema.additionalProperties, ...(schema.anyOf ?? [])];
  for (const part of parts.filter(isSchema)) yield* keysOf(part, path);
}

function convert(source: z.ZodType, title: string, descriptions: Descriptions): JsonSchema {
  const converted = z.toJSONSchema(source, {
    io: "input",
    target: "draft-7",
    // Patterns only catch stray backslashes, in a syntax that not every validator reads.
    override: ({ jsonSchema }) => delete jsonSchema.pattern,
  });
  // Through text, so that keys which share a form do not share a description.
  const schema = JSON.parse(JSON.stringify({ title, ...converted })) as JsonSchema;
  for (const { path, schema: key } of keysOf(schema)) {
    const [name, ...around] = path.toReversed();
    const entries = [...around.map((section) => `${section}.${name}`), name];
    key.description = entries.map((entry) => descriptions[entry]).find(Boolean);
  }
  return schema;
}

function caseJsonSchema(): JsonSchema {
  const schema = convert(caseSchema, "Fissura case", CASE_KEYS);
  const sections = schema.properties ?? {};
  for (const [name, section] of Object.entries(sections)) {
    if (!isSchema(section) || !isSchema(section.properties?.preset)) continue;
    // The name of a preset may stand for its section.
    const { description, ...constants } = section;
    sections[name] = { description, anyOf: [section.properties.preset, constants] };
  }
  // Any name is allowed, but an editor offers only those that are listed.
  const { boundary } = sections;
  if (isSchema(boundary) && isSchema(boundary.additionalProperties)) {
    const part = boundary.additionalProperties;
    boundary.properties = Object.fromEntries(
      SIDES.map((side) => [side, { ...part, description: CASE_KEYS[side] }]),
    );
  }
  return schema;
}

/** The schemas by the names of their files. */
export function jsonSchemas() {
  return {
    "case.schema.json": caseJsonSchema(),
    "ensemble.schema.json": convert(ensembleSchema, "Fissura ensemble", ENSEMBLE_KEYS),
    "generate.schema.json": convert(generationSchema, "Fissura random network", GENERATION_KEYS),
  };
}
