import { Degree, type Node } from "./expression.js";

/**
 * Rewrites graphs so that equal subexpressions are one node, and `previousStep` is pushed down to
 * the variables and time-dependent arrays.
 */
export class Sharing {
  readonly #numbers = new Map<unknown, number>();
  readonly #byKey = new Map<string, Node>();
  /** For each number of steps back, the nodes already rewritten. */
  readonly #rewritten: Map<Node, Node>[] = [];

  /** @param parent - Its nodes are reused, but it learns nothing from this one. */
  constructor(readonly parent?: Sharing) {}

  share(node: Node, stepsBack = 0): Node {
    if (node.kind === "previousStep") return this.share(node.inputs[0], stepsBack + 1);
    const rewritten = (this.#rewritten[stepsBack] ??= new Map<Node, Node>());
    const known = rewritten.get(node);
    if (known) return known;

    const inputs = node.inputs.map((input) => this.share(input, stepsBack));
    let copy: Node = { ...node, inputs };
    if (stepsBack > 0) copy = { ...copy, degree: Degree.independent, active: false };
    if ("stepsBack" in copy) copy = { ...copy, stepsBack: copy.stepsBack + stepsBack };
    const level = "stepsBack" in copy ? copy.stepsBack : "";
    const parts = [node.identity, ...inputs].map((part) => this.#numberOf(part));
    const key = `${node.kind} ${node.size} ${level} ${parts.join()}`;
    const shared = this.#byKey.get(key) ?? (this.parent && this.parent.#byKey.get(key)) ?? copy;
    this.#byKey.set(key, shared);
    rewritten.set(node, shared);
    return shared;
  }

  #numberOf(thing: unknown): number {
    const inherited = this.parent && this.parent.#numbers.get(thing);
    // Numbers of its own are negative, so that they stay apart from the parent's.
    const fresh = this.parent ? -1 - this.#numbers.size : this.#numbers.size;
    const number = this.#numbers.get(thing) ?? inherited ?? fresh;
    this.#numbers.set(thing, number);
    return number;
  }
}
