import { CHOICE, OPERATORS, type Operation } from "./operations.js";

/** Position, time, and the unit normal of a fracture. */
export const COORDINATES = ["x", "y", "z", "t", "nx", "ny", "nz"] as const;

/** What an expression can depend on: position, time, and the unit normal of a fracture. */
export type Coordinate = "x" | "y" | "z" | "t" | "nx" | "ny" | "nz";

/** A node in the graph of an expression. Terms share their parts, so derivatives stay small. */
export type Term = number | Coordinate | Application;

export interface Application {
  readonly operation: Operation;
  readonly args: readonly Term[];
}

const { add, subtract, multiply, divide, pow, unaryMinus } = OPERATORS;

/** Applies an operation, dropping the zeros and ones that differentiation leaves. */
export function apply(operation: Operation, ...args: Term[]): Term {
  const [a, b, c] = args;
  if (args.every((arg) => typeof arg === "number")) {
    return operation.apply(args[0], args[1], args[2]);
  }
  if (operation === add && (a === 0 || b === 0)) return a === 0 ? b : a;
  if (operation === subtract && (a === 0 || b === 0)) return b === 0 ? a : apply(unaryMinus, b);
  if (operation === multiply && (a === 0 || b === 0)) return 0;
  if (operation === multiply && (a === 1 || b === 1)) return a === 1 ? b : a;
  if (operation === divide && (a === 0 || b === 1)) return a;
  if (operation === pow && (b === 0 || b === 1)) return b === 0 ? 1 : a;
  if (operation === pow && b === 2) return apply(multiply, a, a);
  if (operation === CHOICE && b === c) return b;
  if (operation === CHOICE && (a === 0 || a === 1)) return a === 1 ? b : c;
  return { operation, args };
}

/** Computes something for a term from the same for its arguments, visiting shared parts once. */
export function fold<T>(
  root: Term,
  ofLeaf: (leaf: number | Coordinate) => T,
  ofApplication: (application: Application, args: T[]) => T,
): T {
  const known = new Map<Term, T>();
  // A series with thousands of terms is too deep for recursion.
  for (const pending = [root]; pending.length > 0;) {
    const term = pending[pending.length - 1];
    if (known.has(term)) pending.pop();
    else if (typeof term !== "object") known.set(term, ofLeaf(term));
    else if (term.args.every((arg) => known.has(arg))) {
      known.set(
        term,
        ofApplication(
          term,
          term.args.map((arg) => known.get(arg) as T),
        ),
      );
    } else pending.push(...term.args);
  }
  return known.get(root) as T;
}
