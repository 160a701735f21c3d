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

/**
 * A program that solves for us has failed. No shorter step would help, so a run does not retry; it
 * ends with a {@link SolverError}.
 */
export class EngineError extends Error {}
