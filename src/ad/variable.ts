import { InputError } from "../support/index.js";
import { variable } from "./expression.js";
import { Operator } from "./operator.js";
import type { Space } from "./space.js";
import type { VariableState } from "./state.js";

/** An unknown of an {@link EquationSystem}, which creates it. */
export class Variable extends Operator {
  /** @internal */
  readonly state: VariableState;

  /** @internal */
  constructor(name: string, space: Space, state: VariableState) {
    super(name, space, variable(state));
    this.state = state;
  }

  /** A copy of the current values. */
  values(): Float64Array {
    return this.state.at(0).slice();
  }

  /** Replaces the current values. */
  setValues(values: ArrayLike<number>): void {
    if (values.length !== this.space.size) {
      throw new InputError(
        `"${this.name}" lives on ${this.space.toString()}, but got ${values.length} values.`,
      );
    }
    this.state.set(new Float64Array(values));
  }
}
