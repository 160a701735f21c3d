/**
 * Flow in fractured porous rock. Start from {@link SinglePhaseFlow:variable | SinglePhaseFlow}
 * and {@link runStationaryModel}.
 * @module fissura
 */
export { InputError, SolverError } from "./support/index.js";
export {
  createLinearSolver,
  CsparseSolver,
  CsrMatrix,
  DirectSolver,
  fromMlSparse,
  LinearSolver,
  toMlSparse,
  type LinearSolverName,
} from "./linalg/index.js";
export { Domain, type Point } from "./geometry/index.js";
export {
  Grid,
  IndexLists,
  MixedDimensionalGrid,
  MortarGrid,
  validateGrid,
  type ConformingMesh,
  type Subdomain,
} from "./grids/index.js";
export {
  createFractureNetwork,
  createMdg,
  Fracture,
  FractureNetwork,
  FractureNetwork2d,
  LineFracture,
  type CartesianMeshing,
  type FractureOptions,
  type Intersection,
  type MdgOptions,
  type Meshing,
  type NetworkNotice,
  type NetworkOptions,
  type PointIntersection,
  type SimplexMeshing,
  type TensorMeshing,
} from "./fracs/index.js";
export {
  BoundaryCondition,
  Discretization,
  FluxDiscretization,
  Mpfa,
  Tpfa,
  Upwind,
  VoidDiscretization,
  type FluxMatrices,
  type FluxParameters,
  type GridChange,
  type LinearSystem,
  type NewtonSettings,
  type TimeSchedule,
  type TimeStep,
  type UpwindMatrices,
  type UpwindParameters,
} from "./numerics/index.js";
export {
  ad,
  EquationSystem,
  GridOperators,
  MatrixOperator,
  Operator,
  Space,
  Variable,
  type AssembledSystem,
  type BlockChoice,
  type MatrixShape,
  type Operand,
  type RealFunction,
  type SystemBlock,
} from "./ad/index.js";
export * from "./models/index.js";
export { parseFractures, parseGmsh } from "./io/index.js";
