import type { ModelParameters } from "./parameters.js";
import { runStateOf } from "./run-state.js";

/** A class of models. */
export type ModelClass<Instance> = new (parameters?: ModelParameters) => Instance;

/** What every mixin builds on. The constructor only stores; all is built when a run starts. */
export class Model {
  constructor(
    /** What the model was constructed with. */
    readonly parameters: ModelParameters = {},
  ) {}

  /** Tells the user something, through the run's `onNotice` and its summary. */
  notify(message: string): void {
    runStateOf(this).onNotice(message);
  }

  /** For each method, the mixins and classes that define it. The first wins; `super` leads on. */
  methodSuppliers(): Record<string, string[]> {
    return Object.fromEntries(suppliersOf(Reflect.getPrototypeOf(this)));
  }
}

function suppliersOf(prototype: object | null): Map<string, string[]> {
  const suppliers = new Map<string, string[]>();
  for (
    ;
    prototype && prototype !== Object.prototype;
    prototype = Reflect.getPrototypeOf(prototype)
  ) {
    for (const method of Object.getOwnPropertyNames(prototype)) {
      if (method === "constructor") continue;
      suppliers.set(method, [...(suppliers.get(method) ?? []), prototype.constructor.name]);
    }
  }
  return suppliers;
}
