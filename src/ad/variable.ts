import { InputError } from "../support/index.js";
import { add } from "./arithmetic.js";
import { uniform, variable } from "./expression.js";
import { Operator } from "./operator.js";
import type { Space } from "./space.js";
import type { VariableState } from "./state.js";

/** An unknown of an {@link EquationSystem}, which creates it. */
export class Variable extends Operator {
  /** @internal The values less the reference. */
  readonly state: VariableState;
  readonly #reference: number;

  /** @internal */
  constructor(name: string, space: Space, state: VariableState, reference: number) {
    super(name, space, add(variable(state), uniform(reference)));
    this.state = state;
    this.#reference = reference;
  }

  /** A copy of the current values. */
  values(): Float64Array {
    return this.state.at(0).map((value) => value + this.#reference);
  }

  /** Replaces the current values. */
  setValues(values: ArrayLike<number>): void {
    if (values.length !== this.space.size) {
      throw new InputError(
        `"${this.name}" lives on ${this.space.toString()}, but got ${values.length} values.`,
      );
    }
    this.state.set(new Float64Array(values).map((value) => value - this.#reference));
  }
}
