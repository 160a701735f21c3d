export { readMeshAttributes, type AttributeFileOptions } from "./attribute-files.js";
export { formatMesh, parseMesh, readMesh, writeMesh } from "./mesh-files.js";
export { meshEncoder, type MeshReadOptions, type MeshWriteOptions } from "./mesh-formats.js";
export { toBase64 } from "./vtu-bytes.js";
export { childrenOf, VtuDocument } from "./vtu-document.js";
