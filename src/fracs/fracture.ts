import { checkedPoint, distance, formatPoint, withoutRepeats } from "../geometry/index.js";
import type { Point } from "../geometry/index.js";
import { InputError, rejectUnknownKeys } from "../support/index.js";

/** What a fracture may carry besides its shape. */
export interface FractureOptions {
  /** Integer labels of the user's own, such as a family number; -1 stands for none. */
  readonly tags?: readonly number[];
  /** Its hydraulic aperture, in m. Models and graphs use it unless they are given another. */
  readonly aperture?: number;
  /** Its other values in a table or a map, by the name of their column. Empty ones are left out. */
  readonly columns?: Readonly<Record<string, number | string>>;
  /** The fracture's number. A network sets it to the fracture's position in the list it is given. */
  readonly index?: number;
  /** What messages call the fracture, such as "FID 12, line 13". */
  readonly name?: string;
  /** The vertices before any clipping or snapping. Default: the vertices given. */
  readonly originalPoints?: readonly Point[];
}

const OPTION_KEYS = ["tags", "aperture", "columns", "index", "name", "originalPoints"];

/** A fracture: a shape with one dimension fewer than the rock. It never changes once made. */
export abstract class Fracture {
  /** The vertices, without immediate repeats. */
  readonly points: readonly Point[];
  /** The vertices as first given, before any clipping, snapping or sorting. */
  readonly originalPoints: readonly Point[];
  /** The position in the list that the network was made from, or -1 for none. */
  readonly index: number;
  /** The user's integer labels; see {@link Fracture.tag}. */
  readonly tags: readonly number[];
  /** What messages call the fracture, if given. */
  readonly name: string | undefined;
  /** Its hydraulic aperture in m, if given. */
  readonly aperture: number | undefined;
  /** Its other values in the file that it came from, by column and in the file's units. */
  readonly columns: Readonly<Record<string, number | string>>;

  protected constructor(
    /** The dimension of the rock around the fracture. */
    readonly ambientDim: 2 | 3,
    points: readonly Point[],
    options: FractureOptions,
  ) {
    rejectUnknownKeys(options, OPTION_KEYS, "a fracture's options");
    const { tags = [], index = -1, name, originalPoints, aperture, columns = {} } = options;
    const label = labelOf(index, name);
    const checked = (list: readonly Point[]) => {
      if (!isList(list)) throw new InputError(`The vertices of ${label} must be a list of points.`);
      return Object.freeze(
        Array.from(list, (point, i) =>
          checkedPoint(point, [ambientDim], `Vertex ${i} of ${label}`),
        ),
      );
    };
    if (!Number.isInteger(index) || index < -1) {
      throw new InputError(`A fracture's index must be an integer from 0, or -1, not ${index}.`);
    }
    if (!isList(tags) || !tags.every(Number.isInteger)) {
      throw new InputError(`The tags of ${label} must be a list of integers, with -1 for none.`);
    }
    if (aperture !== undefined && !(Number.isFinite(aperture) && aperture > 0)) {
      throw new InputError(`The aperture of ${label} must be a positive number of metres.`);
    }
    if (!areColumns(columns)) {
      throw new InputError(
        `The columns of ${label} must be an object of finite numbers and text, such as { width: 0.5 }.`,
      );
    }
    const given = checked(points);
    this.points = Object.freeze(withoutRepeats(given));
    this.originalPoints = originalPoints ? checked(originalPoints) : given;
    this.index = index;
    this.tags = Object.freeze([...tags]);
    this.name = name;
    this.aperture = aperture;
    this.columns = Object.isFrozen(columns) ? columns : Object.freeze({ ...columns });
  }

  /** The centroid. */
  abstract get centre(): Point;

  /** A unit vector at right angles to the fracture. */
  abstract get normal(): Point;

  /** The vertices in coordinates along the fracture, with one coordinate fewer than the rock. */
  abstract localCoordinates(): Point[];

  /** The straight pieces between consecutive vertices. */
  abstract segments(): IterableIterator<readonly [Point, Point]>;

  /** A copy with the vertices in the standard order for this kind of fracture. */
  abstract sortPoints(): Fracture;

  /** A copy, with any of the options or the vertices replaced. It keeps `originalPoints`. */
  abstract copy(changes?: FractureOptions & { readonly points?: readonly Point[] }): Fracture;

  /** The tag at `position`, or -1 if there is none. */
  tag(position = 0): number {
    return this.tags[position] ?? -1;
  }

  /** Whether a vertex lies within `tolerance` of `point`. Default: 1e-8 of the fracture's extent. */
  isVertex(point: Point, tolerance?: number): boolean {
    const place = checkedPoint(point, [this.ambientDim], "The point");
    const extent = this.points.reduce((most, p) => Math.max(most, distance(p, this.points[0])), 0);
    return this.points.some((vertex) => distance(vertex, place) <= (tolerance ?? 1e-8 * extent));
  }

  /** Iterates over the vertices. */
  [Symbol.iterator](): IterableIterator<Point> {
    return this.points[Symbol.iterator]();
  }

  /** How messages name the fracture: its index, with its name or else its first and last vertex. */
  toString(): string {
    const [first, last] = [this.originalPoints[0], this.originalPoints.at(-1)];
    const ends = last && `${formatPoint(first)} to ${formatPoint(last)}`;
    return labelOf(this.index, this.name ?? ends);
  }

  /** The options that reproduce this fracture, for subclasses to copy. */
  protected get options(): FractureOptions {
    const { tags, index, name, originalPoints, aperture, columns } = this;
    return { tags, index, name, originalPoints, aperture, columns };
  }
}

function areColumns(columns: unknown): boolean {
  if (typeof columns !== "object" || columns === null || isList(columns)) return false;
  return Object.values(columns).every((cell) => typeof cell === "string" || Number.isFinite(cell));
}

function labelOf(index: number, name: string | undefined): string {
  const numbered = index >= 0 ? `fracture ${index}` : "the fracture";
  return name === undefined ? numbered : `${numbered} [${name}]`;
}

/** `Array.isArray` without its narrowing of readonly arrays to `any[]`. */
export function isList(value: unknown): boolean {
  return Array.isArray(value);
}
