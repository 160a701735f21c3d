import type { Point } from "../../geometry/index.js";
import { quote } from "../../io/index.js";
import { InputError } from "../../support/index.js";
import { Tape } from "./evaluation.js";
import { CHOICE, OPERATORS, type Operation } from "./operations.js";
import { Parser } from "./parsing.js";
import { apply, COORDINATES, fold, type Coordinate, type Term } from "./term.js";

/** Text such as `"y < 0.5 ? t * sin(pi * x) : 0"`, a number, or a parsed expression. */
export type Formula = string | number | Expression;

/** Named numbers and formulas. They may use each other, in any order. */
export type Definitions = Readonly<Record<string, Formula>>;

/** A function of position and time that can be differentiated exactly. */
export class Expression {
  readonly #term: Term;
  readonly #parser: Parser;
  #compiled?: Tape;

  private constructor(term: Term, parser: Parser) {
    this.#term = term;
    this.#parser = parser;
  }

  /**
   * Reads a formula of `x`, `y`, `z`, `t`, `pi`, the definitions, and on a fracture its unit normal
   * `nx`, `ny`, `nz`. It can do nothing but arithmetic.
   * @param label - What messages call the formula.
   */
  static async parse(
    formula: Formula,
    definitions: Definitions = {},
    label = "the expression",
  ): Promise<Expression> {
    const parser = await Parser.load();
    const scope = new Map<string, () => Term>(COORDINATES.map((name) => [name, () => name]));
    scope.set("pi", () => Math.PI);
    const read = (given: Formula, what: string): Term => {
      if (typeof given === "string") return parser.parse(given, scope, what);
      if (given instanceof Expression) return given.#term;
      if (Number.isFinite(given)) return given;
      throw new InputError(`Expected a formula as text, or a finite number, for ${what}.`);
    };
    for (const [name, given] of Object.entries(definitions)) {
      if (scope.has(name)) throw new InputError(`"${name}" cannot be defined. Use another name.`);
      let term: Term | undefined;
      let isStarted = false;
      scope.set(name, () => {
        if (term !== undefined) return term;
        if (isStarted) throw new InputError(`The definition of ${quote(name)} depends on itself.`);
        isStarted = true;
        return (term = read(given, `the definition of ${quote(name)}`));
      });
    }
    return new Expression(read(formula, label), parser);
  }

  /** The sum. */
  add(other: Expression | number): Expression {
    return this.#combine(OPERATORS.add, other);
  }

  /** The difference. */
  sub(other: Expression | number): Expression {
    return this.#combine(OPERATORS.subtract, other);
  }

  /** The product. */
  mul(other: Expression | number): Expression {
    return this.#combine(OPERATORS.multiply, other);
  }

  /** The quotient. */
  div(other: Expression | number): Expression {
    return this.#combine(OPERATORS.divide, other);
  }

  /** The partial derivative. That of a piecewise expression is taken within each piece. */
  derivative(by: Coordinate): Expression {
    checkCoordinate(by);
    const term = fold<Term>(
      this.#term,
      (leaf) => Number(leaf === by),
      ({ operation, args }, slopes) => {
        if (operation === CHOICE) return apply(CHOICE, args[0], slopes[1], slopes[2]);
        return slopes.reduce<Term>((sum, slope, i) => {
          if (slope === 0) return sum;
          const partial = this.#parser.partial(operation, args, i);
          return apply(OPERATORS.add, sum, apply(OPERATORS.multiply, partial, slope));
        }, 0);
      },
    );
    return new Expression(term, this.#parser);
  }

  /** The expression with some coordinates replaced, all at once. */
  substitute(replacements: Partial<Record<Coordinate, Expression | number>>): Expression {
    Object.keys(replacements).forEach(checkCoordinate);
    const term = fold<Term>(
      this.#term,
      (leaf) => {
        const replacement = typeof leaf === "string" ? replacements[leaf] : undefined;
        return replacement === undefined ? leaf : Expression.#termOf(replacement);
      },
      ({ operation }, args) => apply(operation, ...args),
    );
    return new Expression(term, this.#parser);
  }

  /** Whether the coordinate occurs in it. */
  dependsOn(coordinate: Coordinate): boolean {
    return this.#tape.inputs.has(coordinate);
  }

  /** The value at one point. Time and normal are needed only if it depends on them. */
  at(point: Point, time?: number, normal?: Point): number {
    const padded = ([x, y, z = 0]: Point) => [x, y, z];
    return this.atPoints(padded(point), time, normal && padded(normal))[0];
  }

  /** The values at many points. Points and normals take three numbers each, as in a grid. */
  atPoints(points: ArrayLike<number>, time?: number, normals?: ArrayLike<number>): Float64Array {
    if (points.length % 3 !== 0 || (normals && normals.length !== points.length)) {
      throw new InputError("Give three numbers for each point, and as many for each normal.");
    }
    if (time === undefined && this.dependsOn("t")) {
      throw new InputError("The expression depends on t. Give a time.");
    }
    if (!normals && (this.dependsOn("nx") || this.dependsOn("ny") || this.dependsOn("nz"))) {
      throw new InputError("The expression depends on the normal of a fracture. Give one.");
    }
    return this.#tape.run(points, time ?? 0, normals ?? []);
  }

  get #tape(): Tape {
    return (this.#compiled ??= new Tape(this.#term));
  }

  #combine(operation: Operation, other: Expression | number): Expression {
    return new Expression(apply(operation, this.#term, Expression.#termOf(other)), this.#parser);
  }

  static #termOf(value: Expression | number): Term {
    if (value instanceof Expression) return value.#term;
    if (typeof value === "number") return value;
    throw new InputError("Expected an expression or a number. Read text with Expression.parse.");
  }
}

function checkCoordinate(name: string): void {
  if (COORDINATES.some((coordinate) => coordinate === name)) return;
  throw new InputError(`${quote(name)} is not one of ${COORDINATES.join(", ")}.`);
}
