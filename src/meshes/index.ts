export {
  ELEMENT_TYPES,
  type Attribute,
  type ElementType,
  type MaterialName,
  type MergeRule,
  type MeshData,
} from "./mesh-data.js";
