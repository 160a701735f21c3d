import { InputError, suggest } from "../support/index.js";
import { CsparseSolver } from "./csparse-solver.js";
import { DirectSolver } from "./direct-solver.js";
import type { LinearSolver } from "./linear-solver.js";

/** A built-in linear solver. `auto` leaves the choice to Fissura, which takes `direct`. */
export type LinearSolverName = "auto" | "direct" | "csparse";

const solvers: Record<LinearSolverName, new () => LinearSolver> = {
  auto: DirectSolver,
  direct: DirectSolver,
  csparse: CsparseSolver,
};

/** A new solver of the named kind. */
export function createLinearSolver(name: LinearSolverName): LinearSolver {
  if (!Object.hasOwn(solvers, name)) {
    const hint = suggest(String(name), Object.keys(solvers));
    throw new InputError(`Unknown linear solver "${name}". ${hint}`);
  }
  return new solvers[name]();
}
