export {
  ELEMENT_TYPES,
  type MeshAttribute,
  type ElementType,
  type MaterialName,
  type MergeRule,
  type MeshData,
} from "./mesh-data.js";
export type { AttributeValue } from "./attribute-values.js";
export type { BrickOptions, ElementBlock } from "./creation.js";
export { DIMENSIONS, NODE_COUNTS } from "./element-shapes.js";
export type { FractureFaces } from "./fracture-faces.js";
export { Mesh, type MeshChange } from "./mesh.js";
export { MeshAttributes, type AttributeOptions } from "./mesh-attributes.js";
export type { NodeMergeOptions } from "./node-merging.js";
export type { MeshFilter, MeshSelection } from "./selection.js";
export type { MeshProblem } from "./verification.js";
export type { MeshVertex } from "./vertices.js";
