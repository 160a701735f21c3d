import type { IndexLists } from "../../grids/index.js";

/** The mesh of a script in which each surface is a physical group of its own. */
export interface GmshMesh {
  /** x, y and z of each node. */
  readonly nodes: Float64Array;
  readonly tetrahedra: IndexLists;
  readonly triangles: IndexLists;
  /** The physical group of each triangle, counted from 1. */
  readonly surfaceOfTriangle: Int32Array;
}

/** Runs Gmsh on a script. Throws `MeshingFailure` if it ran in vain, `InputError` if it cannot run. */
export type GmshService = (script: string) => Promise<GmshMesh>;

/** One attempt at meshing gave no mesh or a wrong one. The message is a clause, without a full stop. */
export class MeshingFailure extends Error {
  override name = "MeshingFailure";
}
