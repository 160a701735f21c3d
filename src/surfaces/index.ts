export * from "./generators/index.js";
export { RoughFracture } from "./rough-fracture.js";
export { SurfaceField, type SurfaceGrid } from "./surface-field.js";
export { simulateDrainage, type Drainage, type DrainageOptions } from "./drainage/drainage.js";
export type { Pore, PoreNetwork, Throat } from "./drainage/pore-network.js";
export {
  solveApertureFlow,
  type ApertureFlow,
  type ApertureFlowOptions,
} from "./flow/aperture-flow.js";
export type { SurfaceEdge } from "./flow/cubic-law-grid.js";
export { effectiveAperture, type EffectiveAperture } from "./flow/effective-aperture.js";
export * from "./statistics/index.js";
export { layAperture, type LaidAperture } from "./flow/lay-aperture.js";
export type { LayApertureOptions } from "./flow/laying-options.js";
