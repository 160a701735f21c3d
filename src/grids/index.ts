export type { ConformingMesh } from "./conforming-mesh.js";
export { Grid } from "./grid.js";
export { IndexLists } from "./index-lists.js";
export { cellsAlongLine } from "./line-sampling.js";
export { MixedDimensionalGrid, type Subdomain } from "./mixed-dimensional-grid.js";
export { MortarGrid } from "./mortar-grid.js";
export { findSeams } from "./seams.js";
export { tensorMesh } from "./tensor-mesh.js";
export { validateGrid } from "./validation.js";
