/** The nodes of a graph through which fluid flows. Each array has a value for each node. */
export interface FlowNodes {
  /** The number of nodes. */
  readonly count: number;
  /** x, y and z of each node in turn; z is 0 in 2D. */
  readonly positions: Float64Array;
  /** In Pa; NaN in a cluster that touches neither the source nor the target. */
  readonly pressure: Float64Array;
  /** 1 where the source's pressure is held. */
  readonly isInlet: Uint8Array;
  /** 1 where the target's pressure is held. */
  readonly isOutlet: Uint8Array;
}

/**
 * The edges that carry flow, each pointing downstream, sorted by `from`. They form no cycle, and every
 * node that one leads to is an outlet or has one that leads on. Each array has a value for each edge.
 */
export interface FlowEdges {
  /** The number of edges. */
  readonly count: number;
  /** The node at which each starts. */
  readonly from: Int32Array;
  /** The node at which each ends. */
  readonly to: Int32Array;
  /** The index of the fracture that it runs in. */
  readonly fracture: Int32Array;
  /** In m. */
  readonly length: Float64Array;
  /** The fracture's full aperture, in m. */
  readonly aperture: Float64Array;
  /** The cross-section, in m²; in 2D, per metre of depth. */
  readonly area: Float64Array;
  /** Darcy's flux, in m/s. */
  readonly flux: Float64Array;
  /** The flux times the area, in m³/s. */
  readonly flowRate: Float64Array;
  /** The flux over the fracture's porosity, in m/s. */
  readonly velocity: Float64Array;
  /** The length over the velocity, in s. */
  readonly travelTime: Float64Array;
}

/** Steady flow in a network of pipes: all that particles need to know of it. */
export interface PipeFlow {
  /** The dimension of the rock around the network. */
  readonly dim: 2 | 3;
  /** Where pipes meet or end. */
  readonly nodes: FlowNodes;
  /** The pipes. */
  readonly edges: FlowEdges;
}
