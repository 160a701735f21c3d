export { CsrMatrix, sameEntries } from "./csr-matrix.js";
export { solveSmallDense } from "./small-dense.js";
export {
  applyMagnitudes,
  blockDiagonal,
  fillBlocks,
  multiplySparse,
  patternOfBlocks,
  perComponent,
  type RowBlock,
} from "./sparse-algebra.js";
export { SparseBuilder } from "./sparse-builder.js";
