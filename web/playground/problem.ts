/** What the page and its worker tell each other. */

export type Spot = readonly [x: number, y: number];
export type Trace = readonly [Spot, Spot];

/** The size of the rock, in m. */
export const [WIDTH, HEIGHT] = [100, 60];
/** In Pa on the west side. The east side has none, and the others are closed. */
export const DRIVING_PRESSURE = 1e6;
export const WATER = { density: 1000, viscosity: 1e-3 };

/** In SI units. */
export interface Problem {
  readonly traces: readonly Trace[];
  readonly aperture: number;
  readonly permeability: number;
  readonly cellSize: number;
}

export interface Solution {
  /** Out of the east side, in kg/s per metre of depth. */
  readonly outflow: number;
  /** The same without fractures. */
  readonly intactOutflow: number;
  readonly inflow: number;
  /** Three numbers for each node of the rock. */
  readonly nodes: Float64Array;
  /** Three nodes for each cell of the rock. */
  readonly triangles: Int32Array;
  /** In each triangle. */
  readonly pressures: Float64Array;
  /** The Darcy velocity of the rock at points of a lattice. */
  readonly arrows: readonly { readonly at: Spot; readonly velocity: Spot }[];
  /** The cells of the fractures, from upstream to downstream, with their share of the outflow. */
  readonly channels: readonly { readonly ends: Trace; readonly share: number }[];
  readonly notices: readonly string[];
  readonly seconds: number;
}

export type Answer = { readonly solution: Solution } | { readonly error: string };
