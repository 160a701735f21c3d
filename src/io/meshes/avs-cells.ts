import type { ElementType } from "../../meshes/index.js";
import type { Spelling } from "./file-content.js";

/** AVS lists the top of a solid before its base. */
export const AVS_CELLS: Readonly<Record<ElementType, Spelling<string>>> = {
  point: { code: "pt", order: [0] },
  line: { code: "line", order: [0, 1] },
  triangle: { code: "tri", order: [0, 1, 2] },
  quadrilateral: { code: "quad", order: [0, 1, 2, 3] },
  tetrahedron: { code: "tet", order: [0, 1, 3, 2] },
  pyramid: { code: "pyr", order: [4, 0, 1, 2, 3] },
  prism: { code: "prism", order: [3, 4, 5, 0, 1, 2] },
  hexahedron: { code: "hex", order: [4, 5, 6, 7, 0, 1, 2, 3] },
};

/** Starts a comment that holds a note. */
export const AVS_NOTE = "# fissura ";
