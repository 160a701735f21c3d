import type { Study } from "./convergence-study.js";

/** A study that ships with the library, and that `fissura verify` runs by its name. */
export interface Suite extends Study {
  readonly name: string;
  readonly needsGmsh?: boolean;
}
