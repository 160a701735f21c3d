import {
  checked,
  checkList,
  FROM_ZERO,
  InputError,
  rejectUnknownKeys,
  rounded,
  shown,
  suggest,
} from "../support/index.js";
import { angles } from "./angles.js";

/** Least distances and angles, in metres and radians. Each is off unless set, and at 0. */
export interface PlacementLimits {
  /** Between two that do not meet. */
  readonly minDistance?: number;
  /** Of the narrowest wedge of rock between two that meet; at most π/2. */
  readonly minAngle?: number;
  /** In 3D, of each separate intersection. A touch at a point has length 0. */
  readonly minIntersectionLength?: number;
  /**
   * From an intersection to each side and corner of the two outlines that it does not touch. In 2D,
   * to each tip that it is not at.
   */
  readonly minEdgeDistance?: number;
}

/**
 * How fractures may lie. The limits given here directly hold for every two fractures; `within` and
 * `between` replace them key by key, and `pairs` replaces those. A fracture's family is its `tag(0)`.
 */
export interface PlacementRules extends PlacementLimits {
  /** For two fractures of one family. */
  readonly within?: PlacementLimits;
  /** For two fractures of different families. */
  readonly between?: PlacementLimits;
  /** For two families, by number or name. Name one twice for limits within it. */
  readonly pairs?: readonly (PlacementLimits & {
    readonly families: readonly (number | string)[];
  })[];
  /** For a fracture and each side of the domain or of its family's region. It inherits nothing. */
  readonly boundary?: PlacementLimits;
  /**
   * What is closer than this many metres meets. Default: as in a network, 1e-6 of the domain's
   * diagonal; without a domain, 1e-6 of the extent of the larger of two fractures.
   */
  readonly tolerance?: number;
}

export type Limits = Required<PlacementLimits>;

const OFF: Limits = { minDistance: 0, minAngle: 0, minIntersectionLength: 0, minEdgeDistance: 0 };
const LIMIT_KEYS = ["minDistance", "minAngle", "minIntersectionLength", "minEdgeDistance"] as const;

/** Whether any limit is set. */
export function isOn(limits: Limits): boolean {
  return (
    limits.minDistance + limits.minAngle + limits.minIntersectionLength + limits.minEdgeDistance > 0
  );
}

/** Checked rules, which tell the limits for any two families. */
export class RuleBook {
  readonly boundary: Limits;
  /** The least distance between families that no pair names. */
  readonly usualDistance: number;
  readonly #within: Limits;
  readonly #between: Limits;
  readonly #pairs = new Map<string, Limits>();
  readonly #named = new Set<number>();

  /** @param names - Those of the families, if these are known. */
  constructor(
    rules: PlacementRules,
    private readonly names: readonly (string | undefined)[] | undefined,
    private readonly tolerance: number | undefined,
  ) {
    const all = this.#over(OFF, rules, "rules", [
      "within",
      "between",
      "pairs",
      "boundary",
      "tolerance",
    ]);
    this.#within = this.#over(all, rules.within ?? {}, "rules.within");
    this.#between = this.#over(all, rules.between ?? {}, "rules.between");
    this.boundary = this.#over(OFF, rules.boundary ?? {}, "rules.boundary");
    checkList(rules.pairs ?? [], "rules.pairs");
    for (const [i, pair] of (rules.pairs ?? []).entries()) {
      const what = `rules.pairs[${i}]`;
      rejectUnknownKeys(pair, [...LIMIT_KEYS, "families"], what);
      const [a, b] = this.#numbersOf(pair.families, `${what}.families`);
      if (this.#pairs.has(`${a} ${b}`)) {
        throw new InputError(`${what} names the same families as an earlier pair. Join the two.`);
      }
      const limits = this.#over(this.limitsFor(a, b), pair, what, ["families"]);
      this.#pairs.set(`${a} ${b}`, limits).set(`${b} ${a}`, limits);
      this.#named.add(a).add(b);
    }
    this.usualDistance = this.#between.minDistance;
  }

  /** The families, perhaps itself, that a family keeps more than the usual distance from. */
  keptFurther(family: number): number[] {
    return [...new Set([family, ...this.#named])].filter(
      (other) => this.limitsFor(family, other).minDistance > this.usualDistance,
    );
  }

  limitsFor(a: number, b: number): Limits {
    const named = this.#pairs.size > 0 ? this.#pairs.get(`${a} ${b}`) : undefined;
    return named ?? (a === b ? this.#within : this.#between);
  }

  /** Refuses limits that mean nothing in 2D. */
  checkFor(dim: 2 | 3): void {
    const sets = [this.#within, this.#between, this.boundary, ...this.#pairs.values()];
    if (dim === 3 || sets.every((limits) => limits.minIntersectionLength === 0)) return;
    throw new InputError(
      'The rules set "minIntersectionLength", but in 2D intersections are points. Remove it.',
    );
  }

  #over(base: Limits, given: PlacementLimits, what: string, otherKeys: string[] = []): Limits {
    rejectUnknownKeys(given, [...LIMIT_KEYS, ...otherKeys], what);
    const limits = { ...base };
    for (const key of LIMIT_KEYS) {
      if (given[key] === undefined) continue;
      const range = key === "minAngle" ? angles(0, 0.5, "0 to π/2") : FROM_ZERO;
      const limit = (limits[key] = checked(given[key], range, `${what}.${key}`));
      if (key !== "minAngle" && limit > 0 && this.tolerance && limit <= this.tolerance) {
        throw new InputError(
          `${what}.${key} (${limit} m) must exceed the tolerance, ${rounded(this.tolerance)} m. Raise it, or set a smaller "tolerance".`,
        );
      }
    }
    return limits;
  }

  #numbersOf(families: readonly (number | string)[], what: string): number[] {
    if (!Array.isArray(families) || families.length !== 2) {
      throw new InputError(`${what} must be two names or numbers of families.`);
    }
    return families.map((family: number | string) => {
      const number = typeof family === "string" ? (this.names?.indexOf(family) ?? -1) : family;
      const count = this.names?.length ?? Infinity;
      if (Number.isInteger(number) && number >= 0 && number < count) return number;
      const names = this.names?.filter((name) => name !== undefined) ?? [];
      const advice =
        typeof family === "string" && names.length > 0
          ? suggest(family, names)
          : "Families are numbered from 0, in the order of their list.";
      throw new InputError(`${what} has ${shown(family)}, which is no family. ${advice}`);
    });
  }
}
