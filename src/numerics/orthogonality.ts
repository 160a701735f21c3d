import type { Grid } from "../grids/index.js";
import { conormal } from "./conductivity.js";

/**
 * Whether the grid has no triangles or tetrahedra, and `K n` points from each cell's centre to its
 * face's centre, but for round-off. The O-method then reduces to two-point fluxes.
 */
export function isOrthogonal(grid: Grid, conductivity: Float64Array): boolean {
  const { cellFaces, cellCentres, faceCentres, ambientDim, dim } = grid;
  const direction = new Float64Array(3);
  for (let cell = 0; cell < grid.cellCount; cell++) {
    if (cellFaces.size(cell) !== 2 * dim) return false;
    for (let k = cellFaces.start[cell]; k < cellFaces.start[cell + 1]; k++) {
      const face = cellFaces.items[k];
      conormal(grid, conductivity, cell, face, direction);
      let along = 0;
      let squared = 0;
      let magnitude = 0;
      for (let a = 0; a < ambientDim; a++) {
        const from = cellCentres[3 * cell + a];
        const to = faceCentres[3 * face + a];
        along += (to - from) * direction[a];
        squared += direction[a] * direction[a];
        magnitude += Math.abs(from) + Math.abs(to);
      }
      if (!(along > 0)) return false;
      for (let a = 0; a < ambientDim; a++) {
        const offset = faceCentres[3 * face + a] - cellCentres[3 * cell + a];
        const aside = offset - (along / squared) * direction[a];
        if (Math.abs(aside) > 8 * Number.EPSILON * magnitude) return false;
      }
    }
  }
  return true;
}
