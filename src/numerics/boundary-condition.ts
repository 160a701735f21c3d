import type { Grid } from "../grids/index.js";
import { InputError } from "../support/index.js";

/**
 * The kind of condition on each bounding face of a grid; Neumann until set otherwise. The value
 * that goes with it, one per face, means:
 *
 * - Neumann: the outward flux through the whole face;
 * - Dirichlet: the potential on the face;
 * - Robin: the potential outside, the outward flux being `coefficient × area × (on face − outside)`.
 */
export class BoundaryCondition {
  /** The Robin coefficient of each face, with its two limits: 0 is Neumann and ∞ Dirichlet. */
  readonly coefficients: Float64Array;

  constructor(
    /** The grid whose faces it covers. */
    readonly grid: Grid,
  ) {
    this.coefficients = new Float64Array(grid.faceCount);
  }

  /** Holds the potential on these faces. */
  setDirichlet(faces: Iterable<number>): this {
    return this.setRobin(faces, Infinity);
  }

  /** Makes the flux through these faces proportional to the drop in potential across them. */
  setRobin(faces: Iterable<number>, coefficient: number): this {
    if (!(coefficient >= 0)) {
      throw new InputError(`A Robin coefficient must be 0 or more, not ${coefficient}.`);
    }
    for (const face of faces) {
      if (this.grid.faceCells[2 * face + 1] !== -1) {
        throw new InputError(`Face ${face} does not bound the grid, so it takes no condition.`);
      }
      this.coefficients[face] = coefficient;
    }
    return this;
  }
}
