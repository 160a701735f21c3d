export type { CellField } from "./cell-field.js";
export {
  parseFractureFile,
  parseFractures,
  type FractureFile,
  type FractureFileOptions,
} from "./fracture-file.js";
export { parseGmsh } from "./gmsh.js";
export { decodeText, fileError, quote } from "./text.js";
