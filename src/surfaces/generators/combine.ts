import {
  checked,
  checkList,
  counted,
  FROM_ZERO,
  InputError,
  rejectUnknownKeys,
} from "../../support/index.js";
import { checkSameGrid, RoughFracture } from "../rough-fracture.js";
import { SurfaceField } from "../surface-field.js";

/** How to mix fractures. */
export interface RoughFractureCombinationOptions {
  /** One for each fracture, from 0. They are divided by their sum, and are equal by default. */
  readonly weights?: readonly number[];
}

/** The fracture whose top and bottom are weighted means of those of others on one grid. */
export function combineRoughFractures(
  fractures: readonly RoughFracture[],
  options: RoughFractureCombinationOptions = {},
): RoughFracture {
  checkList(fractures, "The fractures to combine");
  rejectUnknownKeys(options, ["weights"], "the options of a combination");
  if (fractures.length === 0 || !fractures.every((each) => each instanceof RoughFracture)) {
    throw new InputError("Give a list of at least one RoughFracture to combine, and nothing else.");
  }
  const { weights = fractures.map(() => 1) } = options;
  checkList(weights, "The weights");
  if (weights.length !== fractures.length) {
    throw new InputError(
      `Give a weight for each fracture, not ${weights.length} for ${counted(fractures.length, "fracture")}.`,
    );
  }
  const total = weights.reduce((sum, each) => sum + checked(each, FROM_ZERO, "Each weight"), 0);
  if (total === 0) throw new InputError("All weights are 0. Give at least one above it.");
  const first = fractures[0].top;
  for (const { top } of fractures) checkSameGrid(first, top, "Fractures to combine");

  const [top, bottom] = (["top", "bottom"] as const).map((wall) => {
    const heights = new Float64Array(first.values.length);
    fractures.forEach((fracture, f) => {
      const [{ values }, share] = [fracture[wall], weights[f] / total];
      for (let k = 0; k < heights.length; k++) heights[k] += share * values[k];
    });
    return new SurfaceField(heights, first.grid);
  });
  return RoughFracture.fromWalls(top, bottom);
}
