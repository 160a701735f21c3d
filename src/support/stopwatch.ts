/** Adds up wall time by phase. Time in a nested phase counts for that phase alone. */
export class Stopwatch {
  readonly #seconds: Record<string, number> = {};
  #phase?: string;
  #since = 0;

  /** The seconds so far, the running phase included. */
  read(): Record<string, number> {
    this.#switchTo(this.#phase);
    return { ...this.#seconds };
  }

  time<T>(phase: string, work: () => T): T {
    const outer = this.#switchTo(phase);
    try {
      return work();
    } finally {
      this.#switchTo(outer);
    }
  }

  async timeAsync<T>(phase: string, work: () => Promise<T>): Promise<T> {
    const outer = this.#switchTo(phase);
    try {
      return await work();
    } finally {
      this.#switchTo(outer);
    }
  }

  /** Returns the phase that was running. */
  #switchTo(phase: string | undefined): string | undefined {
    const [left, now] = [this.#phase, performance.now()];
    if (left) this.#seconds[left] = (this.#seconds[left] ?? 0) + (now - this.#since) / 1000;
    [this.#phase, this.#since] = [phase, now];
    return left;
  }
}
