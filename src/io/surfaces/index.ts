export { SURFACE_CHOICES, type SurfaceFileOptions } from "./options.js";
export {
  formatSurface,
  parseSurface,
  readSurface,
  readWalls,
  writeSurface,
} from "./surface-files.js";
export type { SurfaceFile, WallFileOptions, WallFiles } from "./surface-files.js";
