import { MixedDimensionalGrid, tensorMesh, type Grid } from "../../grids/index.js";
import { largestMagnitude } from "../../linalg/index.js";
import { BoundaryCondition, Tpfa } from "../../numerics/index.js";
import type { SurfaceField } from "../surface-field.js";
import { conduct } from "./conduction.js";
import type { Conductors } from "./conductors.js";

/** An aperture below this share of the widest is contact. Its cube would soon underflow. */
const CLOSED = 1e-50;

/** An edge of a field. West has the least x, and south the least y. */
export type SurfaceEdge = "west" | "east" | "south" | "north";

/** The lower and the upper edge along each axis. */
export const EDGES = [
  ["west", "east"],
  ["south", "north"],
] as const;

/** The two-point discretization of div(b³ grad p) on rectangles, with b as a share of the widest. */
export class CubicLawGrid {
  readonly grid: Grid;
  readonly widest: number;
  /** For each face; 0 beside contact. On an edge, that of the half cell. */
  readonly #transmissibilities: Float64Array;
  readonly #size: readonly number[];

  /** The widths of the columns and rows may have any one unit. Apertures run along x first. */
  constructor(apertures: Float64Array, widths: readonly (readonly number[])[]) {
    const lines = widths.map((along) => linesBetween(along, widths[0][0]));
    this.#size = lines.map((along) => along[along.length - 1]);
    const grid = (this.grid = MixedDimensionalGrid.fromMesh(tensorMesh(lines)).rock);
    const widest = (this.widest = largestMagnitude(apertures));
    const isOpen = (cell: number) => cell < 0 || apertures[cell] > CLOSED * widest;
    const { faceCells, faceCount } = grid;
    const boundary = new BoundaryCondition(grid);
    const open = new Uint8Array(faceCount);
    for (let face = 0; face < faceCount; face++) {
      open[face] = Number(isOpen(faceCells[2 * face]) && isOpen(faceCells[2 * face + 1]));
      if (faceCells[2 * face + 1] < 0) boundary.setDirichlet([face]);
    }
    // Contact needs some conductivity to pass the checks, but none of its faces is discretized.
    const conductivity = apertures.map((b, cell) => (isOpen(cell) ? (b / widest) ** 3 : 1));
    const { flux } = new Tpfa("flow").discretize(grid, { conductivity, boundary }, open);
    this.#transmissibilities = new Float64Array(faceCount).map((_, face) =>
      flux.get(face, faceCells[2 * face]),
    );
  }

  static of({ values, nx, ny, dx, dy }: SurfaceField): CubicLawGrid {
    return new CubicLawGrid(values, [Array<number>(nx).fill(dx), Array<number>(ny).fill(dy)]);
  }

  /** The axis at right angles to a face. */
  axisOf(face: number): number {
    const { faceNormals } = this.grid;
    return Math.abs(faceNormals[3 * face]) > Math.abs(faceNormals[3 * face + 1]) ? 0 : 1;
  }

  /** The cells as nodes and the faces as links, with the other two edges shut. */
  between(inlet: SurfaceEdge, outlet: SurfaceEdge): Conductors {
    const { cellCount, faceCount, faceCells, faceNormals } = this.grid;
    const [ends, conductances] = [faceCells.slice(), this.#transmissibilities.slice()];
    for (let face = 0; face < faceCount; face++) {
      if (ends[2 * face + 1] >= 0) continue;
      const axis = this.axisOf(face);
      const edge = EDGES[axis][Number(faceNormals[3 * face + axis] > 0)];
      ends[2 * face + 1] = edge === inlet ? cellCount : cellCount + 1;
      if (edge !== inlet && edge !== outlet) conductances[face] = 0;
    }
    return { nodeCount: cellCount, ends, conductances };
  }

  /** Flow up an axis, and the gap between flat plates that would carry as much. */
  async flowAlong(axis: number) {
    const flow = await conduct(this.between(EDGES[axis][0], EDGES[axis][1]));
    const slenderness = this.#size[axis] / this.#size[1 - axis];
    return { ...flow, aperture: this.widest * Math.cbrt(flow.conductance * slenderness) };
  }
}

function linesBetween(widths: readonly number[], unit: number): number[] {
  let position = 0;
  return [0, ...widths.map((width) => (position += width / unit))];
}
