export type { CellField } from "./cell-field.js";
export {
  parseFractureFile,
  parseFractures,
  type FractureFile,
  type FracturesIn,
} from "./fracture-file.js";
export { LAYOUTS, type FractureFileOptions } from "./fracture-options.js";
export { columnValues, valuesOfKind, type ColumnChoice } from "./fracture-values.js";
export { formatFractures } from "./fracture-writer.js";
export { formatGeo, writeGeo, type GeoOptions } from "./geo-writer.js";
export { parseGmsh } from "./gmsh.js";
export { nodeServices, requireNodeServices } from "./host.js";
export { parseStl, type StlOptions } from "./stl.js";
export { readClosedSurface, type ClosedSurfaceOptions } from "./closed-surface-file.js";
export { MOST_JSON_DEPTH } from "./limits.js";
export { isGeoJson } from "./maps/geojson.js";
export { type UnitKind } from "./table-units.js";
export { decodeFile, decodeText, fileError, isAscii, quote } from "./text.js";
export { FRACTURE_INDEX_NAME, WELL_INDEX_NAME } from "./cell-field.js";
export { svgToPng, writePlot, type PngOptions } from "./plot-files.js";
