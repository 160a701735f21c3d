export type { CellField } from "./cell-field.js";
export { parseFractures } from "./fracture-table.js";
export { parseGmsh } from "./gmsh.js";
export { decodeText, fileError, quote } from "./text.js";
