export { Anchors } from "./anchors.js";
export { BoundaryCondition } from "./boundary-condition.js";
export { isPositiveDefinite } from "./conductivity.js";
export {
  Discretization,
  VoidDiscretization,
  type GridChange,
  type LinearSystem,
} from "./discretization.js";
export { divergenceMatrix } from "./divergence.js";
export {
  FluxDiscretization,
  type FluxMatrices,
  type FluxParameters,
} from "./flux-discretization.js";
export { LocalFluxDiscretization } from "./local-flux-discretization.js";
export { Mpfa } from "./mpfa.js";
export { Mpsa } from "./mpsa.js";
export {
  StressDiscretization,
  type StressMatrices,
  type StressParameters,
} from "./stress-discretization.js";
export {
  solveNewton,
  type NewtonSettings,
  type NonlinearProblem,
  type VariableUpdate,
} from "./newton.js";
export { AdaptiveSteps } from "./adaptive-steps.js";
export { FixedSteps } from "./fixed-steps.js";
export { checkSchedule, isLater, stopsOf, type TimeSchedule } from "./time-schedule.js";
export type { StepperState, TimeStep, TimeStepper } from "./time-stepper.js";
export { Tpfa } from "./tpfa.js";
export { Upwind, type UpwindMatrices, type UpwindParameters } from "./upwind.js";
export { principalValues } from "./principal-values.js";
export {
  KinkedNewton,
  type Direction,
  type KinkedProblem,
  type Relaxing,
} from "./kinked-newton.js";
export { numericsTasks } from "./tasks.js";
export { linearAccuracy } from "./linear-accuracy.js";
