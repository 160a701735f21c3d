import { checked, checkList, COUNT, type Range, rejectUnknownKeys } from "../support/index.js";
import type { Fracture, LineFracture, PlaneFracture } from "../fracs/index.js";
import type { Region } from "../geometry/index.js";
import { MOST_FRACTURES, planOf, type FractureFamily } from "./family.js";
import { FamilyRun } from "./family-run.js";
import type { FractureShape } from "./forms.js";
import { Layout } from "./layout.js";
import { checkRegion } from "./positions.js";
import type { FamilyReport } from "./report.js";
import type { PlacementRules } from "./rules.js";

/** What a random network is drawn from. */
export interface GenerationOptions<Shape extends FractureShape = FractureShape> {
  /** The rock, to which all fractures are clipped. */
  readonly domain: Region;
  /** A whole number from 0. The same seed and options give the same fractures. */
  readonly seed: number;
  /** A fracture's `tag(0)` is the position of its family in this list. */
  readonly families: readonly FractureFamily<Shape>[];
  /** Least distances and angles. Default: none. */
  readonly rules?: PlacementRules;
  /** How many positions a fracture tries before it is abandoned. Default: 300. */
  readonly maxAttempts?: number;
}

/** A random network, and how it came about. */
export interface GeneratedFractures<Kind extends Fracture = Fracture> {
  /** Clipped, family by family. Each piece of one that is cut apart is a fracture of its own. */
  readonly fractures: Kind[];
  /** A report for each family. */
  readonly families: readonly FamilyReport[];
}

const FROM_ONE: Range = {
  holds: (value) => Number.isInteger(value) && value >= 1,
  words: "a whole number from 1",
};

/**
 * Draws families of fractures that keep some rules. A fracture that breaks one is moved, but keeps
 * its size and orientation, so the rules do not distort those statistics. A target that cannot be
 * met ends in an {@link InputError} that counts the rejections by cause.
 */
export function generateFractures<Shape extends FractureShape>(
  options: GenerationOptions<Shape>,
): GeneratedFractures<Shape extends "segment" ? LineFracture : PlaneFracture>;
export function generateFractures(options: GenerationOptions): GeneratedFractures {
  const keys = ["domain", "seed", "families", "rules", "maxAttempts"];
  rejectUnknownKeys(options, keys, "the options of generateFractures");
  const { domain, families, rules } = options;
  checkRegion(domain, "The domain");
  checkList(families, '"families"');
  const seed = checked(options.seed, COUNT, '"seed"');
  const maxAttempts = checked(options.maxAttempts ?? 300, FROM_ONE, '"maxAttempts"');
  const layout = new Layout({ rules, domain, families });
  const runs = families.map((family, i) => new FamilyRun(planOf(family, i, domain), layout, seed));

  // A round falls short only by what moves clipped off and what was abandoned.
  for (let room = MOST_FRACTURES; ;) {
    const drafts = runs.flatMap((run) => {
      const drawn = run.draw(room);
      room -= drawn.length;
      return drawn;
    });
    if (drafts.length === 0) break;
    // Large fractures go first: among many small ones, they would always break some rule.
    drafts.sort((a, b) => b.priority - a.priority);
    for (const draft of drafts) draft.run.place(draft, maxAttempts);
  }
  return {
    fractures: runs.flatMap((run) => run.fractures()),
    families: runs.map((run) => run.report()),
  };
}
