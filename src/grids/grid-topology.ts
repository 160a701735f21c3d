import type { IndexLists } from "./index-lists.js";

/** Bits of `faceTags`. Both are set where fractures meet on the boundary; neither at a tip. */
export const FaceTag = { domainBoundary: 1, interface: 2 } as const;

/** What a `Grid` is made from; the conventions are stated there. */
export interface GridTopology {
  readonly dim: number;
  readonly ambientDim: number;
  readonly nodes: Float64Array;
  readonly parentNodes: Int32Array;
  readonly cellNodes: IndexLists;
  /** Face `k` of a polygon runs from its node `k` to the next; face `k` of a segment is node `k`. */
  readonly cellFaces: IndexLists;
  readonly faceNodes: IndexLists;
  readonly faceCells: Int32Array;
  readonly faceTags: Uint8Array;
  readonly fractureIndex: Int32Array;
}
