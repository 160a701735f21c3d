import { InputError, suggest } from "../../support/index.js";

/**
 * The entries of what a hook returned, checked for the sake of plain JavaScript.
 * @param wellNames - If given, each key must be one of these.
 */
export function checkNamed<T>(
  hook: string,
  named: Readonly<Record<string, T>>,
  wellNames?: readonly string[],
): [string, T][] {
  const prototype: unknown = named && Object.getPrototypeOf(named);
  if (typeof named !== "object" || !named || (prototype && prototype !== Object.prototype)) {
    throw new InputError(`${hook} must return a plain object, by name, and cannot be async.`);
  }
  const stranger = wellNames && Object.keys(named).find((name) => !wellNames.includes(name));
  if (stranger === undefined) return Object.entries(named);
  const hint = wellNames?.length ? suggest(stranger, wellNames) : "Override wells() to define it.";
  throw new InputError(`${hook} names "${stranger}", which is not a well. ${hint}`);
}
