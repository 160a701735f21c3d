export { CsrMatrix, sameEntries } from "./csr-matrix.js";
export { solveSmallDense } from "./small-dense.js";
export {
  applyMagnitudes,
  blockDiagonal,
  multiplySparse,
  perComponent,
  withRowCount,
} from "./sparse-algebra.js";
export { releaseMatrix } from "./matrix-times-vector.js";
export { ProductSum, type RowBlock } from "./products/product-sum.js";
export { OrderedBuilder, SparseBuilder } from "./sparse-builder.js";
export { createLinearSolver, type LinearSolverName } from "./create-linear-solver.js";
export { CsparseSolver } from "./csparse-solver.js";
export { DirectSolver } from "./direct-solver.js";
export { LinearSolver, uncertaintyOf, withUncertainty } from "./linear-solver.js";
export { fromMlSparse, toMlSparse } from "./ml-sparse.js";
export type { Accuracy, SystemStructure, UnknownBlock } from "./system-structure.js";
export {
  arrayFor,
  fingerprintOf,
  firstNonFinite,
  isShared,
  largestMagnitude,
  lengthsToStarts,
  rangeAlong,
  scaleInto,
} from "./vectors.js";
export { linalgTasks } from "./tasks.js";
export { entryArray, noteGarbage, sharedThroughout } from "./entry-arrays.js";
export { createMemory, kernelsOf, MOST_KERNEL_BYTES } from "./wasm/kernel-memory.js";
export { code as localProblemCode } from "./wasm/local.generated.js";
export { blockTerms, rejectMoved, roundingOf } from "./block-terms.js";
export { localApproximator } from "./coupled/local-approximation.js";
export { MatrixSnapshot } from "./matrix-snapshot.js";
export { invert as invertOrder, symmetricGraph, type Graph } from "./ordering/graph.js";
export { residualOf } from "./residual.js";
export { diagonalOf } from "./sparse-rows.js";
