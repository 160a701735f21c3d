import { compose, SinglePhaseFlow, type ModelClass } from "../../models/index.js";
import { ErrorHistory } from "../error-history.js";
import { ExactFlowConditions } from "./exact-flow-conditions.js";
import { ExactFlowSolution } from "./exact-flow-solution.js";
import { ExactFlowSources } from "./exact-flow-sources.js";
import { FlowErrors } from "./flow-errors.js";

/** A flow model that is driven towards an exact solution, and compared with it. */
export interface ManufacturedFlow extends ExactFlowSolution, ErrorHistory {}

/**
 * Takes its sources, boundary conditions and initial state from `exactSolution()`, and stores the
 * errors of each step. To verify a model of your own, extend `compose(MyModel, ManufacturedFlow)`.
 */
export const ManufacturedFlow: ModelClass<ManufacturedFlow> = compose(
  SinglePhaseFlow,
  ExactFlowSolution,
  ExactFlowConditions,
  ExactFlowSources,
  ErrorHistory,
  FlowErrors,
);
