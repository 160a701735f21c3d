import type { Stage } from "../../ad/index.js";
import type { PetscSession } from "../../petsc/index.js";
import { Stopwatch } from "../../support/index.js";

/** The state at the first point of a well's path. */
export interface WellHead {
  /** In Pa. */
  readonly pressure: number;
  /** Into the well, in kg/s (per metre in 2D); negative for production. */
  readonly rate: number;
  /** Of the fluid that passes the head, or stands below it, if the model has a tracer. */
  readonly concentration?: number;
  /** Of that fluid, in K, if the model has heat. */
  readonly temperature?: number;
}

/** What some models add to a run's summary. */
export interface Findings {
  /** The final state at the head of each well, if there are wells. */
  readonly wells?: Readonly<Record<string, WellHead>>;
  /** The final outward tracer rate by part of the boundary, in kg/s, if there is a tracer. */
  readonly tracerOutflow?: Readonly<Record<string, number>>;
  /** The final outward heat rate by part of the boundary, conducted and carried, in W, if there is heat. */
  readonly heatOutflow?: Readonly<Record<string, number>>;
}

/** The account of a conserved quantity over one step: in kg or J, per metre in 2D. */
export interface Balance {
  /** What the domain and its wells hold at the end of the step. */
  readonly stored: number;
  /** The change of that in the step, per second; 0 in a stationary run. */
  readonly storageRate: number;
  /** The net rate inwards through the outer boundary. */
  readonly boundaryRate: number;
  /** The net rate from sources and well heads. */
  readonly sourceRate: number;
  /** The storage rate less the other two, as a share of all that moves. */
  readonly error: number;
}

/** What a run attaches to a model. It is kept off the model, where it could clash with a user's fields. */
export interface RunState {
  readonly stopwatch: Stopwatch;
  readonly reports: (() => Findings)[];
  /** Read after each step that is accepted. */
  readonly balances: { mass?: () => Balance; energy?: () => Balance };
  /** Each may change the initial state, and solve some equations for some variables to do so. */
  readonly initializers: ((solve: (stage: Stage) => Promise<void>) => void | Promise<void>)[];
  /** Those of all linear solves so far. */
  linearIterations: number;
  /** The MPI ranks, if the run solves with PETSc. */
  petsc?: PetscSession;
  onNotice: (message: string) => void;
}

const states = new WeakMap<object, RunState>();

export function runStateOf(model: object): RunState {
  const state = states.get(model) ?? {
    stopwatch: new Stopwatch(),
    reports: [],
    balances: {},
    initializers: [],
    linearIterations: 0,
    onNotice: console.warn,
  };
  states.set(model, state);
  return state;
}

export function findingsOf(model: object): Findings {
  return runStateOf(model).reports.reduce((all, report) => ({ ...all, ...report() }), {});
}
