import type { Fracture } from "../fracs/index.js";
import type { Point } from "../geometry/index.js";
import { InputError, Random, rounded, withCommas } from "../support/index.js";
import { MOST_FRACTURES, type FamilyPlan } from "./family.js";
import { fractureOf, outlined, reachOf, verticesOf, type Form } from "./forms.js";
import { pieceOf, type Conflict, type Layout } from "./layout.js";
import { pointAround, pointInside, type Box } from "./positions.js";
import { causesOf, noRejections, type FamilyReport } from "./report.js";
import { measureOf, sharedBox, type Territory } from "./territory.js";

/** A fracture that is drawn, and keeps its form while it looks for a place. */
export interface Draft {
  readonly run: FamilyRun;
  readonly form: Form;
  /** Those with more are placed earlier. */
  readonly priority: number;
  centre: Point;
  /** Its clipped length or area, once it has a place. */
  measure?: number;
}

type Outlines = readonly (readonly Point[])[];

/** A family fails once it has abandoned this many fractures, and this share of those placed. */
const ABANDON = { count: 20, share: 0.02 };
/** It also fails once this many draws, and this many more for each hit, have missed its region. */
const MISS = { count: 100_000, perHit: 5000 };

/** Draws and places the fractures of one family. */
export class FamilyRun {
  readonly #territory: Territory;
  readonly #box: Box;
  /** Apart, so that rules leave the forms as they are, and apertures the geometry. */
  readonly #random: Record<"draft" | "move" | "aperture", Random>;
  readonly #rejections = noRejections();
  /** In the order drawn. */
  #drafts: Draft[] = [];
  #outside = 0;
  #placed = 0;
  #abandoned = 0;

  constructor(
    private readonly plan: FamilyPlan,
    private readonly layout: Layout,
    seed: number,
  ) {
    this.#territory = layout.territoryOf(plan.number);
    this.#box = sharedBox(this.#territory.regions);
    const [draft, move, aperture] = [0, 1, 2].map((i) => new Random(seed, 3 * plan.number + i));
    this.#random = { draft, move, aperture };
  }

  /** Draws the fractures that would complete the family if no rule moved them; at most `room`. */
  draw(room: number): Draft[] {
    const { sampler, byCount, target, margin } = this.plan;
    const random = this.#random.draft;
    const drafts: Draft[] = [];
    const before = this.#progressOf(this.#kept());
    for (let reached = before, misses = 0; reached < target;) {
      const form = sampler.form(random);
      const centre = this.#position(random, margin);
      const outlines = this.#clip(form, centre);
      if (outlines.length === 0) {
        this.#outside++;
        if (++misses < MISS.count + MISS.perHit * drafts.length) continue;
        throw this.#failure(
          "Nearly all that are drawn miss its region, or are narrower than the tolerance. Check its position, margin and size.",
        );
      }
      // The random factor mixes families of about one size, so that none finds the room taken.
      drafts.push({ run: this, form, centre, priority: reachOf(form) * (1 + random.uniform()) });
      reached += byCount ? 1 : totalMeasure(outlines);
      const need = (drafts.length * (target - before)) / (reached - before);
      // With a long tail of sizes, the first draws tell the need only roughly.
      const isHopeless = byCount ? need > room : drafts.length >= 5000 && need > 3 * room;
      if (isHopeless || drafts.length > room) throw this.#tooMany(need);
    }
    this.#drafts = this.#drafts.concat(drafts);
    return drafts;
  }

  /** Moves a draft until it keeps the rules, or abandons it. */
  place(draft: Draft, maxAttempts: number): void {
    const { form } = draft;
    const { number, margin } = this.plan;
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      if (attempt > 0)
        draft.centre = this.#position(this.#random.move, Math.min(margin, reachOf(form)));
      const outlines = this.#clip(form, draft.centre);
      const pieces = outlines.map((outline) => pieceOf(outline, -1, number));
      const conflict = this.layout.conflicts(pieces).next().value;
      if (conflict) this.#reject(conflict);
      else if (pieces.length === 0) this.#outside++;
      else {
        for (const piece of pieces) this.layout.add(piece);
        draft.measure = totalMeasure(outlines);
        this.#placed++;
        return;
      }
    }
    if (++this.#abandoned < ABANDON.count + ABANDON.share * this.#placed) return;
    throw this.#failure(
      `${this.#abandoned} fractures, the last of size ${rounded(form.size)} m, found no place in ${withCommas(maxAttempts)} attempts each. Ease the rule that rejects most, ask for fewer or smaller fractures, or raise "maxAttempts".`,
    );
  }

  /** The fractures, clipped, in the order drawn. */
  fractures(): Fracture[] {
    return this.#kept().flatMap(({ form, centre }) => {
      const aperture = this.plan.sampler.aperture(this.#random.aperture, form.size);
      const options = { tags: [this.plan.number], aperture };
      const whole = verticesOf(form, centre);
      return this.#territory
        .clip(whole)
        .map((piece) =>
          piece === whole
            ? fractureOf(form, centre, options)
            : outlined(piece, { ...options, originalPoints: whole }),
        );
    });
  }

  report(): FamilyReport {
    const kept = this.#kept();
    const rejected = Object.values(this.#rejections).flatMap((causes) => Object.values(causes));
    return {
      name: this.plan.name,
      count: kept.length,
      intensity: kept.reduce((sum, { measure = 0 }) => sum + measure, 0) / this.plan.volume,
      attempts: rejected.reduce((sum, count) => sum + count, kept.length + this.#outside),
      outside: this.#outside,
      rejections: this.#rejections,
      abandoned: this.#abandoned,
    };
  }

  /**
   * Those placed, up to the one that reaches the target. Moves can make some surplus, and leaving
   * out the last drawn, unlike the last placed, favours no size.
   */
  #kept(): Draft[] {
    let reached = 0;
    return this.#drafts.filter((draft) => {
      if (draft.measure === undefined || reached >= this.plan.target) return false;
      reached += this.#progressOf([draft]);
      return true;
    });
  }

  #progressOf(drafts: readonly Draft[]): number {
    if (this.plan.byCount) return drafts.length;
    return drafts.reduce((sum, { measure = 0 }) => sum + measure, 0);
  }

  #position(random: Random, margin: number): Point {
    const { position } = this.plan.sampler;
    if (position) return position(random);
    return margin > 0
      ? pointAround(this.#box, margin, random)
      : pointInside(this.#territory.regions, this.#box, random);
  }

  #clip(form: Form, centre: Point): Outlines {
    const [reach, { min, max }] = [reachOf(form), this.#box];
    const isFar = centre.some(
      (value, axis) => value < min[axis] - reach || value > max[axis] + reach,
    );
    return isFar ? [] : this.#territory.clip(verticesOf(form, centre));
  }

  #reject({ other, cause }: Conflict): void {
    if (!other) this.#rejections.boundary[cause]++;
    else this.#rejections[other.family === this.plan.number ? "within" : "between"][cause]++;
  }

  #failure(advice: string): InputError {
    const { label, byCount, target, volume } = this.plan;
    const report = this.report();
    const progress = byCount
      ? `${withCommas(report.count)} of its ${withCommas(target)} fractures`
      : `an intensity of ${rounded(report.intensity)} of its ${rounded(target / volume)} per metre`;
    return new InputError(
      `${label} cannot be completed: it stopped at ${progress}. Of ${withCommas(report.attempts)} attempts, it rejected ${causesOf(report).join(", ")}. ${advice}`,
    );
  }

  #tooMany(need: number): InputError {
    return new InputError(
      `${this.plan.label} needs about ${withCommas(rounded(need))} fractures, but all families together can have ${withCommas(MOST_FRACTURES)}. Lower its target, leave out its smallest sizes, or take a smaller domain.`,
    );
  }
}

function totalMeasure(outlines: Outlines): number {
  return outlines.reduce((sum, outline) => sum + measureOf(outline), 0);
}
