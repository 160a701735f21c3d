export { RoughFracture } from "./rough-fracture.js";
export { SurfaceField, type SurfaceGrid } from "./surface-field.js";
