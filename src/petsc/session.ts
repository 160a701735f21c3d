import { requireNodeServices } from "../io/index.js";
import type { Ranks } from "../io/node/index.js";
import { optionsOf, type PetscSettings } from "./settings.js";

/** The ranks that all solvers of a run share, since a second `srun` would wait for the first. */
export class PetscSession {
  #ranks?: Promise<Ranks>;
  #systemCount = 0;
  #hasCheckedOptions = false;

  constructor(
    private readonly rankCount: number,
    readonly settings: PetscSettings,
    readonly notify: (message: string) => void,
  ) {}

  /** Starts them on first use. */
  ranks(): Promise<Ranks> {
    return (this.#ranks ??= this.#start());
  }

  newSystemId(): number {
    return this.#systemCount++;
  }

  /** After a solve, tells once of options that had no effect on it. */
  async checkOptions(): Promise<void> {
    const given = Object.keys(optionsOf(this.settings));
    if (this.#hasCheckedOptions || given.length === 0) return;
    this.#hasCheckedOptions = true;
    const [answer] = await (await this.ranks()).ask(() => ({ task: "unused", names: given }));
    const names = answer.names as string[];
    if (names.length > 0)
      this.notify(`PETSc did not read these of solver.petsc.options in its first solve: ${names.join(", ")}. Check their spelling and prefix.`);
  }

  /** Ends the ranks, if they were started. */
  async close(): Promise<void> {
    const ranks = await this.#ranks?.catch(() => undefined);
    this.#ranks = undefined;
    await ranks?.close();
  }

  async #start(): Promise<Ranks> {
    const { Ranks } = await requireNodeServices('The solver "petsc"');
    const ranks = await Ranks.start(this.settings.launcher ?? "mpiexec", this.rankCount);
    await ranks.ask(() => ({ task: "options", options: optionsOf(this.settings) }));
    return ranks;
  }
}
