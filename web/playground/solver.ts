import type { Answer, Problem } from "./problem.js";

/** A run that has taken longer than this, in ms, is abandoned for a newer problem. */
const PATIENCE = 600;

/** Hands problems to a worker. Of those that arrive while it is busy, only the last is solved. */
export class Solver {
  readonly #address: string;
  #worker: Worker;
  #startedAt?: number;
  #waiting?: Problem;

  /** @param onAnswer - `isLatest` is false if a newer problem is being solved. */
  constructor(
    program: string,
    private readonly onAnswer: (answer: Answer, isLatest: boolean) => void,
  ) {
    // A page opened from a file may not start a worker from another file.
    this.#address = URL.createObjectURL(new Blob([program], { type: "text/javascript" }));
    this.#worker = this.#start();
  }

  solve(problem: Problem): void {
    if (this.#startedAt !== undefined && performance.now() - this.#startedAt > PATIENCE)
      this.cancel();
    if (this.#startedAt !== undefined) {
      this.#waiting = problem;
      return;
    }
    this.#startedAt = performance.now();
    this.#worker.postMessage(problem);
  }

  /** Drops every problem that has no answer yet. */
  cancel(): void {
    if (this.#startedAt === undefined) return;
    this.#worker.terminate();
    this.#worker = this.#start();
    this.#startedAt = this.#waiting = undefined;
  }

  #start(): Worker {
    const worker = new Worker(this.#address);
    const finish = (answer: Answer) => {
      if (worker !== this.#worker) return;
      const next = this.#waiting;
      this.#startedAt = this.#waiting = undefined;
      if (next) this.solve(next);
      this.onAnswer(answer, !next);
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => finish(data);
    worker.onerror = ({ message }) => finish({ error: `The solver stopped. ${message ?? ""}` });
    return worker;
  }
}
