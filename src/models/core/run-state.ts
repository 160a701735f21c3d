import { Stopwatch } from "../../support/index.js";

/** What a run attaches to a model. It is kept off the model, where it could clash with a user's fields. */
export interface RunState {
  readonly stopwatch: Stopwatch;
  onNotice: (message: string) => void;
}

const states = new WeakMap<object, RunState>();

export function runStateOf(model: object): RunState {
  const state = states.get(model) ?? { stopwatch: new Stopwatch(), onNotice: console.warn };
  states.set(model, state);
  return state;
}
