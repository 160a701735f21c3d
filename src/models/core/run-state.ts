import { Stopwatch } from "../../support/index.js";

/** The state at the first point of a well's path. */
export interface WellHead {
  /** In Pa. */
  readonly pressure: number;
  /** Into the well, in kg/s (per metre in 2D); negative for production. */
  readonly rate: number;
  /** Of the fluid that passes the head, or stands below it, if the model has a tracer. */
  readonly concentration?: number;
}

/** What some models add to a run's summary. */
export interface Findings {
  /** The final state at the head of each well, if there are wells. */
  readonly wells?: Readonly<Record<string, WellHead>>;
  /** The final outward tracer rate by part of the boundary, in kg/s, if there is a tracer. */
  readonly tracerOutflow?: Readonly<Record<string, number>>;
}

/** What a run attaches to a model. It is kept off the model, where it could clash with a user's fields. */
export interface RunState {
  readonly stopwatch: Stopwatch;
  readonly reports: (() => Findings)[];
  onNotice: (message: string) => void;
}

const states = new WeakMap<object, RunState>();

export function runStateOf(model: object): RunState {
  const state = states.get(model) ?? {
    stopwatch: new Stopwatch(),
    reports: [],
    onNotice: console.warn,
  };
  states.set(model, state);
  return state;
}

export function findingsOf(model: object): Findings {
  return runStateOf(model).reports.reduce((all, report) => ({ ...all, ...report() }), {});
}
