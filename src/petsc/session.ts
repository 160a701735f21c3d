import { requireNodeServices } from "../io/index.js";
import type { Message, Ranks } from "../io/node/index.js";
import type { Stopwatch } from "../support/index.js";
import { optionsOf, type PetscSettings } from "./settings.js";

/** The ranks that all solvers of a run share, since a second `srun` would wait for the first. */
export class PetscSession {
  #ranks?: Promise<Ranks>;
  #systemCount = 0;
  #hasCheckedOptions = false;

  constructor(
    readonly rankCount: number,
    readonly settings: PetscSettings,
    private readonly stopwatch: Stopwatch,
    readonly notify: (message: string) => void,
  ) {}

  /** Starts the ranks, unless they are running. */
  start(): Promise<Ranks> {
    return (this.#ranks ??= this.stopwatch.timeAsync("launch", async () => {
      const { Ranks } = await requireNodeServices('The solver "petsc"');
      const ranks = await Ranks.start(this.settings.launcher ?? "mpiexec", this.rankCount);
      await ranks.ask(
        this.#forEach(() => ({ task: "options", options: optionsOf(this.settings) })),
      );
      return ranks;
    }));
  }

  /** Gives each rank its own request. The wait counts as a phase, since more ranks shorten only that. */
  async ask(requestOf: (rank: number) => Message): Promise<Message[]> {
    const [ranks, requests] = [await this.start(), this.#forEach(requestOf)];
    return this.stopwatch.timeAsync("ranks", () => ranks.ask(requests));
  }

  newSystemId(): number {
    return this.#systemCount++;
  }

  /** After a solve, tells once of options that had no effect on it. */
  async checkOptions(): Promise<void> {
    const given = Object.keys(optionsOf(this.settings));
    if (this.#hasCheckedOptions || given.length === 0) return;
    this.#hasCheckedOptions = true;
    const [answer] = await this.ask(() => ({ task: "unused", names: given }));
    const names = answer.names as string[];
    if (names.length === 0) return;
    this.notify(
      `PETSc did not read these of solver.petsc.options in its first solve: ${names.join(", ")}. Check their spelling and prefix.`,
    );
  }

  /** Ends the ranks, if they were started. */
  async close(): Promise<void> {
    const ranks = await this.#ranks?.catch(() => undefined);
    this.#ranks = undefined;
    await ranks?.close();
  }

  #forEach(requestOf: (rank: number) => Message): Message[] {
    return Array.from({ length: this.rankCount }, (_, rank) => requestOf(rank));
  }
}
