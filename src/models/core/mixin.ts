import type { Model, ModelClass } from "./model.js";

/** A part of a model: a class factory that needs `Requires` beneath it and gives `Provides`. */
export interface Mixin<Requires, Provides> {
  /** How `methodSuppliers` and messages refer to it. */
  readonly name: string;
  /** The parts that must come before it. */
  readonly requires: readonly ModelPart[];
  /** Makes its class on top of `Base`. */
  readonly extend: (Base: ModelClass<Requires>) => ModelClass<Provides>;
}

/** A mixin, or a model class that stands for all of its mixins. */
export type ModelPart = Mixin<never, Model> | ModelClass<Model>;

/** The type of a model made of these parts. */
export type Composed<Parts extends readonly unknown[]> = Parts extends readonly [
  infer First,
  ...infer Rest,
]
  ? (First extends ModelClass<infer T> ? T : First extends Mixin<never, infer T> ? T : never) &
      Composed<Rest>
  : Model;

/**
 * Defines a mixin. Inside the class, `this` and `super` have the methods of the required parts.
 *
 * @example
 * ```ts
 * const ViscousAtDepth = mixin("ViscousAtDepth", [FluidViscosity], (Base) =>
 *   class extends Base {
 *     override fluidViscosity(on: Space) {
 *       return super.fluidViscosity(on).mul(this.property(on, ([, y]) => 1 - y / 1000));
 *     }
 *   },
 * );
 * ```
 */
export function mixin<const Requires extends readonly ModelPart[], Provides extends Model>(
  name: string,
  requires: Requires,
  extend: (Base: ModelClass<Composed<Requires>>) => ModelClass<Provides>,
): Mixin<Composed<Requires>, Provides> {
  return { name, requires, extend };
}
