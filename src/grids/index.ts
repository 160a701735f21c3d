export type { ConformingMesh } from "./conforming-mesh.js";
export { IndexLists } from "./index-lists.js";
export { tensorMesh } from "./tensor-mesh.js";
