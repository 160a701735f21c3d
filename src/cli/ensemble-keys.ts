import { quote } from "../io/index.js";
import { InputError } from "../support/index.js";
import { formatPath, type KeyPath } from "./json-document.js";

/** The key that a section's text stands for, as in "fluid": "water". */
const SHORT_FOR = new Map<PropertyKey, string>([
  ["fluid", "preset"],
  ["solid", "preset"],
  ["fractures", "file"],
  ["constraints", "file"],
]);

/** The reverse of `formatPath`. */
export function parsePath(name: string): KeyPath {
  const parts = name.matchAll(/\[(\d+)\]|[^.[\]]+/g);
  const path = Array.from(parts, ([key, index]) => (index === undefined ? key : Number(index)));
  if (typeof path[0] === "string" && formatPath(path) === name && !path.includes("__proto__"))
    return path;
  throw new InputError(
    `${quote(name)} is not the path of a key, such as "solid.permeability" or "fracture.aperture[2]".`,
  );
}

/** A copy of a JSON value with a key set. Missing sections are made, but no items of lists. */
export function withValue(root: unknown, path: KeyPath, value: unknown, depth = 0): unknown {
  if (depth === path.length) return value;
  const key = path[depth];
  const refuse = (cause: string) =>
    new InputError(
      `Cannot set ${formatPath(path)}: ${formatPath(path.slice(0, depth)) || "the file"} ${cause}.`,
    );
  if (typeof key === "number") {
    if (!Array.isArray(root)) throw refuse("is not a list");
    if (key >= root.length) throw refuse(`has ${root.length} items, counted from 0`);
    return root.with(key, withValue(root[key], path, value, depth + 1));
  }
  const short = typeof root === "string" && depth === 1 && SHORT_FOR.get(path[0]);
  const section = short ? { [short]: root } : (root ?? {});
  if (typeof section !== "object" || Array.isArray(section)) throw refuse("has no keys");
  return { ...section, [key]: withValue(valueAt(section, [key]), path, value, depth + 1) };
}

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (at, key): unknown =>
      typeof at === "object" && at && Object.hasOwn(at, key) ? Reflect.get(at, key) : undefined,
    root,
  );
}
