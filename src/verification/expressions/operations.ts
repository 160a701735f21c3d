import type { MathJsInstance } from "mathjs";

export type Mathjs = Pick<MathJsInstance, "parse" | "derivative" | "erf">;

/** One step of arithmetic on one, two or three numbers. */
export interface Operation {
  readonly name: string;
  /** The step as mathjs writes it, on `a` and `b`. Without one, its derivative is zero. */
  readonly formula?: string;
  /** The derivative by each argument, where mathjs has no rule. */
  readonly partials?: readonly string[];
  readonly arity: number;
  readonly apply: (a: number, b: number, c: number) => number;
}

function operator(name: string, apply: Operation["apply"], formula = `a ${name} b`): Operation {
  return { name, formula, arity: apply.length, apply };
}

/** Gives 1 or 0, and passes NaN on, so that a fault in a condition cannot pick a branch. */
function test(name: string, holds: (a: number, b: number) => boolean): Operation {
  const apply = (a: number, b: number) =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));
  return { name, arity: 2, apply };
}

/** By their names in mathjs. */
export const OPERATORS = {
  add: operator("+", (a, b) => a + b),
  subtract: operator("-", (a, b) => a - b),
  multiply: operator("*", (a, b) => a * b),
  divide: operator("/", (a, b) => a / b),
  pow: operator("^", (a, b) => a ** b),
  unaryMinus: operator("negative", (a) => -a, "-a"),
  smaller: test("<", (a, b) => a < b),
  smallerEq: test("<=", (a, b) => a <= b),
  larger: test(">", (a, b) => a > b),
  largerEq: test(">=", (a, b) => a >= b),
  and: test("and", (a, b) => a !== 0 && b !== 0),
  or: test("or", (a, b) => a !== 0 || b !== 0),
};

/** `condition ? a : b`. The other branch may be NaN. */
export const CHOICE: Operation = {
  name: "?",
  arity: 3,
  apply: (condition, a, b) => (condition === 0 ? b : condition ? a : NaN),
};

const AS_IN_JAVASCRIPT = [
  ...(["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan"] as const),
  ...(["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const),
];

/** The smooth functions that an expression may call. */
export function smoothFunctions(math: Mathjs): Map<string, Operation> {
  const unary = (name: string, apply: (a: number) => number) => operator(name, apply, `${name}(a)`);
  const all: Operation[] = [
    ...AS_IN_JAVASCRIPT.map((name) => unary(name, Math[name].bind(Math))),
    unary("sec", (a) => 1 / Math.cos(a)),
    unary("sech", (a) => 1 / Math.cosh(a)),
    {
      ...unary("erf", (a) => (Number.isNaN(a) ? a : math.erf(a))),
      partials: ["2 / sqrt(pi) * exp(-a^2)"],
    },
    {
      ...operator("atan2", Math.atan2, "atan2(a, b)"),
      partials: ["b / (a^2 + b^2)", "-a / (a^2 + b^2)"],
    },
  ];
  return new Map(all.map((operation) => [operation.name, operation]));
}
