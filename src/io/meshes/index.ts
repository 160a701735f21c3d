export { readMeshAttributes, type AttributeFileOptions } from "./attribute-files.js";
export {
  formatMesh,
  parseMesh,
  readMesh,
  writeMesh,
  type MeshReadOptions,
  type MeshWriteOptions,
} from "./mesh-files.js";
export { meshEncoder, type MeshEncoding } from "./mesh-formats.js";
