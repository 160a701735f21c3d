import { editDistance } from "../../support/index.js";
import { isFromMixin } from "./compose.js";
import { Model } from "./model.js";

/**
 * A message for each method of a subclass that all but has the name of one that it could override.
 * Plain JavaScript has no `override` to catch that, and the method would never be called.
 */
export function misspeltMethods(model: object): string[] {
  const [own, offered] = [new Set<string>(), new Set<string>()];
  for (
    let at: object | null = model;
    at && at !== Object.prototype;
    at = Reflect.getPrototypeOf(at)
  ) {
    const isLibrary = at !== model && (at === Model.prototype || isFromMixin(at.constructor));
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (typeof value === "function") (isLibrary ? offered : own).add(name);
  }
  // Beside an override, a similar name is that of its helper.
  const open = [...offered].filter((name) => !own.has(name));
  return [...own].flatMap((name) => {
    const isNear = (hook: string) =>
      editDistance(name.toLowerCase(), hook.toLowerCase()) <= Math.min(2, name.length / 6);
    const meant = offered.has(name) ? undefined : open.find(isNear);
    return meant
      ? `The model's method ${name}() overrides nothing, so Fissura never calls it. Did you mean ${meant}()?`
      : [];
  });
}
