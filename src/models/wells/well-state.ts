import type { WellFlow } from "./well-flow.js";
import type { WellOperators } from "./well-operators.js";

/** What other mixins need of a model's wells. Both stay undefined if it has none. */
export interface WellState {
  /** Known once the variables are defined. */
  operators?: WellOperators;
  /** Known once the equations are. */
  flow?: WellFlow;
}

const states = new WeakMap<object, WellState>();

export function wellStateOf(model: object): WellState {
  const state = states.get(model) ?? {};
  states.set(model, state);
  return state;
}
