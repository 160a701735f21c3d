import {
  checkChoice,
  checked,
  FROM_ZERO,
  InputError,
  rejectUnknownKeys,
} from "../../support/index.js";
import { RoughFracture } from "../rough-fracture.js";
import { blankField, SurfaceField } from "../surface-field.js";
import type { RoughFractureOptions } from "./options.js";
import { boxWall, gaussianWall } from "./smoothed-noise.js";
import { spectralWalls } from "./spectral.js";
import { standardised } from "./standardised.js";

const COMMON_KEYS = ["method", "shape", "spacing", "origin", "roughness", "meanAperture", "seed"];
const KEYS = {
  spectral: ["hurst", "model", "cutoffWavelength", "mismatchWavelength", "anisotropy"],
  gaussian: ["eFoldingLength", "correlationLength", "logVariance"],
  box: ["correlationLength", "logVariance"],
};

/**
 * A random rough fracture, whose walls have the mean heights ± `meanAperture` / 2. The Gaussian and
 * box methods give equal walls, so the aperture is constant until {@link shearRoughFracture} moves one.
 */
export function generateRoughFracture(options: RoughFractureOptions): RoughFracture {
  checkChoice("method", options?.method, Object.keys(KEYS));
  const { method, shape, spacing, origin, roughness, meanAperture, seed = 1 } = options;
  rejectUnknownKeys(
    options,
    [...COMMON_KEYS, ...KEYS[method]],
    `the options of the ${method} generator`,
  );
  checked(roughness, FROM_ZERO, '"roughness"');
  checked(meanAperture, FROM_ZERO, '"meanAperture"');
  const blank = blankField({ shape, spacing, origin });
  if (blank.nx < 2 || blank.ny < 2) {
    throw new InputError(
      `A generated surface needs at least 2 samples each way, not ${blank.nx} × ${blank.ny}. For a profile, take a row of a wider one.`,
    );
  }
  const [upper, lower = upper] = wallsOf(blank, options, seed);
  return RoughFracture.fromWalls(
    new SurfaceField(standardised(upper, meanAperture / 2, roughness), blank.grid),
    new SurfaceField(standardised(lower, -meanAperture / 2, roughness), blank.grid),
  );
}

function wallsOf(grid: SurfaceField, options: RoughFractureOptions, seed: number): Float64Array[] {
  if (options.method === "gaussian") return [gaussianWall(grid, options, seed)];
  if (options.method === "box") return [boxWall(grid, options, seed)];
  return spectralWalls(grid, options, seed);
}
