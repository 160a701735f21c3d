/** Particles that have crossed a network. Each typed array has a value for each of them. */
export interface Particles {
  /** The number of particles. */
  readonly count: number;
  /** The node where it started. */
  readonly inlet: Int32Array;
  /** The node where it left. */
  readonly outlet: Int32Array;
  /** The time spent in fractures, in s. */
  readonly advectiveTime: Float64Array;
  /** The time spent in the rock, in s. */
  readonly diffusiveTime: Float64Array;
  /** Their sum: the time of arrival, in s. */
  readonly totalTime: Float64Array;
  /** In m. */
  readonly pathLength: Float64Array;
  /** The area of wall passed over the flow rate, Σ 2 length / (aperture × flux), in s/m. */
  readonly beta: Float64Array;
  /** In the order that they were given. */
  readonly controlPlanes: readonly PlaneCrossings[];
  /** Present if asked for. */
  readonly fractureSequences?: FractureSequences;
  /** Present if asked for. */
  readonly trajectories?: Trajectories;
}

/** When each particle first reached a plane, from either side. NaN if it never did. */
export interface PlaneCrossings {
  /** The axis that the planes are normal to. */
  readonly axis: "x" | "y" | "z";
  /** In m. */
  readonly position: number;
  /** In s. */
  readonly advectiveTime: Float64Array;
  /** In s. */
  readonly totalTime: Float64Array;
  /** In m. */
  readonly pathLength: Float64Array;
}

/** The fractures that the particles passed through, in order. */
export interface FractureSequences {
  /** Those of particle `i` are from `offsets[i]` up to, but without, `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  /** Their indices. One appears again only if the particle left it and came back. */
  readonly fractures: Int32Array;
}

/** A point for each node that each particle passed, from its inlet to its outlet. */
export interface Trajectories {
  /** The points of particle `i` are from `offsets[i]` up to, but without, `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  /** x, y and z of each point in turn. */
  readonly positions: Float64Array;
  /** The edge of the flow that led to each point; -1 at the inlet. */
  readonly edge: Int32Array;
  /** Since the start, in s. */
  readonly advectiveTime: Float64Array;
  /** Since the start, in s. */
  readonly totalTime: Float64Array;
}
