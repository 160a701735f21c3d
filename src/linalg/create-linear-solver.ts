import { InputError, suggest } from "../support/index.js";
import { ChoosingSolver } from "./choosing-solver.js";
import { CsparseSolver } from "./csparse-solver.js";
import { DirectSolver } from "./direct-solver.js";
import type { LinearSolver } from "./linear-solver.js";

/** A built-in linear solver. `auto` chooses for each system, and falls back if its choice fails. */
export type LinearSolverName = "auto" | "direct" | "iterative" | "csparse";

/** What a solver that chooses for itself may spend on factors, where nothing is known of the machine. */
const CAUTIOUS_LIMIT = 2 ** 32;

const solvers: Record<LinearSolverName, (memoryLimit?: number) => LinearSolver> = {
  auto: (memoryLimit = CAUTIOUS_LIMIT) => new ChoosingSolver("auto", memoryLimit),
  direct: (memoryLimit) => new DirectSolver({ memoryLimit }),
  iterative: (memoryLimit = CAUTIOUS_LIMIT) => new ChoosingSolver("iterative", memoryLimit),
  csparse: () => new CsparseSolver(),
};

/** A new solver of the named kind. `memoryLimit` is the most bytes that a sparse LU may take. */
export function createLinearSolver(
  name: LinearSolverName,
  { memoryLimit }: { readonly memoryLimit?: number } = {},
): LinearSolver {
  if (!Object.hasOwn(solvers, name)) {
    const hint = suggest(String(name), Object.keys(solvers));
    throw new InputError(`Unknown linear solver "${name}". ${hint}`);
  }
  if (memoryLimit !== undefined && !(memoryLimit > 0)) {
    throw new InputError(`"memoryLimit" must be a positive number of bytes, not ${memoryLimit}.`);
  }
  return solvers[name](memoryLimit);
}
