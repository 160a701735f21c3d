import type { ElementType } from "../../meshes/index.js";
import { WEDGE_ORDER } from "../vtk.js";
import type { Spelling } from "./file-content.js";

export const VTU_CELLS: Readonly<Record<ElementType, Spelling<number>>> = {
  point: { code: 1, order: [0] },
  line: { code: 3, order: [0, 1] },
  triangle: { code: 5, order: [0, 1, 2] },
  quadrilateral: { code: 9, order: [0, 1, 2, 3] },
  tetrahedron: { code: 10, order: [0, 1, 2, 3] },
  pyramid: { code: 14, order: [0, 1, 2, 3, 4] },
  prism: { code: 13, order: WEDGE_ORDER },
  hexahedron: { code: 12, order: [0, 1, 2, 3, 4, 5, 6, 7] },
};

/** Other cells of VTK that are elements too, if they have as many nodes as `order`. */
export const VTU_ALIASES: readonly (Spelling<number> & { type: ElementType })[] = [
  { code: 2, type: "point", order: [0] }, // A poly-vertex
  { code: 4, type: "line", order: [0, 1] }, // A polyline
  { code: 7, type: "triangle", order: [0, 1, 2] }, // Polygons
  { code: 7, type: "quadrilateral", order: [0, 1, 2, 3] },
  { code: 8, type: "quadrilateral", order: [0, 1, 3, 2] }, // A pixel
  { code: 11, type: "hexahedron", order: [0, 1, 3, 2, 4, 5, 7, 6] }, // A voxel
];

/** The cell arrays that are taken as materials: ours, then meshio's, OpenGeoSys's, VTK's and Gmsh's. */
export const MATERIAL_ARRAYS = [
  "material",
  "gmsh:physical",
  "avsucd:material",
  "MaterialIDs",
  "Material Id",
  "CellEntityIds",
];

/** The array of field data that holds the notes, as bytes. */
export const VTU_NOTES = "fissura";
