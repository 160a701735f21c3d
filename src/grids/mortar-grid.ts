import type { Grid } from "./grid.js";

/**
 * The interfaces between two grids one dimension apart. Each mortar cell joins a face of the higher
 * grid to the cell of the lower grid that it borders. Cells are sorted by their lower cell, so the
 * two walls of fracture cell `c` are mortar cells `2 c` and `2 c + 1`.
 */
export class MortarGrid {
  /** For each mortar cell, its face in {@link higher}. */
  readonly higherFaces: Int32Array;
  /** For each mortar cell, its cell in {@link lower}. */
  readonly lowerCells: Int32Array;

  /** @internal */
  constructor(
    /** The grid whose faces are split. */
    readonly higher: Grid,
    /** The grid that lies between those faces. */
    readonly lower: Grid,
    lowerCellOfFace: Int32Array,
  ) {
    const faces: number[] = [];
    for (let face = 0; face < higher.faceCount; face++) {
      if (lowerCellOfFace[face] >= 0) faces.push(face);
    }
    faces.sort((a, b) => lowerCellOfFace[a] - lowerCellOfFace[b]);
    this.higherFaces = Int32Array.from(faces);
    this.lowerCells = this.higherFaces.map((face) => lowerCellOfFace[face]);
  }

  /** The dimension of the mortar cells, which is that of the lower grid. */
  get dim(): number {
    return this.lower.dim;
  }

  /** The number of mortar cells. */
  get cellCount(): number {
    return this.higherFaces.length;
  }
}
