export { combineRoughFractures, type RoughFractureCombinationOptions } from "./combine.js";
export { generateRoughFracture } from "./generate-rough-fracture.js";
export type {
  BoxWallOptions,
  GaussianWallOptions,
  RoughFractureOptions,
  RoughWallOptions,
  SpectralWallOptions,
} from "./options.js";
export { shearRoughFracture, type RoughFractureShearOptions } from "./shear.js";
