import type { SurfaceGrid } from "../surface-field.js";

/** What every generator of rough fractures needs. */
export interface RoughWallOptions extends SurfaceGrid {
  /** The standard deviation of the height of each wall, in m. */
  readonly roughness: number;
  /** The distance between the walls' mean planes, in m. Where they overlap, the aperture is 0. */
  readonly meanAperture: number;
  /** The same seed and options give the same fracture. 1 by default. */
  readonly seed?: number;
}

/** Self-affine, periodic walls that match in their long waves and differ in their short ones. */
export interface SpectralWallOptions extends RoughWallOptions {
  /** Waves of wavenumber q have the amplitude q^-(1 + H). */
  readonly method: "spectral";
  /** H, from 0 to 1. 0.5 by default. */
  readonly hurst?: number;
  /**
   * What becomes of waves longer than the cut-off: "linear", the default, drops them; "bilinear"
   * gives them its amplitude; "smooth" gives all waves the amplitude (q₀² + q²)^-(1 + H)/2.
   */
  readonly model?: "linear" | "bilinear" | "smooth";
  /** 2π/q₀ along x, in m. By default the longest that fits the surface in both directions; for "smooth", 8 times that. */
  readonly cutoffWavelength?: number;
  /** Shorter waves differ between the walls. Along x, in m; by default a quarter of a given cut-off, or of the longest wave that fits. */
  readonly mismatchWavelength?: number;
  /** How many times longer every feature is along x than along y. 1 by default. */
  readonly anisotropy?: number;
}

/** Two equal, smooth, periodic walls. Give one of the two lengths, for both axes or for x and y. */
export interface GaussianWallOptions extends RoughWallOptions {
  /** Noise smoothed with a Gaussian. */
  readonly method: "gaussian";
  /** λ in m, for the correlation exp(-r²/λ²), which has no zero. By default a tenth of each side. */
  readonly eFoldingLength?: number | readonly [number, number];
  /** λ in m, for the correlation (1 - r²/λ²) exp(-r²/λ²), which crosses zero there. */
  readonly correlationLength?: number | readonly [number, number];
  /** Makes the heights log-normal, with this variance of the logarithm. By default 0: normal. */
  readonly logVariance?: number;
}

/** Two equal walls that are not periodic. */
export interface BoxWallOptions extends RoughWallOptions {
  /** Noise summed over a moving box. */
  readonly method: "box";
  /**
   * The sides of the box in m, rounded to whole spacings: for both axes, or for x and y. The
   * correlation falls linearly to zero there. By default a tenth of each side of the surface.
   */
  readonly correlationLength?: number | readonly [number, number];
  /** Makes the heights log-normal, with this variance of the logarithm. By default 0: normal. */
  readonly logVariance?: number;
}

/** The options of one of the three generators. */
export type RoughFractureOptions = SpectralWallOptions | GaussianWallOptions | BoxWallOptions;
