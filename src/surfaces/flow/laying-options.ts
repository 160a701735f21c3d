import type { Fracture } from "../../fracs/index.js";
import type { Point } from "../../geometry/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { chosen, checkPositive } from "./checks.js";

/** Where and how an aperture field lies on a fracture. */
export interface LayApertureOptions {
  /** All the model's fractures, in its order. */
  readonly fractures: readonly Fracture[];
  /** The position of the one that gets the field. It may be left out if there is no other. */
  readonly index?: number;
  /** The size of the model's cells on it, in m: one number, or one along the field's x and one along y. */
  readonly cellSize: number | readonly [number, number];
  /**
   * "true", the default, keeps the field's size, which must cover the fracture. "tiled" continues it by
   * mirror images. "fitted" stretches it over the rectangle around the fracture. None scales apertures.
   */
  readonly scale?: "true" | "tiled" | "fitted";
  /** In 3D, the direction of the field's x; by default the first side. Its y is the normal times that. */
  readonly xAxis?: Point;
  /** The point of the model at the field's lowest corner; by default that of the rectangle around the fracture. */
  readonly origin?: Point;
  /** In 2D, the row of samples that is the profile. It may be left out if there is no other. */
  readonly row?: number;
  /** The field's axis along which flow is kept exactly. By default the geometric mean of both is kept. */
  readonly direction?: "x" | "y";
  /** In m. Narrower samples are raised to it. A field with contact needs one, as a model cannot take 0. */
  readonly minAperture?: number;
  /** The aperture of all other fractures, such as another laid field's; by default each one's own. */
  readonly others?: number | ((point: Point, fractureIndex: number) => number);
}

const KEYS = [
  ...["fractures", "index", "cellSize", "scale", "xAxis", "origin", "row", "direction"],
  ...["minAperture", "others"],
];

/** The options with their defaults, as far as they can be judged without the field. */
export function checkLayingOptions(options: LayApertureOptions) {
  rejectUnknownKeys(options, KEYS, "the options of laying an aperture field");
  const { fractures, cellSize, scale = "true", direction, minAperture, others } = options;
  if (!(fractures?.length > 0)) {
    throw new InputError('"fractures" must list the fractures of the model, as it has them.');
  }
  const index = checkPosition("index", options.index, fractures.length, "fractures");
  const sizes: unknown[] = Array.isArray(cellSize) ? cellSize : [cellSize, cellSize];
  if (sizes.length !== 2) throw new InputError('"cellSize" must be one number or two.');
  const cellSizes = sizes.map((size) => checkPositive('"cellSize"', size, "metres"));
  chosen("scale", scale, ["true", "tiled", "fitted"]);
  if (scale === "fitted" && options.origin !== undefined) {
    throw new InputError('A fitted field fills the fracture\'s rectangle. Leave out "origin".');
  }
  const axis = direction === undefined ? undefined : chosen("direction", direction, ["x", "y"]);
  if (minAperture !== undefined) checkPositive('"minAperture"', minAperture, "metres");
  if (others !== undefined && typeof others !== "function") {
    checkPositive('"others", unless it is a function,', others, "metres");
  }
  return { ...options, index, cellSizes, scale, axis };
}

/** A position in a list, which may be left out where there is no choice. */
export function checkPosition(key: string, given: number | undefined, count: number, of: string) {
  const position = given ?? (count === 1 ? 0 : NaN);
  if (Number.isInteger(position) && position >= 0 && position < count) return position;
  throw new InputError(
    `"${key}" must choose one of the ${of}, from 0 to ${count - 1}, but is ${given ?? "missing"}.`,
  );
}
