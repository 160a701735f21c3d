import { InputError } from "../../support/index.js";
import type { Composed, Mixin, ModelPart } from "./mixin.js";
import { Model, type ModelClass } from "./model.js";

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

/** The same mixin on the same parent is the same class, so `instanceof` holds for a first part. */
const children = new WeakMap<object, WeakMap<AnyMixin, ModelClass<Model>>>();

/**
 * Makes a model class from mixins and other model classes.
 *
 * - A later part overrides an earlier one, and reaches it through `super`.
 * - Each mixin applies once. The mixins of each model class keep their order, and a mixin named
 *   again directly moves to the later place, and so wins.
 * - A mixin whose requirements do not come before it is a compile error.
 * - A subclass of your own can only be the first part.
 */
export function compose<const Parts extends readonly ModelPart[]>(
  ...parts: Parts extends Readonly<InOrder<Parts>> ? Parts : InOrder<Parts>
): ModelClass<Composed<Parts>>;
export function compose(...parts: readonly unknown[]): ModelClass<Model> {
  let base: ModelClass<Model> = Model;
  let mixins: AnyMixin[] = [];
  parts.map(checkPart).forEach((part, position) => {
    if (typeof part !== "function") {
      if (mixinsOf(base).includes(part)) {
        throw new InputError(
          `${base.name} already has ${part.name}, which cannot move past a subclass. Leave it out.`,
        );
      }
      mixins = [...mixins.filter((mixin) => mixin !== part), part];
      return;
    }
    const taken = takeApart(part);
    if (position === 0) base = taken.base;
    else if (taken.base !== Model && taken.base !== base) {
      throw new InputError(
        `${taken.base.name} is a subclass, which can only be the first part of compose(). Move it there, or write it with mixin().`,
      );
    }
    mixins = merge(
      mixins,
      taken.mixins.filter((mixin) => !mixinsOf(base).includes(mixin)),
    );
  });
  return mixins.reduce(extend, base);
}

/** Both lists in one that keeps the order of each; where they disagree, that of `later`. */
function merge(earlier: readonly AnyMixin[], later: readonly AnyMixin[]): AnyMixin[] {
  const merged = [...earlier];
  let placed = -1;
  later.forEach((mixin, i) => {
    const at = merged.indexOf(mixin);
    if (at > placed) {
      placed = at;
    } else if (at >= 0) {
      merged.splice(placed, 0, ...merged.splice(at, 1));
    } else {
      const followers = later.slice(i).map((follower) => merged.indexOf(follower));
      placed = Math.min(merged.length, ...followers.filter((place) => place > placed));
      merged.splice(placed, 0, mixin);
    }
  });
  return merged;
}

function checkPart(part: unknown, position: number): ModelPart {
  const isClass = typeof part === "function" && (part === Model || part.prototype instanceof Model);
  const isMixin = typeof part === "object" && part !== null && "extend" in part;
  if (isClass || isMixin) return part as ModelPart;
  throw new InputError(
    `Part ${position + 1} of compose() is neither a model class nor made by mixin().`,
  );
}

function extend(parent: ModelClass<Model>, mixin: AnyMixin): ModelClass<Model> {
  const known = children.get(parent)?.get(mixin);
  if (known) return known;
  checkRequirements(mixin, parent);
  const child = mixin.extend(parent as ModelClass<never>);
  if (!(child?.prototype instanceof parent)) {
    throw new InputError(
      `The mixin ${mixin.name} must return a class that extends the one it is given.`,
    );
  }
  origins.set(Object.defineProperty(child, "name", { value: mixin.name }), { mixin, parent });
  children.set(
    parent,
    (children.get(parent) ?? new WeakMap<AnyMixin, ModelClass<Model>>()).set(mixin, child),
  );
  return child;
}

/** Whether the class is that of a mixin, and not a subclass that someone wrote. */
export function isFromMixin(modelClass: object): boolean {
  return origins.has(modelClass);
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

/** What the compiler checks, once more for plain JavaScript and for the order after merging. */
function checkRequirements(mixin: AnyMixin, parent: ModelClass<Model>): void {
  const present = mixinsOf(parent);
  const isPresent = (part: ModelPart): boolean => {
    if (typeof part !== "function") return present.includes(part);
    const { base, mixins } = takeApart(part);
    return (parent === base || parent.prototype instanceof base) && mixins.every(isPresent);
  };
  const missing = mixin.requires.find((part) => !isPresent(part));
  if (missing) throw new InputError(`${mixin.name} needs ${missing.name} before it in compose().`);
}
