export type { CellField } from "./cell-field.js";
export {
  parseFractureFile,
  parseFractures,
  type FractureFile,
  type FractureFileOptions,
  type FracturesIn,
} from "./fracture-file.js";
export { formatFractures } from "./fracture-writer.js";
export { formatGeo, writeGeo, type GeoOptions } from "./geo-writer.js";
export { parseGmsh } from "./gmsh.js";
export { nodeServices, requireNodeServices } from "./host.js";
export { parseStl, type StlOptions } from "./stl.js";
export { readClosedSurface, type ClosedSurfaceOptions } from "./closed-surface-file.js";
export { decodeText, fileError, quote } from "./text.js";
