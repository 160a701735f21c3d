import type { Grid } from "../grids/index.js";
import { CsrMatrix } from "../linalg/index.js";

/** The system `matrix · x = rhs`. */
export interface LinearSystem {
  /** The coefficients. */
  readonly matrix: CsrMatrix;
  /** The right-hand side. */
  readonly rhs: Float64Array;
}

/** What changed since a grid was discretized. All indices are those of the new grid. */
export interface GridChange {
  /** Cells whose parameters changed. */
  readonly modifiedCells?: Iterable<number>;
  /** Faces whose parameters or boundary condition changed. */
  readonly modifiedFaces?: Iterable<number>;
  /** Nodes that moved. */
  readonly modifiedNodes?: Iterable<number>;
  /** Given when the grid is a new one. Cells and faces that nothing maps to count as modified. */
  readonly renumbering?: {
    /** The grid that was discretized before. */
    readonly oldGrid: Grid;
    /** For each old cell its new index, or -1 if it is gone. */
    readonly cells: ArrayLike<number>;
    /** For each old face its new index, or -1 if it is gone. */
    readonly faces: ArrayLike<number>;
  };
}

/**
 * A numerical method for one term of an equation. It holds no state: `discretize` turns a grid and
 * parameters into matrices, which the other methods take back.
 */
export abstract class Discretization<Parameters, Matrices> {
  constructor(
    /** The physics it serves, such as "flow". It names the matrices in operators and messages. */
    readonly keyword: string,
  ) {}

  /** The number of unknowns on a grid. */
  abstract ndof(grid: Grid): number;

  /** The matrices of the method. */
  abstract discretize(grid: Grid, parameters: Parameters): Matrices;

  /** The term as a linear system. Discretizes first unless `matrices` are given. */
  abstract assembleMatrixRhs(grid: Grid, parameters: Parameters, matrices?: Matrices): LinearSystem;

  /** The matrix of {@link assembleMatrixRhs}. */
  assembleMatrix(grid: Grid, parameters: Parameters, matrices?: Matrices): CsrMatrix {
    return this.assembleMatrixRhs(grid, parameters, matrices).matrix;
  }

  /** The right-hand side of {@link assembleMatrixRhs}. */
  assembleRhs(grid: Grid, parameters: Parameters, matrices?: Matrices): Float64Array {
    return this.assembleMatrixRhs(grid, parameters, matrices).rhs;
  }

  /**
   * What {@link discretize} would give after a change. The built-in methods redo only what the
   * change touches; this default redoes everything.
   */
  updateDiscretization(
    grid: Grid,
    parameters: Parameters,
    _previous: Matrices,
    _change: GridChange,
  ): Matrices {
    return this.discretize(grid, parameters);
  }
}

/** A term that contributes nothing, but has its place among the unknowns. */
export class VoidDiscretization extends Discretization<unknown, Record<string, never>> {
  constructor(
    keyword: string,
    /** The unknowns on each cell, face and node; one per cell by default. */
    readonly unknownsPer: { cell?: number; face?: number; node?: number } = { cell: 1 },
  ) {
    super(keyword);
  }

  ndof(grid: Grid): number {
    const { cell = 0, face = 0, node = 0 } = this.unknownsPer;
    return cell * grid.cellCount + face * grid.faceCount + node * grid.nodeCount;
  }

  discretize(): Record<string, never> {
    return {};
  }

  assembleMatrixRhs(grid: Grid): LinearSystem {
    const size = this.ndof(grid);
    return { matrix: CsrMatrix.zeros(size, size), rhs: new Float64Array(size) };
  }
}
