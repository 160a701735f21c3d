import { checkChoice, InputError, shown, suggest } from "../support/index.js";
import type { MeshAttribute, MergeRule } from "./mesh-data.js";
import { gather } from "./mesh-state.js";

/** The value of an attribute at one node or element. A tensor is given by rows, nested or flat. */
export type AttributeValue =
  number | string | readonly (number | string)[] | readonly (readonly number[])[];

const TYPES = ["integer", "real", "text"];
const RULES = ["keep", "mean", "min", "max", "sum"];
const MOST_COMPONENTS = 1024;

export function checkDefinition({
  name,
  type,
  components,
  merge,
}: Omit<MeshAttribute, "values">): void {
  if (typeof name !== "string" || name.trim() === "")
    throw new InputError("An attribute needs a name that is not empty.");
  checkChoice("type", type, TYPES);
  checkChoice("merge", merge ?? "keep", RULES);
  if (!Number.isInteger(components) || components < 1 || components > MOST_COMPONENTS) {
    throw new InputError(
      `The attribute "${name}" must have 1 to ${MOST_COMPONENTS} components, not ${components}.`,
    );
  }
  if (type === "text" && (merge ?? "keep") !== "keep")
    throw new InputError(`The attribute "${name}" is text, so its merge rule must be "keep".`);
}

export function findAttribute(
  all: readonly MeshAttribute[],
  name: string,
  noun: string,
): MeshAttribute {
  const found = all.find((attribute) => attribute.name === name);
  if (found) return found;
  const names = all.map((attribute) => attribute.name);
  const advice = names.length > 0 ? suggest(String(name), names) : "The mesh has none.";
  throw new InputError(`There is no ${noun} attribute "${name}". ${advice}`);
}

export function scalarValues({
  name,
  components,
  ...data
}: MeshAttribute): Int32Array | Float64Array {
  if (data.type !== "text" && components === 1) return data.values;
  throw new InputError(`The attribute "${name}" must hold one number at each place for this.`);
}

/** An attribute that is 0, or empty text, at each of `count` places. */
export function blankAttribute(
  definition: Omit<MeshAttribute, "values">,
  count: number,
): MeshAttribute {
  const { type } = definition;
  const length = count * definition.components;
  if (type === "text") return { ...definition, type, values: Array<string>(length).fill("") };
  if (type === "real") return { ...definition, type, values: new Float64Array(length) };
  return { ...definition, type, values: new Int32Array(length) };
}

export function copyOf(attribute: MeshAttribute): MeshAttribute {
  return { ...attribute, values: attribute.values.slice() } as MeshAttribute;
}

export function gatherAttribute(
  attribute: MeshAttribute,
  chosen: ArrayLike<number>,
): MeshAttribute {
  const values = gather(attribute.values, attribute.components, chosen);
  return { ...attribute, values } as MeshAttribute;
}

export function valueAt({ values, components }: MeshAttribute, index: number): AttributeValue {
  if (components === 1) return values[index];
  return Array.from<number | string>(values.slice(components * index, components * (index + 1)));
}

/** Writes in place. A single number or text goes to every component. */
export function writeValue(attribute: MeshAttribute, index: number, value: AttributeValue): void {
  const { name, components } = attribute;
  const parts: unknown[] | undefined =
    typeof value === "object" && value !== null ? Array.from<unknown>(value).flat() : undefined;
  if (parts && parts.length !== components) {
    throw new InputError(
      `A value of the attribute "${name}" has ${components} components, not ${parts.length}.`,
    );
  }
  for (let c = 0; c < components; c++)
    writeComponent(attribute, components * index + c, parts ? parts[c] : value);
}

export function writeComponent(attribute: MeshAttribute, at: number, value: unknown): void {
  const { name, type } = attribute;
  if (type === "text" && typeof value === "string") attribute.values[at] = value;
  else if (type === "real" && typeof value === "number") attribute.values[at] = value;
  else if (type === "integer" && typeof value === "number" && (value | 0) === value)
    attribute.values[at] = value;
  else {
    const held = { integer: "whole numbers of 32 bits", real: "numbers", text: "text" }[type];
    throw new InputError(`The attribute "${name}" holds ${held}, and cannot take ${shown(value)}.`);
  }
}

const COMBINATIONS: Record<Exclude<MergeRule, "keep">, (a: number, b: number) => number> = {
  mean: (a, b) => a + b,
  sum: (a, b) => a + b,
  min: Math.min,
  max: Math.max,
};

/** The attribute after each node has given its value to its entry in `targets`. */
export function combined(attribute: MeshAttribute, targets: Int32Array): MeshAttribute {
  const { merge = "keep", components } = attribute;
  if (merge === "keep" || attribute.type === "text") return attribute;
  const totals = Float64Array.from(attribute.values);
  const absorbed = new Int32Array(targets.length);
  const combine = COMBINATIONS[merge];
  targets.forEach((target, node) => {
    if (target === node) return;
    absorbed[target]++;
    for (let c = 0, at = components * target; c < components; c++, at++)
      totals[at] = combine(totals[at], totals[components * node + c]);
  });
  const result = copyOf(attribute);
  totals.forEach((total, at) => {
    const value = merge === "mean" ? total / (1 + absorbed[Math.floor(at / components)]) : total;
    writeComponent(result, at, attribute.type === "integer" ? Math.round(value) : value);
  });
  return result;
}
