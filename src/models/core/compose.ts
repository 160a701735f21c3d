import { InputError } from "../../support/index.js";
import type { Composed, Mixin, ModelPart } from "./mixin.js";
import { Model, suppliersOf, type ModelClass } from "./model.js";

/** The parts, with each mixin whose requirements do not come before it replaced by what it lacks. */
export type InOrder<Parts, Before extends readonly unknown[] = []> = Parts extends readonly [
  infer First,
  ...infer Rest,
]
  ? [
      First extends Mixin<infer Requires, Model>
        ? Composed<Before> extends Requires
          ? First
          : { needsEarlierPartsWith: Exclude<keyof Requires, keyof Composed<Before>> }
        : First,
      ...InOrder<Rest, [...Before, First]>,
    ]
  : [];

type AnyMixin = Mixin<never, Model>;

/** How each class that `compose` made came about. */
const origins = new WeakMap<object, { mixin: AnyMixin; parent: ModelClass<Model> }>();

/**
 * Makes a model class from mixins and other model classes.
 *
 * - A later part overrides an earlier one, and reaches it through `super`.
 * - Each mixin applies once. Reached again inside a model class it keeps its first place; named
 *   again directly it moves to the later place, and so wins.
 * - A mixin whose requirements do not come before it is a compile error.
 * - A subclass of your own can only be the first part.
 */
export function compose<const Parts extends readonly ModelPart[]>(
  ...parts: Parts extends Readonly<InOrder<Parts>> ? Parts : InOrder<Parts>
): ModelClass<Composed<Parts>>;
export function compose(...parts: readonly unknown[]): ModelClass<Model> {
  let base: ModelClass<Model> = Model;
  const mixins = new Set<AnyMixin>();
  parts.map(checkPart).forEach((part, position) => {
    if (typeof part === "function") {
      const taken = takeApart(part);
      if (position === 0) base = taken.base;
      else if (taken.base !== Model && taken.base !== base) {
        throw new InputError(
          `${taken.base.name} is a subclass, which can only be the first part of compose(). Move it there, or write it with mixin().`,
        );
      }
      for (const mixin of taken.mixins) if (!mixinsOf(base).includes(mixin)) mixins.add(mixin);
      return;
    }
    if (mixinsOf(base).includes(part)) {
      throw new InputError(
        `${base.name} already has ${part.name}, which cannot move past a subclass. Leave it out.`,
      );
    }
    checkRequirements(part, stack(base, mixins));
    mixins.delete(part);
    mixins.add(part);
  });
  return stack(base, mixins);
}

function checkPart(part: unknown, position: number): ModelPart {
  const isClass = typeof part === "function" && (part === Model || part.prototype instanceof Model);
  const isMixin = typeof part === "object" && part !== null && "extend" in part;
  if (isClass || isMixin) return part as ModelPart;
  throw new InputError(
    `Part ${position + 1} of compose() is neither a model class nor made by mixin().`,
  );
}

function stack(base: ModelClass<Model>, mixins: Iterable<AnyMixin>): ModelClass<Model> {
  let parent = base;
  for (const mixin of mixins) {
    // `InOrder` and `checkRequirements` have shown that the parent has what the mixin needs.
    const child = mixin.extend(parent as ModelClass<never>);
    if (!(child?.prototype instanceof parent)) {
      throw new InputError(
        `The mixin ${mixin.name} must return a class that extends the one it is given.`,
      );
    }
    origins.set(Object.defineProperty(child, "name", { value: mixin.name }), { mixin, parent });
    parent = child;
  }
  return parent;
}

/** The mixins on top of a class, down to `Model` or to a subclass that someone wrote. */
function takeApart(modelClass: ModelClass<Model>): { base: ModelClass<Model>; mixins: AnyMixin[] } {
  const origin = origins.get(modelClass);
  if (!origin) return { base: modelClass, mixins: [] };
  const { base, mixins } = takeApart(origin.parent);
  return { base, mixins: [...mixins, origin.mixin] };
}

function mixinsOf(modelClass: object | null): AnyMixin[] {
  if (!modelClass) return [];
  const mixin = origins.get(modelClass)?.mixin;
  return [...mixinsOf(Reflect.getPrototypeOf(modelClass)), ...(mixin ? [mixin] : [])];
}

/** What the compiler checks, once more for plain JavaScript. */
function checkRequirements(mixin: AnyMixin, beneath: ModelClass<Model>): void {
  for (const part of mixin.requires) {
    const alone = typeof part === "function" ? part : part.extend(Model as ModelClass<never>);
    const methods = [...suppliersOf(alone.prototype as object).keys()];
    const missing = methods.filter((method) => !(method in beneath.prototype));
    if (missing.length === 0) continue;
    throw new InputError(
      `${mixin.name} needs ${part.name} before it in compose(), for: ${missing.slice(0, 5).join(", ")}.`,
    );
  }
}
