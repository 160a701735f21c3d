import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { checkPositive } from "../flow/checks.js";
import { conduct } from "../flow/conduction.js";
import type { SurfaceEdge } from "../flow/cubic-law-grid.js";
import { SurfaceField } from "../surface-field.js";
import { invade } from "./invasion.js";
import { spaceOfNetwork, type PoreNetwork } from "./pore-network.js";
import { spaceOfField, type PoreSpace } from "./pore-space.js";
import { restingStates, spreadOver } from "./states.js";

/** The fluids, and where they enter and leave. */
export interface DrainageOptions {
  /** Between the two fluids, in N/m; about 0.072 for water and air. */
  readonly surfaceTension: number;
  /** Measured through the wetting fluid, in radians below π/2; 0 by default. */
  readonly contactAngle?: number;
  /**
   * Where the non-wetting fluid enters: an edge of a field, by default "west", or pores of a network.
   * Such pores belong to a reservoir, so their volume does not count.
   */
  readonly inlet?: SurfaceEdge | readonly number[];
  /** Where the wetting fluid leaves, likewise. For a field, by default the edge facing the inlet. */
  readonly outlet?: SurfaceEdge | readonly number[];
  /** Whether wetting fluid that is cut off from the outlet stays. By default it escapes along films. */
  readonly trapping?: boolean;
  /**
   * Whether points also lie within the bursts that follow when a neck gives way, as under injection
   * at a slow, fixed rate. By default each point is at rest under its pressure.
   */
  readonly resolveBursts?: boolean;
  /** The most points on the curves; 21 by default. Each costs up to two solves for flow. */
  readonly points?: number;
}

/** Curves of drainage, with one entry per point, from full saturation downwards. */
export interface Drainage {
  /** The wetting fluid's share of all pore volume, sealed pockets included. */
  readonly saturation: Float64Array;
  /** In Pa, the least that drains so far. At the first point, that at which drainage begins. */
  readonly capillaryPressure: Float64Array;
  /** The flow of each fluid through its own pores, as a share of that with one fluid in all. */
  readonly relativePermeability: {
    readonly wetting: Float64Array;
    readonly nonWetting: Float64Array;
  };
  /** The moment at which the non-wetting fluid first reaches the outlet. */
  readonly breakthrough: { readonly saturation: number; readonly capillaryPressure: number };
  /** The saturation that no pressure lowers. */
  readonly residualSaturation: number;
  /** The turn, from 0, at which each was filled, or -1. A field's pores are its samples; it lists no throats. */
  readonly invasionOrder: { readonly pores: Int32Array; readonly throats: Int32Array };
}

const KEYS = [
  "surfaceTension",
  "contactAngle",
  "inlet",
  "outlet",
  "trapping",
  "resolveBursts",
  "points",
];

/**
 * Quasi-static drainage of a pore network or an aperture field, by invasion percolation.
 * @throws InputError if no open path joins the inlet to the outlet.
 */
export async function simulateDrainage(
  medium: PoreNetwork | SurfaceField,
  options: DrainageOptions,
): Promise<Drainage> {
  const { tension, inlet, outlet, trapping, resolveBursts, points } = checked({ ...options });
  const space =
    medium instanceof SurfaceField
      ? spaceOfField(medium, inlet, outlet)
      : spaceOfNetwork(medium, inlet, outlet);
  const { sequence, breakthrough } = invade(space, trapping);
  if (breakthrough === 0) {
    throw new InputError(
      "No open path joins the inlet to the outlet, so nothing can flow. Choose another inlet or outlet.",
    );
  }
  const { saturations, curvatures, rests } = restingStates(space, sequence);
  const states = resolveBursts ? Array.from(saturations.keys()) : rests;
  const shown = spreadOver(states, saturations, points);
  const turns = new Int32Array(space.nodeCount).fill(-1);
  sequence.forEach((site, turn) => (turns[site] = turn));

  const [wetting, nonWetting] = [0, 1].map(() => new Float64Array(shown.length));
  for (const [point, count] of shown.entries()) {
    const isFilled = (site: number) => turns[site] >= 0 && turns[site] < count;
    if (point === 0 || wetting[point - 1] > 0) {
      wetting[point] = await conductanceOf(space, (site) => !isFilled(site));
    }
    if (count >= breakthrough) nonWetting[point] = await conductanceOf(space, isFilled);
  }
  const relative = (conductance: number) => conductance / wetting[0];
  return {
    saturation: Float64Array.from(shown, (count) => saturations[count]),
    capillaryPressure: Float64Array.from(shown, (count) => tension * curvatures[count]),
    relativePermeability: { wetting: wetting.map(relative), nonWetting: nonWetting.map(relative) },
    breakthrough: {
      saturation: saturations[breakthrough],
      capillaryPressure: tension * curvatures[breakthrough],
    },
    residualSaturation: saturations[sequence.length],
    invasionOrder: {
      pores: turns.slice(0, space.poreCount),
      throats: turns.slice(space.poreCount),
    },
  };
}

/** Through the sites that hold one fluid. Both reservoirs are open to it. */
async function conductanceOf(space: PoreSpace, holds: (site: number) => boolean): Promise<number> {
  const { nodeCount, ends } = space;
  const isOpen = (node: number) => node >= nodeCount || holds(node);
  const conductances = space.conductances.map((value, link) =>
    isOpen(ends[2 * link]) && isOpen(ends[2 * link + 1]) ? value : 0,
  );
  return (await conduct({ nodeCount, ends, conductances })).conductance;
}

function checked(options: DrainageOptions) {
  rejectUnknownKeys(options, KEYS, "the options of drainage");
  const { contactAngle = 0, inlet, outlet, trapping = false, points = 21 } = options;
  const { resolveBursts = false } = options;
  const surfaceTension = checkPositive('"surfaceTension"', options.surfaceTension, "N/m");
  if (!(Number.isFinite(contactAngle) && contactAngle >= 0 && contactAngle < Math.PI / 2)) {
    throw new InputError(
      `"contactAngle" must be from 0 to below π/2, not ${contactAngle}. Give it in radians, measured through the wetting fluid.`,
    );
  }
  for (const [key, flag] of Object.entries({ trapping, resolveBursts })) {
    if (typeof flag === "boolean") continue;
    throw new InputError(`"${key}" must be true or false, not ${String(flag)}.`);
  }
  if (!(points >= 2 && (Number.isInteger(points) || points === Infinity))) {
    throw new InputError(`"points" must be a whole number from 2, or Infinity, not ${points}.`);
  }
  return {
    tension: surfaceTension * Math.cos(contactAngle),
    inlet,
    outlet,
    trapping,
    resolveBursts,
    points,
  };
}
