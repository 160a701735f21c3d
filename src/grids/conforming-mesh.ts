import type { IndexLists } from "./index-lists.js";

/** What a mesher or a mesh file gives: rock cells, some of whose faces are fractures, not yet split. */
export interface ConformingMesh {
  /** The dimension of the rock. */
  readonly dim: 2 | 3;
  /** x, y and z of each node; z is 0 in 2D. Nodes that no cell uses are ignored. */
  readonly nodes: Float64Array;
  /**
   * The nodes of each cell, in Gmsh's order or its mirror image: polygons, tetrahedra, pyramids,
   * prisms and hexahedra.
   */
  readonly cells: IndexLists;
  /** The nodes of each cell face that lies on a fracture. */
  readonly fractureFaces: IndexLists;
  /** For each of `fractureFaces`, the index of its fracture. Indices may have gaps. */
  readonly fractureIndex: Int32Array;
  /** By a fracture's index, the aperture in m of each that brings its own. */
  readonly apertures?: ReadonlyMap<number, number>;
}
