import type { Region } from "../geometry/index.js";
import { checked, COUNT, FROM_ZERO, InputError, rejectUnknownKeys } from "../support/index.js";
import type { FractureShape } from "./forms.js";
import { samplerOf, STATISTICS_KEYS, type FractureStatistics, type Sampler } from "./sampler.js";
import { sharedVolume } from "./territory.js";

/** A set of fractures with common statistics. It needs either a `count` or an `intensity`. */
export interface FractureFamily<
  Shape extends FractureShape = FractureShape,
> extends FractureStatistics<Shape> {
  /** What reports, messages and `rules.pairs` call it. */
  readonly name?: string;
  /** Stop at this many fractures. */
  readonly count?: number;
  /**
   * Stop with the fracture that reaches this, in 1/m: P21 in 2D, P32 in 3D. It is the clipped
   * length or area over the area or volume of the part of the domain that is in the `region`.
   */
  readonly intensity?: number;
  /** Its fractures are clipped to this as well as to the domain. */
  readonly region?: Region;
  /**
   * Without a `position`, centres are spread evenly inside, which leaves the intensity at the
   * boundary half of that within. With a margin of the largest radius they also lie that many
   * metres around, and the intensity is even. Default: 0.
   */
  readonly margin?: number;
}

/** A checked family. */
export interface FamilyPlan {
  readonly number: number;
  readonly name: string | undefined;
  /** What messages call it. */
  readonly label: string;
  readonly sampler: Sampler;
  readonly margin: number;
  /** The area or volume that its intensity refers to. */
  readonly volume: number;
  readonly byCount: boolean;
  /** The number of fractures to reach, or else their length or area. */
  readonly target: number;
}

/** At 6 kB each, as many as fit in the 2 GB that Node.js allows itself on a small machine. */
export const MOST_FRACTURES = 300_000;

/** Checks a family, whose name and region must be known to be good. */
export function planOf(family: FractureFamily, number: number, domain: Region): FamilyPlan {
  const what = `families[${number}]`;
  rejectUnknownKeys(
    family,
    [...STATISTICS_KEYS, "name", "count", "intensity", "region", "margin"],
    what,
  );
  const { name, count, intensity, region, margin, shape } = family;
  if ((shape === "segment") !== (domain.dim === 2)) {
    const fitting =
      domain.dim === 2 ? '"segment"' : '"disc", "ellipse", "quadrilateral" or "polygon"';
    throw new InputError(`${what}.shape must be ${fitting}, since the domain is ${domain.dim}D.`);
  }
  const sampler = samplerOf(family, (key) => `${what}.${key}`);
  if ((count === undefined) === (intensity === undefined)) {
    throw new InputError(`${what} needs either a "count" or an "intensity" to stop at.`);
  }
  if (margin !== undefined && sampler.position) {
    throw new InputError(`${what}.margin has no effect on a "position". Keep one of them.`);
  }
  const volume = region ? sharedVolume(region, domain) : domain.volume;
  if (volume === 0) {
    throw new InputError(`${what}.region lies outside the domain. Check its coordinates.`);
  }
  return {
    number,
    name,
    label: name === undefined ? what : `${what} (${JSON.stringify(name)})`,
    sampler,
    margin: checked(margin ?? 0, FROM_ZERO, `${what}.margin`),
    volume,
    byCount: count !== undefined,
    target:
      count === undefined
        ? volume * checked(intensity, FROM_ZERO, `${what}.intensity`)
        : checked(count, COUNT, `${what}.count`),
  };
}
