import type { SurfaceField } from "../surface-field.js";
import { checkApertures } from "./checks.js";
import { CubicLawGrid } from "./cubic-law-grid.js";

/** Single apertures that stand for a whole field, in m. */
export interface EffectiveAperture {
  /** The gap between flat plates that would carry the same flow along x; 0 if contact bars the way. */
  readonly x: number;
  /** The same along y. */
  readonly y: number;
  /** The square of each hydraulic aperture over 12, in m². */
  readonly permeability: { readonly x: number; readonly y: number };
  /** The mean of all samples, contact included. */
  readonly arithmeticMean: number;
  /** 0 if there is any contact. */
  readonly geometricMean: number;
  /** 0 if there is any contact. */
  readonly harmonicMean: number;
  /** The share of the area in which the walls touch. */
  readonly contactShare: number;
}

/**
 * The hydraulic apertures of a field by the local cubic law, div(b³ grad p) = 0, and its means. For
 * each direction, two opposite edges are held at a pressure and the other two are shut.
 */
export async function effectiveAperture(aperture: SurfaceField): Promise<EffectiveAperture> {
  checkApertures(aperture);
  const grid = CubicLawGrid.of(aperture);
  const x = (await grid.flowAlong(0)).aperture;
  const y = (await grid.flowAlong(1)).aperture;
  const { values } = aperture;
  const meanOf = (term: (b: number) => number) =>
    values.reduce((sum, b) => sum + term(b), 0) / values.length;
  return {
    x,
    y,
    permeability: { x: (x * x) / 12, y: (y * y) / 12 },
    arithmeticMean: meanOf((b) => b),
    geometricMean: Math.exp(meanOf(Math.log)),
    harmonicMean: 1 / meanOf((b) => (b === 0 ? Infinity : 1 / b)),
    contactShare: meanOf((b) => Number(b === 0)),
  };
}
