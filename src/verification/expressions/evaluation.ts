import { OPERATORS, type Operation } from "./operations.js";
import { fold, type Coordinate, type Term } from "./term.js";

/** Points at a time, few enough for all intermediate values to stay in the cache. */
const BLOCK = 128;

interface Step {
  readonly operation: Operation;
  /** Where the result and the three arguments start in the workspace. */
  readonly offsets: readonly [number, number, number, number];
}

/** A term as a list of steps, in which equal parts occur once. */
export class Tape {
  /** Where each coordinate that the term uses starts in the workspace. */
  readonly inputs = new Map<Coordinate, number>();
  readonly #steps: Step[] = [];
  readonly #workspace: Float64Array;
  readonly #result: number;

  constructor(term: Term) {
    const offsets = new Map<string, number>();
    const constants = new Map<number, number>();
    const place = (key: string, whenNew: (offset: number) => unknown) => {
      const offset = offsets.get(key) ?? offsets.size * BLOCK;
      if (!offsets.has(key)) whenNew(offset);
      offsets.set(key, offset);
      return offset;
    };
    this.#result = fold<number>(
      term,
      (leaf) =>
        place(String(leaf), (offset) =>
          typeof leaf === "number" ? constants.set(offset, leaf) : this.inputs.set(leaf, offset),
        ),
      ({ operation }, [a, b = a, c = a]) =>
        place(`${operation.name} ${a} ${b} ${c}`, (offset) =>
          this.#steps.push({ operation, offsets: [offset, a, b, c] }),
        ),
    );
    this.#workspace = new Float64Array(offsets.size * BLOCK);
    constants.forEach((value, offset) => this.#workspace.fill(value, offset, offset + BLOCK));
  }

  /** The value at each point. Points and normals take three numbers each. */
  run(points: ArrayLike<number>, time: number, normals: ArrayLike<number>): Float64Array {
    const workspace = this.#workspace;
    const values = new Float64Array(points.length / 3);
    for (let first = 0; first < values.length; first += BLOCK) {
      const count = Math.min(BLOCK, values.length - first);
      for (const [name, offset] of this.inputs) {
        const source = name.length === 1 ? points : normals;
        const start = 3 * first + "xyz".indexOf(name[name.length - 1]);
        if (name === "t") workspace.fill(time, offset, offset + count);
        else for (let i = 0; i < count; i++) workspace[offset + i] = source[start + 3 * i];
      }
      for (const step of this.#steps) runStep(step, workspace, count);
      for (let i = 0; i < count; i++) values[first + i] = workspace[this.#result + i];
    }
    return values;
  }
}

const { add, subtract, multiply, divide } = OPERATORS;

/** Nearly all steps are one of the first four, which a call per number would slow tenfold. */
function runStep({ operation, offsets }: Step, w: Float64Array, count: number): void {
  const [out, a, b, c] = offsets;
  if (operation === multiply) for (let i = 0; i < count; i++) w[out + i] = w[a + i] * w[b + i];
  else if (operation === add) for (let i = 0; i < count; i++) w[out + i] = w[a + i] + w[b + i];
  else if (operation === subtract) for (let i = 0; i < count; i++) w[out + i] = w[a + i] - w[b + i];
  else if (operation === divide) for (let i = 0; i < count; i++) w[out + i] = w[a + i] / w[b + i];
  else for (let i = 0; i < count; i++) w[out + i] = operation.apply(w[a + i], w[b + i], w[c + i]);
}
