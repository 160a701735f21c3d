import {
  checkChoice,
  checked,
  FROM_ZERO,
  InputError,
  POSITIVE,
  rounded,
} from "../../support/index.js";
import type { SurfaceField } from "../surface-field.js";
import type { SpectralWallOptions } from "./options.js";
import { sumOfWaves } from "./waves.js";

/** A wave of just the cut-off or mismatch length counts as long enough, however it was rounded. */
const SLACK = 1e-9;
/** The wavenumber whose power law gives the amplitude, from the true one. Both are in units of q₀. */
const MODELS = {
  linear: (q: number) => (q < 1 - SLACK ? Infinity : q),
  bilinear: (q: number) => Math.max(q, 1),
  smooth: (q: number) => Math.sqrt(1 + q * q),
};
/** The smooth spectrum bends well before its cut-off. One this many sides long leaves H as it is. */
const SMOOTH_SIDES = 8;
const HURST = { holds: (value: number) => value >= 0 && value <= 1, words: "from 0 to 1" };

/** The heights of the top and the bottom, to any scale. */
export function spectralWalls(
  { nx, ny, dx, dy }: SurfaceField,
  options: SpectralWallOptions,
  seed: number,
): Float64Array[] {
  const { hurst = 0.5, model = "linear", anisotropy = 1 } = options;
  checked(hurst, HURST, '"hurst"');
  checkChoice("model", model, Object.keys(MODELS));
  checked(anisotropy, POSITIVE, '"anisotropy"');
  // Stretching y makes the surface isotropic.
  const [width, height] = [nx * dx, ny * dy * anisotropy];
  const side = Math.min(width, height);
  const { cutoffWavelength: cutoff = model === "smooth" ? SMOOTH_SIDES * side : side } = options;
  const { mismatchWavelength: mismatch = (options.cutoffWavelength ?? side) / 4 } = options;
  checked(cutoff, POSITIVE, '"cutoffWavelength"');
  checked(mismatch, FROM_ZERO, '"mismatchWavelength"');
  const frequency = (i: number, j: number) => Math.sqrt((i / width) ** 2 + (j / height) ** 2);
  const highest = frequency(nx >> 1, ny >> 1);
  if (cutoff * highest < 1 - SLACK) {
    throw new InputError(
      `"cutoffWavelength" is ${cutoff} m, but the shortest wave on this grid is ${rounded(1 / highest)} m. Give a longer one.`,
    );
  }
  const effective = MODELS[model];
  return sumOfWaves(
    [nx, ny],
    seed,
    (i, j) => effective(cutoff * frequency(i, j)) ** -(1 + hurst),
    (i, j) => mismatch * frequency(i, j) <= 1 + SLACK,
  );
}
