import { usualTolerance } from "../fracs/index.js";
import {
  boundaryOf,
  distance,
  Domain,
  roundOffAt,
  type Point,
  type Region,
} from "../geometry/index.js";
import { checked, checkList, InputError, POSITIVE, shown } from "../support/index.js";
import { bodyOf, type Body } from "./body.js";
import { GrowingIndex } from "./growing-index.js";
import { breachesOf, type Breach } from "./breaches.js";
import { checkRegion, type Box } from "./positions.js";
import { isOn, RuleBook, type PlacementRules } from "./rules.js";
import { Territory } from "./territory.js";

/** The rules, and the rock that they apply in. */
export interface RuleOptions {
  /** The least distances and angles. */
  readonly rules?: PlacementRules;
  /** Only the parts of fractures inside it count, and `rules.boundary` applies to its sides. */
  readonly domain?: Region;
  /** By `tag(0)`: the names that `rules.pairs` uses, and regions that act as the domain does. */
  readonly families?: readonly { readonly name?: string; readonly region?: Region }[];
}

/** One connected part of a fracture. */
export interface Piece extends Body, Box {
  readonly fracture: number;
  readonly family: number;
}

/** A breach, and the piece that it is with; without one, it is with the boundary. */
export interface Conflict extends Breach {
  readonly other?: Piece;
}

const RELATIVE_TOLERANCE = 1e-6;

/** The fractures placed so far, and the conflicts that another would have with them. */
export class Layout {
  readonly book: RuleBook;
  /** Undefined if it follows from the sizes of each two fractures. */
  readonly #tolerance: number | undefined;
  readonly #territories: readonly Territory[];
  readonly #wholeDomain: Territory;
  readonly #pieces: GrowingIndex<Piece>;
  /** Those of families that keep further apart, so that not every search has to reach that far. */
  readonly #spaced = new Map<number, GrowingIndex<Piece>>();
  readonly #sides = new Map<Region, GrowingIndex<Body & Box>>();
  #largestTolerance = 0;

  constructor({ rules = {}, domain, families }: RuleOptions) {
    if (domain !== undefined) checkRegion(domain, "The domain");
    if (families !== undefined) checkFamilies(families, domain);
    const tolerance = toleranceOf(rules, domain);
    const inDomain = domain ? [domain] : [];
    this.#tolerance = tolerance;
    this.book = new RuleBook(
      rules,
      families?.map(({ name }) => name),
      tolerance,
    );
    this.#pieces = new GrowingIndex(this.book.usualDistance);
    this.#wholeDomain = new Territory(inDomain, tolerance ?? 0);
    this.#territories = (families ?? []).map(({ region }) =>
      region ? new Territory([region, ...inDomain], tolerance ?? 0) : this.#wholeDomain,
    );
    if (domain) this.book.checkFor(domain.dim);
    else if (isOn(this.book.boundary)) throw new InputError('rules.boundary needs a "domain".');
  }

  territoryOf(family: number): Territory {
    return this.#territories[family] ?? this.#wholeDomain;
  }

  add(piece: Piece): void {
    this.#pieces.add(piece);
    this.#largestTolerance = Math.max(this.#largestTolerance, this.#toleranceFor(piece));
    const { family } = piece;
    const distances = this.book
      .keptFurther(family)
      .map((other) => this.book.limitsFor(family, other).minDistance);
    if (distances.length === 0) return;
    const index = this.#spaced.get(family) ?? new GrowingIndex<Piece>(Math.min(...distances));
    this.#spaced.set(family, index);
    index.add(piece);
  }

  /** The conflicts of a fracture's pieces with the boundary, those added and one another. */
  *conflicts(pieces: readonly Piece[]): Generator<Conflict, undefined> {
    for (const [i, piece] of pieces.entries()) {
      const tolerance = this.#toleranceFor(piece);
      for (const side of this.#sidesNear(piece, tolerance)) {
        yield* breachesOf(piece, side, this.book.boundary, tolerance);
      }
      for (const other of [...this.#piecesNear(piece, tolerance), ...pieces.slice(0, i)]) {
        const limits = this.book.limitsFor(piece.family, other.family);
        const ofPair = Math.max(tolerance, this.#toleranceFor(other));
        for (const breach of breachesOf(piece, other, limits, ofPair)) yield { ...breach, other };
      }
    }
  }

  #toleranceFor({ min, max }: Box): number {
    return (
      this.#tolerance ?? Math.max(RELATIVE_TOLERANCE * distance(min, max), noiseIn({ min, max }))
    );
  }

  #piecesNear(piece: Piece, tolerance: number): Set<Piece> {
    const { book } = this;
    const near = this.#pieces.near(
      piece,
      Math.max(book.usualDistance, tolerance, this.#largestTolerance),
    );
    for (const family of book.keptFurther(piece.family)) {
      const { minDistance } = book.limitsFor(piece.family, family);
      for (const other of this.#spaced.get(family)?.near(piece, minDistance) ?? []) near.add(other);
    }
    return near;
  }

  #sidesNear(piece: Piece, tolerance: number): Body[] {
    const margin = Math.max(this.book.boundary.minDistance, tolerance);
    return this.territoryOf(piece.family).regions.flatMap((region): Body[] => {
      const near = [...this.#sidesOf(region).near(piece, margin)];
      if (region instanceof Domain || near.length === 0) return near;
      // The triangles of a surface stand for a smooth one, so their edges are no features.
      return [{ facets: near.flatMap(({ facets }) => facets), corners: [] }];
    });
  }

  #sidesOf(region: Region): GrowingIndex<Body & Box> {
    let index = this.#sides.get(region);
    if (index) return index;
    this.#sides.set(region, (index = new GrowingIndex(this.book.boundary.minDistance)));
    for (const side of boundaryOf(region)) index.add(bodyOf(side));
    return index;
  }
}

/** A clipped outline, as a piece of the fracture with this number. */
export function pieceOf(outline: readonly Point[], fracture: number, family: number): Piece {
  const { facets, corners, min, max } = bodyOf(outline);
  return { facets, corners, min, max, fracture, family };
}

function toleranceOf(rules: PlacementRules, domain: Region | undefined): number | undefined {
  if (rules?.tolerance !== undefined) {
    const given = checked(rules.tolerance, POSITIVE, "rules.tolerance");
    return domain ? Math.max(given, noiseIn(domain)) : given;
  }
  if (!domain) return undefined;
  return Math.max(usualTolerance(domain), noiseIn(domain));
}

function noiseIn({ min, max }: Box): number {
  return 32 * roundOffAt([min, max]);
}

function checkFamilies(families: NonNullable<RuleOptions["families"]>, domain?: Region): void {
  checkList(families, '"families"');
  for (const [i, family] of families.entries()) {
    const what = `families[${i}]`;
    if (typeof family !== "object" || family === null) {
      throw new InputError(`${what} must be an object, not ${shown(family)}.`);
    }
    const { name, region } = family;
    if (name !== undefined && typeof name !== "string") {
      throw new InputError(`${what}.name must be text, not ${shown(name)}.`);
    }
    if (name !== undefined && families.findIndex((other) => other.name === name) < i) {
      throw new InputError(
        `${what}.name, ${shown(name)}, is that of an earlier family. Change one.`,
      );
    }
    if (region === undefined) continue;
    checkRegion(region, `${what}.region`);
    if (!domain) throw new InputError(`${what}.region needs a "domain" around it.`);
    if (region.dim !== domain.dim) {
      throw new InputError(`${what}.region is ${region.dim}D, but the domain is ${domain.dim}D.`);
    }
  }
}
