import { rejectUnknownKeys } from "../../support/index.js";
import { SurfaceField } from "../surface-field.js";
import { checkApertures, chosen, checkPositive } from "./checks.js";
import { CubicLawGrid } from "./cubic-law-grid.js";

/** What drives flow through an aperture field. */
export interface ApertureFlowOptions {
  /** The axis up which the fluid flows; "x" by default. */
  readonly direction?: "x" | "y";
  /** The pressure on the inlet edge, in Pa. That on the outlet edge is 0. */
  readonly pressureDrop: number;
  /** In Pa s; 0.001 by default. */
  readonly viscosity?: number;
}

/** Steady flow through an aperture field. */
export interface ApertureFlow {
  /** In m³/s. */
  readonly flowRate: number;
  /** The gap between flat plates that would carry as much, in m. */
  readonly hydraulicAperture: number;
  /** For each sample, in Pa. NaN in contact, and in pockets that reach neither inlet nor outlet. */
  readonly pressure: Float64Array;
  /** The flow per unit of width along x and along y at each sample, in m²/s. */
  readonly flux: { readonly x: SurfaceField; readonly y: SurfaceField };
}

/** Pressure and flux by the local cubic law, between two opposite edges. The other two are shut. */
export async function solveApertureFlow(
  aperture: SurfaceField,
  options: ApertureFlowOptions,
): Promise<ApertureFlow> {
  checkApertures(aperture);
  const given = { ...options };
  const keys = ["direction", "pressureDrop", "viscosity"];
  rejectUnknownKeys(given, keys, "the options of flow through an aperture field");
  const axis = chosen("direction", given.direction ?? "x", ["x", "y"]);
  const pressureDrop = checkPositive('"pressureDrop"', given.pressureDrop, "Pa");
  const viscosity = checkPositive('"viscosity"', given.viscosity ?? 1e-3, "Pa s");

  const cubicLaw = CubicLawGrid.of(aperture);
  const flow = await cubicLaw.flowAlong(axis);
  const unitRate = (cubicLaw.widest ** 3 * pressureDrop) / (12 * viscosity);
  const { faceCells, faceNormals } = cubicLaw.grid;
  const fluxes = [0, 1].map(() => new Float64Array(aperture.values.length));
  const faceWidths = [aperture.dy, aperture.dx];
  flow.rates.forEach((rate, face) => {
    const across = cubicLaw.axisOf(face);
    const sign = Math.sign(faceNormals[3 * face + across]);
    // A cell has the mean of its two faces along each axis.
    const half = (sign * rate * unitRate) / faceWidths[across] / 2;
    fluxes[across][faceCells[2 * face]] += half;
    if (faceCells[2 * face + 1] >= 0) fluxes[across][faceCells[2 * face + 1]] += half;
  });
  const [x, y] = fluxes.map((values) => new SurfaceField(values, aperture.grid));
  return {
    flowRate: flow.conductance * unitRate,
    hydraulicAperture: flow.aperture,
    pressure: flow.pressures.map((share) => share * pressureDrop),
    flux: { x, y },
  };
}
