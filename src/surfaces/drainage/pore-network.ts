import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { checkPositive } from "../flow/checks.js";
import type { PoreSpace } from "./pore-space.js";

/** A junction of throats. It offers no resistance to flow. */
export interface Pore {
  /** In m³; 0 by default. */
  readonly volume?: number;
  /** In m, for its entry pressure. Without one it fills as soon as a throat to it does. */
  readonly radius?: number;
}

/** A tube, given by `radius`, or a slit, given by `aperture` and `width`. Lengths are in m. */
export interface Throat {
  /** The positions of its two pores in the network's list. */
  readonly pores: readonly [number, number];
  /** The distance along it. */
  readonly length: number;
  /** That of a tube. */
  readonly radius?: number;
  /** The gap of a slit. */
  readonly aperture?: number;
  /** The breadth of a slit, taken to be far greater than its gap. */
  readonly width?: number;
  /** In m³; by default its cross-section times its length. */
  readonly volume?: number;
}

/** Pores and the throats between them. */
export interface PoreNetwork {
  /** Throats name a pore by its position here, from 0. */
  readonly pores: readonly Pore[];
  /** Several may join the same two pores. */
  readonly throats: readonly Throat[];
}

/** The pores and then the throats as sites. Each throat has a link for either half of its length. */
export function spaceOfNetwork(network: PoreNetwork, inlet: unknown, outlet: unknown): PoreSpace {
  if (![network?.pores, network?.throats].every((list) => Array.isArray(list))) {
    throw new InputError(
      "Drainage needs { pores, throats } or a SurfaceField, such as roughFracture.aperture.",
    );
  }
  const { pores, throats } = network;
  const nodeCount = pores.length + throats.length;
  const nodes = nodesOfPores(pores.length, nodeCount, { inlet, outlet });
  const [volumes, curvatures] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  for (const [i, pore] of pores.entries()) {
    checkKeys(pore, ["volume", "radius"], `pore ${i}`);
    const volume = checkVolume(pore.volume ?? 0, `pore ${i}`);
    if (nodes[i] === i) volumes[i] = volume;
    if (pore.radius === undefined) continue;
    curvatures[i] = 2 / checkPositive(`The radius of pore ${i}`, pore.radius, "metres");
  }
  const ends = new Int32Array(4 * throats.length);
  const conductances = new Float64Array(2 * throats.length);
  for (const [k, throat] of throats.entries()) {
    const [name, site] = [`throat ${k}`, pores.length + k];
    checkKeys(throat, ["pores", "length", "radius", "aperture", "width", "volume"], name);
    const pair = throat.pores;
    if (pair?.length !== 2 || pair[0] === pair[1] || !pair.every((i) => isBelow(i, pores.length))) {
      throw new InputError(
        `The pores of ${name} must be two different numbers from 0 to ${pores.length - 1}, not ${String(pair)}.`,
      );
    }
    const length = checkPositive(`The length of ${name}`, throat.length, "metres");
    const { area, permeability, curvature } = sectionOf(throat, name);
    const conductance = (area * permeability) / length;
    if (!(conductance > 1e-150 && conductance < 1e150)) {
      throw new InputError(`The size of ${name} is out of all range. Give it in metres.`);
    }
    volumes[site] = checkVolume(throat.volume ?? area * length, name);
    curvatures[site] = curvature;
    ends.set([nodes[pair[0]], site, site, nodes[pair[1]]], 4 * k);
    conductances.fill(2 * conductance, 2 * k, 2 * k + 2);
  }
  return { nodeCount, ends, conductances, volumes, curvatures, poreCount: pores.length };
}

/** Each pore's own number, or that of the reservoir to which it belongs. */
function nodesOfPores(count: number, nodeCount: number, reservoirs: Record<string, unknown>) {
  const nodes = Int32Array.from({ length: count }, (_, pore) => pore);
  Object.entries(reservoirs).forEach(([key, given], side) => {
    if (!Array.isArray(given) || given.length === 0) {
      throw new InputError(`"${key}" must list one or more pores of the network, as in [0].`);
    }
    for (const pore of given as unknown[]) {
      if (!isBelow(pore, count)) {
        throw new InputError(
          `"${key}" lists ${String(pore)}, but the pores are numbered from 0 to ${count - 1}.`,
        );
      }
      if (side === 1 && nodes[pore] === nodeCount) {
        throw new InputError(`Pore ${pore} is both inlet and outlet. Leave it out of one.`);
      }
      nodes[pore] = nodeCount + side;
    }
  });
  return nodes;
}

/** By the laws of Poiseuille and of Young and Laplace. */
function sectionOf({ radius, aperture, width }: Throat, name: string) {
  if ((radius === undefined) === (aperture === undefined && width === undefined)) {
    throw new InputError(`Give ${name} either a radius, or an aperture and a width.`);
  }
  if (radius !== undefined) {
    const r = checkPositive(`The radius of ${name}`, radius, "metres");
    return { area: Math.PI * r * r, permeability: (r * r) / 8, curvature: 2 / r };
  }
  const b = checkPositive(`The aperture of ${name}`, aperture, "metres");
  const area = b * checkPositive(`The width of ${name}`, width, "metres");
  return { area, permeability: (b * b) / 12, curvature: 2 / b };
}

function checkKeys(item: object, keys: readonly string[], name: string): void {
  if (typeof item !== "object" || item === null) {
    throw new InputError(`Give ${name} as an object, not ${String(item)}.`);
  }
  rejectUnknownKeys(item, keys, name);
}

function checkVolume(volume: number, name: string): number {
  if (Number.isFinite(volume) && volume >= 0) return volume;
  throw new InputError(`The volume of ${name} must be 0 or more m³, not ${volume}.`);
}

function isBelow(value: unknown, count: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < count;
}
