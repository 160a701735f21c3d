import {
  applyMagnitudes,
  CsrMatrix,
  fillBlocks,
  patternOfBlocks,
  sameEntries,
  type RowBlock,
} from "../linalg/index.js";
import type { BlockLayout, Node } from "./expression.js";
import { Sharing } from "./sharing.js";
import { readAfresh, recall, type Clock } from "./state.js";

type Value = Float64Array | CsrMatrix;
type Compute = (inputs: readonly Value[], previous: Value | undefined) => Value;

/** A compiled node. It keeps its value, and recomputes it only when something it reads has changed. */
export class Slot {
  static #lastPass = 0;
  readonly #isConstant: boolean;
  #inputs: readonly Slot[];
  #compute: Compute | undefined;
  #value?: Value;
  #checkedIn = 0;
  #changedIn = 0;
  #sourceVersion?: number;

  constructor(
    inputs: readonly Slot[],
    compute: Compute,
    readonly source?: { readonly version: number },
  ) {
    this.#inputs = inputs;
    this.#compute = compute;
    this.#isConstant = !source && inputs.every((input) => input.#isConstant);
  }

  /** The present value, which a later call may overwrite. */
  vector(): Float64Array {
    return asVector(this.#refresh(++Slot.#lastPass));
  }

  /** The present value, which a later call may overwrite. */
  matrix(): CsrMatrix {
    return asMatrix(this.#refresh(++Slot.#lastPass));
  }

  #refresh(pass: number): Value | undefined {
    if (!this.#compute || this.#checkedIn === pass) return this.#value;
    const values = this.#inputs.flatMap((input) => input.#refresh(pass) ?? []);
    const isStale =
      !this.#value ||
      this.#sourceVersion !== this.source?.version ||
      this.#inputs.some((input) => input.#changedIn > this.#checkedIn);
    if (isStale) {
      const value = this.#compute(values, this.#value);
      // A source hands back the same array when nothing in it changed; others refill theirs.
      if (!this.source || value !== this.#value) this.#changedIn = pass;
      this.#value = value;
      this.#sourceVersion = this.source?.version;
    }
    this.#checkedIn = pass;
    if (this.#isConstant) {
      // Folded for good: later passes stop here.
      this.#inputs = [];
      this.#compute = undefined;
    }
    return this.#value;
  }
}

/**
 * Compiles graphs so that what they have in common is computed once. A compiler with a parent also
 * uses what the parent has compiled, but leaves nothing behind in it.
 */
export class Compiler {
  readonly sharing: Sharing;
  readonly #slots = new Map<Node, Slot>();

  constructor(
    readonly clock: Clock,
    readonly parent?: Compiler,
  ) {
    this.sharing = new Sharing(parent?.sharing);
  }

  compile(root: Node): Slot {
    return this.#slotOf(this.sharing.share(root));
  }

  /** Notes the present value of each time-dependent array that a later step will look back on. */
  rememberStep(): void {
    for (const node of this.#slots.keys()) {
      if (node.kind === "timed" && node.stepsBack > 0) recall(node.read, this.clock.at(0));
    }
  }

  #slotOf(node: Node): Slot {
    if (node.kind === "frozen") return this.#slotOf(node.inputs[0]);
    const known = this.#slots.get(node) ?? (this.parent && this.parent.#slots.get(node));
    if (known) return known;
    const { clock } = this;
    const source =
      node.kind === "timed" ? clock : node.kind === "variable" ? node.state : undefined;
    const inputs = node.inputs.map((input) => this.#slotOf(input));
    const slot = new Slot(inputs, computeOf(node, clock), source);
    this.#slots.set(node, slot);
    return slot;
  }
}

function computeOf(node: Node, clock: Clock): Compute {
  const buffer = (previous: Value | undefined) =>
    previous ? asVector(previous) : new Float64Array(node.size);
  switch (node.kind) {
    case "uniform":
      return () => Float64Array.of(node.value);
    case "array":
      return () => node.values;
    case "variable":
      return () => node.state.at(node.stepsBack);
    case "timed":
      return (_, previous) => {
        const values = (node.stepsBack > 0 ? recall : readAfresh)(
          node.read,
          clock.at(node.stepsBack),
        );
        return previous && sameEntries(asVector(previous), values) ? previous : values;
      };
    case "map":
      return (inputs, previous) => {
        const out = buffer(previous);
        node.kernel.run(out, inputs.map(asVector));
        return out;
      };
    case "apply":
      return ([matrix, x], previous) => {
        const out = buffer(previous);
        if (node.magnitudes) applyMagnitudes(asMatrix(matrix), asVector(x), out);
        else asMatrix(matrix).apply(asVector(x), out);
        return out;
      };
    case "matrix":
      return node.build;
    case "computedMatrix":
      return (inputs) => node.compute(inputs.map(asVector));
    case "blocks":
      return blockFiller(node.layout, node.columnCount);
    case "frozen":
    case "previousStep":
      throw new Error(`A ${node.kind} node is resolved before it is compiled.`);
  }
}

/** Finds the pattern once, and again only if a computed matrix changes its own. */
function blockFiller(layout: readonly BlockLayout[], columnCount: number): Compute {
  let seen: CsrMatrix[] = [];
  return (inputs, previous) => {
    let next = 0;
    const rows = layout.map(({ rowCount, terms }): RowBlock => ({
      rowCount,
      terms: terms.map(({ hasLeft, columnOffset }) => ({
        left: hasLeft ? asMatrix(inputs[next++]) : undefined,
        scale: asVector(inputs[next++]),
        matrix: asMatrix(inputs[next++]),
        columnOffset,
      })),
    }));
    const matrices = inputs.filter((input) => input instanceof CsrMatrix);
    const fits = previous && matrices.every((matrix, i) => matrix.hasPatternOf(seen[i]));
    const result = fits ? asMatrix(previous) : patternOfBlocks(rows, columnCount);
    seen = matrices;
    fillBlocks(rows, result);
    return result;
  };
}

function asVector(value: Value | undefined): Float64Array {
  if (value instanceof Float64Array) return value;
  throw new Error("Expected a vector node.");
}

function asMatrix(value: Value | undefined): CsrMatrix {
  if (value instanceof CsrMatrix) return value;
  throw new Error("Expected a matrix node.");
}
