import { readFileSync } from "node:fs";

/** The parts of a JSON Schema that name keys and the words that they take. */
interface Schema {
  readonly $ref?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly required?: readonly string[];
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
}

/** One line for each kind of value that each key of a settings file takes. */
export function keyLines(name: string): string[] {
  const root = JSON.parse(readFileSync(`dist/${name}.schema.json`, "utf8")) as Schema;
  const linesOf = (schema: Schema, path: string, within: readonly string[]): string[] => {
    const { $ref, properties = {}, additionalProperties: others, items } = schema;
    if ($ref) {
      if (within.includes($ref)) return [];
      const target = $ref
        .split("/")
        .slice(1)
        .reduce<Schema>((at, key) => Reflect.get(at, key) as Schema, root);
      return linesOf(target, path, [...within, $ref]);
    }
    const words = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
    const values = words?.map((word) => JSON.stringify(word)) ?? [schema.type ?? []].flat();
    const forms = [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []);
    return [
      ...values.map((value) => `${path}: ${value}`),
      ...(schema.required ?? []).map((key) => `${path}.${key}: required`),
      ...forms.flatMap((form) => linesOf(form, path, within)),
      ...Object.entries(properties).flatMap(([key, each]) =>
        linesOf(each, `${path}.${key}`, within),
      ),
      ...(typeof others === "object" ? linesOf(others, `${path}.*`, within) : []),
      ...(items ? linesOf(items, `${path}[]`, within) : []),
    ];
  };
  return linesOf(root, name, []);
}
