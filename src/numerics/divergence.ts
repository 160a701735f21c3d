import type { Grid } from "../grids/index.js";
import { multiplySparse, SparseBuilder, type CsrMatrix } from "../linalg/index.js";
import { InputError } from "../support/index.js";
import type { LinearSystem } from "./discretization.js";

/** Cells × faces: the net outflow of each cell, from fluxes along the face normals. */
export function divergenceMatrix(grid: Grid): CsrMatrix {
  const { start, items } = grid.cellFaces;
  const matrix = new SparseBuilder(grid.cellCount, grid.faceCount, items.length);
  for (let cell = 0; cell < grid.cellCount; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      matrix.add(cell, items[k], grid.faceCells[2 * items[k]] === cell ? 1 : -1);
    }
  }
  return matrix.build();
}

/** The balance `div(flux · x + knownFlux) = source` of each cell. */
export function cellBalance(
  grid: Grid,
  flux: CsrMatrix,
  knownFlux: Float64Array,
  source: ArrayLike<number> | undefined,
): LinearSystem {
  if (source && source.length !== grid.cellCount) {
    throw new InputError(`The source has ${source.length} values for ${grid.cellCount} cells.`);
  }
  const divergence = divergenceMatrix(grid);
  const rhs = divergence.apply(knownFlux).map((outflow, cell) => (source?.[cell] ?? 0) - outflow);
  return { matrix: multiplySparse(divergence, flux), rhs };
}
