export { extentOf } from "../extent.js";
export { closeWalls } from "./close-walls.js";
export { onCommonGrid, type NamedScan } from "./common-grid.js";
export {
  gridSurfacePoints,
  type GriddedSurface,
  type SurfaceGriddingOptions,
} from "./grid-points.js";
export { stepsOf } from "./lattice.js";
export { removeMeanPlane } from "./mean-plane.js";
export { checkWallOptions, pairWalls, WALL_KEYS, WALL_MIRRORS } from "./pair-walls.js";
export type { WallOptions } from "./pair-walls.js";
export { countMissing, reversed, spacingPair } from "./scan.js";
export type { Notify, Scan, SurfacePoints } from "./scan.js";
