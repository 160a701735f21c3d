export { readMeshAttributes, type AttributeFileOptions } from "./attribute-files.js";
export { formatMesh, parseMesh, readMesh, writeMesh } from "./mesh-files.js";
export { meshEncoder, type MeshReadOptions, type MeshWriteOptions } from "./mesh-formats.js";
