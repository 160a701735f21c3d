import type { IndexLists } from "../grids/index.js";

/** The linear elements that a mesh may hold. */
export type ElementType =
  | "point"
  | "line"
  | "triangle"
  | "quadrilateral"
  | "tetrahedron"
  | "pyramid"
  | "prism"
  | "hexahedron";

/** The types, in the order of the codes in `elementTypes`. */
export const ELEMENT_TYPES: readonly ElementType[] = [
  "point",
  "line",
  "triangle",
  "quadrilateral",
  "tetrahedron",
  "pyramid",
  "prism",
  "hexahedron",
];

/** What becomes of an attribute's values when nodes merge. `keep` takes the surviving node's. */
export type MergeRule = "keep" | "mean" | "min" | "max" | "sum";

/** Named values on all nodes or all elements, the components of each together. */
export type MeshAttribute = {
  readonly name: string;
  /** 1 for a scalar, 3 for a vector, 9 for a tensor by rows; files may bring other counts. */
  readonly components: number;
  /** By default `keep`. */
  readonly merge?: MergeRule;
} & (
  | { readonly type: "integer"; readonly values: Int32Array }
  | { readonly type: "real"; readonly values: Float64Array }
  | { readonly type: "text"; readonly values: string[] }
);

/** The name of the elements of one dimension and material, as in a physical group of Gmsh. */
export interface MaterialName {
  /** The dimension of the elements. */
  readonly dim: number;
  /** Their material. */
  readonly material: number;
  /** What they are called. */
  readonly name: string;
}

/** All that a mesh file holds. Nodes and elements are counted from 0. */
export interface MeshData {
  /** x, y and z of each node. */
  readonly nodes: Float64Array;
  /** The type of each element, as a place in `ELEMENT_TYPES`. */
  readonly elementTypes: Uint8Array;
  /**
   * The nodes of each element, in Gmsh's order. In a well-oriented solid, the first face (0 1 2, or
   * 0 1 2 3) runs anticlockwise as seen from the other nodes.
   */
  readonly elements: IndexLists;
  /** The material of each element. */
  readonly materials: Int32Array;
  /** The names of those materials that have one. */
  readonly materialNames: readonly MaterialName[];
  /** Values on the nodes. */
  readonly nodeAttributes: readonly MeshAttribute[];
  /** Values on the elements. */
  readonly elementAttributes: readonly MeshAttribute[];
}
