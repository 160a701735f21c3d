import type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from "mathjs";
import { quote } from "../../io/index.js";
import { InputError, suggest } from "../../support/index.js";
import { CHOICE, OPERATORS, smoothFunctions, type Mathjs, type Operation } from "./operations.js";
import { apply, type Term } from "./term.js";

/** The names that a formula may use, each with a way to get its term. */
export type Scope = ReadonlyMap<string, () => Term>;

const operators = new Map(Object.entries(OPERATORS));

/** Functions with a kink are choices, so that each side has its own derivative. */
const KINKED: Record<string, (a: Term, b: Term) => Term> = {
  abs: (a) => apply(CHOICE, apply(OPERATORS.smaller, a, 0), apply(OPERATORS.unaryMinus, a), a),
  min: (a, b) => apply(CHOICE, apply(OPERATORS.smaller, b, a), b, a),
  max: (a, b) => apply(CHOICE, apply(OPERATORS.larger, b, a), b, a),
};

/** Each term of a sum counts as a level. */
const MOST_DEPTH = 500;

/** Reads text with mathjs, and keeps only arithmetic. Nothing of the text is ever executed. */
export class Parser {
  static #loading?: Promise<Parser>;
  readonly #functions: ReadonlyMap<string, Operation>;
  readonly #partials = new Map<Operation, MathNode[]>();

  private constructor(private readonly math: Mathjs) {
    this.#functions = smoothFunctions(math);
  }

  /** mathjs takes about half a second to load, which only those who use it should pay. */
  static load(): Promise<Parser> {
    return (this.#loading ??= import("mathjs/number").then((math) => new Parser(math)));
  }

  /** @param label - What the text is, for messages. */
  parse(text: string, scope: Scope, label: string): Term {
    const refuse = (cause: string) => new InputError(`In ${label}, ${quote(text)}: ${cause}`);
    if (text.trim() === "") throw refuse("The formula is empty.");
    // mathjs would take the rest of the text for a comment, or read a percentage.
    const stray = /[#%]/.exec(text);
    if (stray) throw refuse(`"${stray[0]}" is not part of arithmetic. Leave it out.`);
    let node;
    try {
      node = this.math.parse(text.replace(/\s/g, " "));
    } catch (error) {
      const hint = text.includes("**") ? " Write a power as a^b." : "";
      throw refuse(`${error instanceof Error ? error.message : String(error)}.${hint}`);
    }
    return this.#convert(node, scope, refuse);
  }

  /** The derivative of an operation by one of its arguments, by the rules of mathjs. */
  partial(operation: Operation, args: readonly Term[], index: number): Term {
    const { formula, partials } = operation;
    if (formula === undefined) return 0;
    const names = ["a", "b"].slice(0, operation.arity);
    const rules =
      this.#partials.get(operation) ??
      partials?.map((text) => this.math.parse(text)) ??
      names.map((name) => this.math.derivative(formula, name, { simplify: false }));
    this.#partials.set(operation, rules);
    const scope = new Map(names.map((name, i) => [name, () => args[i]]));
    return this.#convert(
      rules[index],
      scope.set("pi", () => Math.PI),
      (cause) => new Error(cause),
    );
  }

  #convert(root: MathNode, scope: Scope, refuse: (cause: string) => Error): Term {
    const operate = (name: string, symbol: string, args: Term[]) => {
      if (name === "unaryPlus") return args[0];
      if (name === "not") return apply(CHOICE, args[0], 0, 1);
      const operation = operators.get(name);
      if (operation) return apply(operation, ...args);
      throw refuse(`"${symbol}" is not allowed. Use + - * / ^ < <= > >= and or not.`);
    };
    let depth = 0;
    const convert = (node: MathNode): Term => {
      if (++depth > MOST_DEPTH) {
        throw refuse(
          `Operations nest more than ${MOST_DEPTH} deep. Name parts of it in definitions.`,
        );
      }
      const term = convertNode(node);
      depth--;
      return term;
    };
    const convertNode = (node: MathNode): Term => {
      switch (node.type) {
        case "ConstantNode": {
          const value: unknown = (node as ConstantNode).value;
          if (typeof value === "number" && Number.isFinite(value)) return value;
          throw refuse(`${quote(node.toString())} is not a finite number.`);
        }
        case "SymbolNode": {
          const { name } = node as SymbolNode;
          const term = scope.get(name)?.();
          if (term !== undefined) return term;
          throw refuse(`The symbol ${quote(name)} is unknown. ${suggestSymbol(name, scope)}`);
        }
        case "ParenthesisNode":
          return convert((node as ParenthesisNode).content);
        case "OperatorNode": {
          const { fn, op, args, implicit } = node as OperatorNode;
          // mathjs reads "k / mu x" as k / (mu x), but "1 / 2 x" as x / 2.
          if (implicit) throw refuse(`Write the * in ${quote(node.toString())}.`);
          return operate(fn, op, args.map(convert));
        }
        case "RelationalNode": {
          const { conditionals, params } = node as RelationalNode;
          const terms = params.map(convert);
          return conditionals
            .map((name, i) => operate(name, name, terms.slice(i, i + 2)))
            .reduce((all, one) => apply(OPERATORS.and, all, one));
        }
        case "ConditionalNode": {
          const { condition, trueExpr, falseExpr } = node as ConditionalNode;
          return apply(CHOICE, ...[condition, trueExpr, falseExpr].map(convert));
        }
        case "FunctionNode": {
          const { fn, args } = node as FunctionNode<MathNode>;
          const name = fn.toString();
          if (scope.has(name)) throw refuse(`"${name}" is not a function. Write ${name} * (...).`);
          return this.#call(name, () => args.map(convert), refuse);
        }
        default:
          throw refuse(`${quote(node.toString())} is not arithmetic.`);
      }
    };
    return convert(root);
  }

  #call(name: string, readArgs: () => Term[], refuse: (cause: string) => Error): Term {
    const names = [...this.#functions.keys(), ...Object.keys(KINKED)];
    if (!names.includes(name)) {
      throw refuse(`The function ${quote(name)} is unknown. ${suggest(name, names)}`);
    }
    const args = readArgs();
    if (name === "min" || name === "max") {
      if (args.length >= 2) return args.reduce(KINKED[name]);
      throw refuse(`${name} takes 2 or more arguments.`);
    }
    const operation = this.#functions.get(name);
    const arity = operation?.arity ?? 1;
    if (args.length !== arity) {
      throw refuse(`${name} takes ${arity === 1 ? "1 argument" : `${arity} arguments`}.`);
    }
    return operation ? apply(operation, ...args) : KINKED[name](args[0], 0);
  }
}

/** Any one letter is a near miss of "x", so a short name gets the whole list. */
function suggestSymbol(name: string, scope: Scope): string {
  const known = [...scope.keys()];
  return name.length > 2 ? suggest(name, known) : `Define it, or choose from: ${known.join(", ")}.`;
}
