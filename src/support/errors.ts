/** The input is wrong. The message names the cause and the fix; the command exits with 1. */
export class InputError extends Error {
  /** "InputError". */
  override name = "InputError";
}

/** The input was accepted but no trustworthy solution was found; the command exits with 2. */
export class SolverError extends Error {
  /** "SolverError". */
  override name = "SolverError";
}
