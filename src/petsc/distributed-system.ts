import type { Message } from "../io/node/index.js";
import { type CsrMatrix, MatrixSnapshot } from "../linalg/index.js";
import { type Blocked, Distribution, pick } from "./distribution.js";
import type { PetscSession } from "./session.js";

/** How the ranks precondition a system. */
export interface Method {
  readonly method: "fieldsplit" | "mumps";
  readonly multigrid: "hypre" | "gamg";
}

/** When a Krylov iteration may stop, in the norm of the weighted residual. */
export interface Goal {
  readonly weights: Float64Array;
  readonly reduction: number;
  readonly floor: number;
}

/** Matrices of one pattern on the ranks. petsc/service.py is the other side. */
export class DistributedSystem {
  #sent?: { readonly snapshot: MatrixSnapshot; readonly method: string };

  private constructor(
    private readonly session: PetscSession,
    private readonly id: number,
    private readonly distribution: Distribution,
    private readonly pattern: CsrMatrix,
    private readonly layout: string,
  ) {}

  /** Sends the pattern, which replaces any earlier system of that id. */
  static async create(session: PetscSession, id: number, matrix: CsrMatrix, structure: Blocked) {
    const distribution = new Distribution(matrix, structure, session.rankCount);
    const system = new DistributedSystem(session, id, distribution, matrix, layoutKey(structure));
    await system.#ask("pattern", (rank) => distribution.patternOf(rank));
    return system;
  }

  suits(matrix: CsrMatrix, structure: Blocked): boolean {
    return this.layout === layoutKey(structure) && this.pattern.hasPatternOf(matrix);
  }

  /** Sends the values and has them preconditioned, unless that is already so. */
  async refill(matrix: CsrMatrix, method: Method): Promise<void> {
    const snapshot = new MatrixSnapshot(matrix);
    if (this.#sent?.method === method.method && this.#sent.snapshot.matches(snapshot)) return;
    const valuesOf = this.distribution.valuesOf(matrix, method.method === "fieldsplit");
    await this.#ask("values", (rank) => ({ ...valuesOf(rank), ...method }));
    this.#sent = { snapshot, method: method.method };
  }

  /** A few sweeps of the preconditioner, which show how large each variable is. */
  async estimate(rhs: Float64Array): Promise<Float64Array> {
    return this.#gather(await this.#ask("estimate", (rank) => ({ rhs: this.#shareOf(rank, rhs) })));
  }

  async solve(rhs: Float64Array, { weights, ...limits }: Goal) {
    const answers = await this.#ask("solve", (rank) => ({
      rhs: this.#shareOf(rank, rhs),
      weights: this.#shareOf(rank, weights),
      ...limits,
    }));
    const { iterations, isConverged } = answers[0] as { iterations: number; isConverged: boolean };
    return { solution: this.#gather(answers), iterations, isConverged };
  }

  #ask(task: string, requestOf: (rank: number) => Message): Promise<Message[]> {
    return this.session.ask((rank) => ({ task, system: this.id, ...requestOf(rank) }));
  }

  #shareOf(rank: number, values: Float64Array): Float64Array {
    return pick(values, this.distribution.rows[rank]);
  }

  #gather(answers: readonly Message[]): Float64Array {
    const whole = new Float64Array(this.pattern.rowCount);
    this.distribution.rows.forEach((rows, rank) => {
      const own = answers[rank].solution as Float64Array;
      for (let i = 0; i < rows.length; i++) whole[rows[i]] = own[i];
    });
    return whole;
  }
}

function layoutKey({ blocks }: Blocked): string {
  return blocks.map(({ kind, end }) => `${kind} ${end}`).join();
}
