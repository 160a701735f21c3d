import type { VariableUpdate } from "../../numerics/index.js";
import { rounded } from "../../support/index.js";

/** How far each iteration of one solve moved each variable. */
export class NewtonHistory {
  /** By variable: the largest update of each iteration, as a share of the variable's size. */
  readonly errors = new Map<string, number[]>();
  /** A variable on its way to zero is measured against where it started. */
  readonly #firstChanges = new Map<string, number>();

  add(updates: readonly VariableUpdate[]): void {
    for (const { name, change, size } of updates) {
      const first = this.#firstChanges.get(name) ?? change;
      const errors = this.errors.get(name) ?? [];
      errors.push(change === 0 ? 0 : rounded(change / (Math.max(size, first) || change)));
      this.#firstChanges.set(name, first);
      this.errors.set(name, errors);
    }
  }
}
