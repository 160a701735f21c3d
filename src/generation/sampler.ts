import type { LineFracture, PlaneFracture } from "../fracs/index.js";
import type { Point } from "../geometry/index.js";
import {
  checked,
  COUNT,
  InputError,
  POSITIVE,
  Random,
  type Range,
  rejectUnknownKeys,
  shown,
  suggest,
} from "../support/index.js";
import { strictly, truncated, type Distribution } from "./drawing.js";
import { fractureOf, type Form, type FractureShape } from "./forms.js";
import { orientationsOf, turnsOf, uniformOrientation, type Orientation } from "./orientations.js";
import { positionsOf } from "./positions.js";

/** What fractures are drawn from. A number stands for a constant. */
export interface FractureStatistics<Shape extends FractureShape = FractureShape> {
  /** A quadrilateral is a rectangle. A polygon is convex, with its vertices at random on an ellipse. */
  readonly shape: Shape;
  /**
   * In m: the length of a segment or a quadrilateral, the radius of a disc, and the semi-major axis
   * of an ellipse or a polygon. A draw of 0 or less is drawn again.
   */
  readonly size: number | Distribution;
  /** The centre: a distribution of points, or one for each coordinate. */
  readonly position?: readonly (number | Distribution)[] | Distribution<Point>;
  /** A distribution of orientations, or one for each angle. Default: no direction is preferred. */
  readonly orientation?: Orientation<number | Distribution> | Distribution<Orientation>;
  /** Length over width, for all but segments and discs. A draw below 1 is drawn again. Default: 1. */
  readonly aspectRatio?: number | Distribution;
  /** In 3D, from the strike to the long axis, counterclockwise seen from above. Default: 0. */
  readonly rotation?: number | Distribution;
  /** Of a disc or an ellipse (default: 16) or a polygon (default: 6). Draws are rounded. */
  readonly vertexCount?: number | Distribution;
  /** In m. A function also gets the fracture's `size`. A draw of 0 or less is drawn again. */
  readonly aperture?: number | ((random: Random, size: number) => number);
}

/** The keys that only some shapes have. */
const OWN_KEYS = {
  segment: [],
  disc: ["rotation", "vertexCount"],
  ellipse: ["aspectRatio", "rotation", "vertexCount"],
  quadrilateral: ["aspectRatio", "rotation"],
  polygon: ["aspectRatio", "rotation", "vertexCount"],
} as const;

export const STATISTICS_KEYS = [
  "shape",
  "size",
  "position",
  "orientation",
  "aspectRatio",
  "rotation",
  "vertexCount",
  "aperture",
];

const FROM_ONE: Range = { holds: (ratio) => ratio >= 1, words: "1 or more" };
const VERTEX_COUNT: Range = {
  holds: (count) => Number.isInteger(count) && count >= 3 && count <= 1000,
  words: "a whole number from 3 to 1000",
};

/** The share of its sector over which a polygon's vertex scatters. The rest keeps sides from vanishing. */
const SCATTER = 0.7;

/** Checked statistics, as the separate draws that make a fracture. */
export interface Sampler {
  readonly dim: 2 | 3;
  readonly form: Distribution<Form>;
  readonly position: Distribution<Point> | undefined;
  readonly aperture: (random: Random, size: number) => number | undefined;
}

/**
 * Draws single fractures, unclipped, for a sampling loop of your own.
 *
 * @param statistics - With a `position`, and optionally the `family` that becomes each one's `tag(0)`.
 */
export function fractureSampler<Shape extends FractureShape>(
  statistics: FractureStatistics<Shape> & { readonly family?: number },
): Distribution<Shape extends "segment" ? LineFracture : PlaneFracture>;
export function fractureSampler(
  statistics: FractureStatistics & { readonly family?: number },
): Distribution<unknown> {
  rejectUnknownKeys(statistics, [...STATISTICS_KEYS, "family"], "a sampler's statistics");
  const { form, position, aperture } = samplerOf(statistics, (key) => `"${key}"`);
  if (!position) {
    throw new InputError('A sampler needs a "position", such as distributions.uniformIn(domain).');
  }
  const { family } = statistics;
  const tags = family === undefined ? [] : [checked(family, COUNT, '"family"')];
  return (random) => {
    if (!(random instanceof Random)) {
      throw new InputError("Call a sampler with a source of random numbers: new Random(seed).");
    }
    const drawn = form(random);
    return fractureOf(drawn, position(random), { tags, aperture: aperture(random, drawn.size) });
  };
}

/** Checks statistics, whose keys messages call by `nameOf`. */
export function samplerOf(given: FractureStatistics, nameOf: (key: string) => string): Sampler {
  checkShape(given, nameOf);
  const { shape, aperture } = given;
  const dim = shape === "segment" ? 2 : 3;
  const size = truncated(given.size, POSITIVE, nameOf("size"));
  const lie = orientationsOf(
    given.orientation ?? uniformOrientation(dim),
    dim,
    nameOf("orientation"),
  );
  const aspectRatio = truncated(given.aspectRatio ?? 1, FROM_ONE, nameOf("aspectRatio"));
  const rotation = turnsOf(given.rotation ?? 0, nameOf("rotation"));
  const turns = vertexTurnsOf(given, nameOf("vertexCount"));
  const apertureKey = nameOf("aperture");
  if (aperture !== undefined) strictly(aperture as number | Distribution, POSITIVE, apertureKey);
  return {
    dim,
    form: (random) => {
      const { strike, dip } = lie(random);
      return {
        shape,
        strike,
        dip,
        size: size(random),
        aspectRatio: aspectRatio(random),
        rotation: rotation(random),
        turns: turns(random),
      };
    },
    position:
      given.position === undefined
        ? undefined
        : positionsOf(given.position, dim, nameOf("position")),
    aperture: (random, drawnSize) =>
      typeof aperture === "function"
        ? truncated(() => aperture(random, drawnSize), POSITIVE, apertureKey)(random)
        : aperture,
  };
}

function checkShape(given: FractureStatistics, nameOf: (key: string) => string): void {
  const { shape } = given;
  if (!Object.hasOwn(OWN_KEYS, shape)) {
    const advice = suggest(String(shape), Object.keys(OWN_KEYS));
    throw new InputError(`${nameOf("shape")} cannot be ${shown(shape)}. ${advice}`);
  }
  const own: readonly string[] = OWN_KEYS[shape];
  const idle = OWN_KEYS.ellipse.find((key) => given[key] !== undefined && !own.includes(key));
  if (idle) {
    throw new InputError(
      `${nameOf(idle)} has no effect on a ${shape}. Remove it, or change the shape.`,
    );
  }
}

function vertexTurnsOf(given: FractureStatistics, what: string): Distribution<readonly number[]> {
  const { shape, vertexCount = shape === "polygon" ? 6 : 16 } = given;
  const count = strictly(
    typeof vertexCount === "function" ? (random) => Math.round(vertexCount(random)) : vertexCount,
    VERTEX_COUNT,
    what,
  );
  const around = (length: number, shift: () => number) =>
    Array.from({ length }, (_, i) => (2 * Math.PI * (i + shift())) / length);
  if (shape === "polygon") {
    return (random) => around(count(random), () => SCATTER * (random.uniform() - 0.5));
  }
  let regular: readonly number[] = [];
  return (random) => {
    const length = count(random);
    if (regular.length !== length) regular = around(length, () => 0);
    return regular;
  };
}
