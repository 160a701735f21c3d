/**
 * Nodes joined by links. Two more nodes are reservoirs: number `nodeCount` is the inlet and the next
 * is the outlet.
 */
export interface Conductors {
  readonly nodeCount: number;
  /** The two nodes of link `k` are at `2 k` and `2 k + 1`. */
  readonly ends: Int32Array;
  /** For each link, its rate per drop in pressure; 0 if it is shut. */
  readonly conductances: Float64Array;
}
