import type { GmshMesh } from "./gmsh-service.js";

/** Measures of each tetrahedron. */
export interface CellShapes {
  /** Negative if the cell is inside out. */
  readonly volumes: Float64Array;
  /** The height over the largest face, with the sign of the volume. */
  readonly thicknesses: Float64Array;
  /** The longest edge. */
  readonly widths: Float64Array;
}

/** Measures all tetrahedra of a mesh. */
export function cellShapes({ nodes, tetrahedra: { items, count } }: GmshMesh): CellShapes {
  const [volumes, thicknesses, widths] = [0, 1, 2].map(() => new Float64Array(count));
  for (let cell = 0; cell < count; cell++) {
    let [largestSquare, longestSquare, triple] = [0, 0, 0];
    for (let apex = 0; apex < 4; apex++) {
      const o = 3 * items[4 * cell + apex];
      const a = 3 * items[4 * cell + ((apex + 1) % 4)];
      const b = 3 * items[4 * cell + ((apex + 2) % 4)];
      const c = 3 * items[4 * cell + ((apex + 3) % 4)];
      let [normalSquare, uSquare, vSquare] = [0, 0, 0];
      for (let i = 0; i < 3; i++) {
        const [j, k] = [(i + 1) % 3, (i + 2) % 3];
        const normal =
          (nodes[a + j] - nodes[o + j]) * (nodes[b + k] - nodes[o + k]) -
          (nodes[a + k] - nodes[o + k]) * (nodes[b + j] - nodes[o + j]);
        normalSquare += normal ** 2;
        uSquare += (nodes[a + i] - nodes[o + i]) ** 2;
        vSquare += (nodes[b + i] - nodes[o + i]) ** 2;
        if (apex === 0) triple += normal * (nodes[c + i] - nodes[o + i]);
      }
      largestSquare = Math.max(largestSquare, normalSquare);
      longestSquare = Math.max(longestSquare, uSquare, vSquare);
    }
    volumes[cell] = triple / 6;
    thicknesses[cell] = triple / Math.sqrt(largestSquare);
    widths[cell] = Math.sqrt(longestSquare);
  }
  return { volumes, thicknesses, widths };
}
