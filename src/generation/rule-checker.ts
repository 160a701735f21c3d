import { Fracture, PlaneFracture } from "../fracs/index.js";
import { projectOnto } from "../geometry/index.js";
import { checkList, InputError, rejectUnknownKeys, shown } from "../support/index.js";
import type { ViolationCause } from "./breaches.js";
import { Layout, pieceOf, type Piece, type RuleOptions } from "./layout.js";

/** A rule that a fracture breaks. */
export interface Violation {
  /** Its position in the list, or for a candidate the one that it would get. */
  readonly fracture: number;
  /** The position of the earlier fracture that it breaks the rule with, or the boundary. */
  readonly other: number | "boundary";
  /** The key of the limit, or "overlap". */
  readonly cause: ViolationCause;
  /** The least distance, length or angle found, in metres or radians. It is 0 for an overlap. */
  readonly value: number;
  /** What that should have been at least. */
  readonly limit: number;
}

/** Holds candidates against the rules and the fractures accepted so far, in a loop of your own. */
export class RuleChecker {
  readonly #layout: Layout;
  readonly #fractures: Fracture[] = [];
  #dim: number | undefined;

  /** It starts without fractures. */
  constructor(options: RuleOptions) {
    rejectUnknownKeys(options, ["rules", "domain", "families"], "the options of a check");
    this.#layout = new Layout(options);
    this.#dim = options.domain?.dim;
  }

  /** Those added so far, in order and unclipped. */
  get fractures(): readonly Fracture[] {
    return this.#fractures;
  }

  /** The rules that a candidate would break, once for each other fracture and cause. */
  check(candidate: Fracture): Violation[] {
    const fracture = this.#fractures.length;
    const worst = new Map<string, Violation>();
    for (const conflict of this.#layout.conflicts(this.#piecesOf(candidate))) {
      const { cause, value, limit } = conflict;
      const other = conflict.other?.fracture ?? "boundary";
      const key = `${other} ${cause}`;
      if (value >= (worst.get(key)?.value ?? Infinity)) continue;
      worst.set(key, { fracture, other, cause, value, limit });
    }
    const rank = ({ other }: Violation) => (other === "boundary" ? -1 : other);
    return [...worst.values()].sort((a, b) => rank(a) - rank(b));
  }

  /** Accepts a fracture, whether or not it keeps the rules. */
  add(fracture: Fracture): void {
    for (const piece of this.#piecesOf(fracture)) this.#layout.add(piece);
    this.#fractures.push(fracture);
    this.#dim = fracture.ambientDim;
  }

  #piecesOf(fracture: Fracture): Piece[] {
    const number = this.#fractures.length;
    if (!(fracture instanceof Fracture)) {
      throw new InputError(
        `Fracture ${number} is ${shown(fracture)}, not a Fracture. Make it with new LineFracture(points) or new PlaneFracture(points).`,
      );
    }
    const { ambientDim } = fracture;
    if (ambientDim !== (this.#dim ?? ambientDim)) {
      throw new InputError(
        `Fracture ${number} is ${ambientDim}D, but the rock is ${this.#dim}D. Give all points the same number of coordinates.`,
      );
    }
    this.#layout.book.checkFor(ambientDim);
    // Rounded vertices are flattened, as they would be in a network.
    const points =
      fracture instanceof PlaneFracture
        ? fracture.points.map((point) => projectOnto(fracture.plane, point))
        : fracture.points;
    const outlines = this.#layout.territoryOf(fracture.tag(0)).clip(points);
    return outlines.map((outline) => pieceOf(outline, number, fracture.tag(0)));
  }
}

/** Every rule that some fractures, such as measured ones, break. */
export function findViolations(fractures: readonly Fracture[], options: RuleOptions): Violation[] {
  checkList(fractures, "The fractures");
  const checker = new RuleChecker(options);
  return fractures.flatMap((fracture) => {
    const violations = checker.check(fracture);
    checker.add(fracture);
    return violations;
  });
}
