import type { Grid, MixedDimensionalGrid, MortarGrid } from "../grids/index.js";
import { blockDiagonal, CsrMatrix, SparseBuilder } from "../linalg/index.js";
import { divergenceMatrix } from "../numerics/index.js";
import { constant } from "./functions.js";
import { MatrixOperator } from "./matrix-operator.js";
import type { Operator } from "./operator.js";
import { Space } from "./space.js";

/** The spaces of a grid, the maps between them and its measures, each over all subdomains at once. */
export class GridOperators {
  /** All cells. */
  readonly cells: Space;
  /** All faces. */
  readonly faces: Space;
  /** All mortar cells. */
  readonly interfaces: Space;
  /** The faces on the outer boundary. */
  readonly boundary: Space;

  /** Faces to cells: the net outflow, from fluxes along the face normals. */
  readonly divergence: MatrixOperator;
  /** Cells to faces: the value in each face's first cell, which on a bounding face is its only one. */
  readonly trace: MatrixOperator;
  /** Faces to mortar cells: the value on the face of the higher dimension. */
  readonly facesToInterfaces: MatrixOperator;
  /** Mortar cells to faces, with zero on faces that have none. */
  readonly interfacesToFaces: MatrixOperator;
  /** Cells to mortar cells: the value in the cell of the lower dimension. */
  readonly cellsToInterfaces: MatrixOperator;
  /** Mortar cells to cells of the lower dimension: the sum over each cell's mortar cells. */
  readonly interfacesToCells: MatrixOperator;
  /** Faces to cells: the mean flux density as a vector, from fluxes along the face normals. */
  readonly fluxDensity: MatrixOperator;

  /** Each cell's own length, area or volume. */
  readonly cellVolumes: Operator;
  /** Each face's own length or area. */
  readonly faceAreas: Operator;
  /** On each mortar cell, the unit normal out of the higher dimension. */
  readonly interfaceNormals: Operator;

  constructor(
    /** The grid. */
    readonly mdg: MixedDimensionalGrid,
  ) {
    const cells = (this.cells = Space.cells(mdg));
    const faces = (this.faces = Space.faces(mdg));
    const interfaces = (this.interfaces = Space.interfaces(mdg));
    this.boundary = Space.boundary(mdg);

    const stacked = (
      name: string,
      from: Space,
      to: Space,
      of: (grid: Grid) => CsrMatrix,
      averages = false,
    ) => MatrixOperator.lazy({ name, from, to }, () => blockDiagonal(mdg.grids.map(of)), averages);
    this.divergence = stacked("divergence", faces, cells, divergenceMatrix);
    this.trace = stacked("trace", cells, faces, firstCellMatrix, true);
    this.fluxDensity = stacked(
      "fluxDensity",
      faces,
      cells.withComponents(mdg.dim),
      fluxDensityMatrix,
    );

    const projections = (noun: string, space: Space, of: (mortar: MortarGrid) => Int32Array) => {
      const picking = () =>
        CsrMatrix.selection(Int32Array.from(join(mdg.interfaces.map(of))), space.count);
      const summing = () => picking().transpose();
      return [
        MatrixOperator.lazy(
          { name: `${noun} to interfaces`, from: space, to: interfaces },
          picking,
          true,
        ),
        MatrixOperator.lazy(
          { name: `interfaces to ${noun}`, from: interfaces, to: space },
          summing,
        ),
      ];
    };
    const shifted = (indices: Int32Array, by: number) => indices.map((index) => index + by);
    [this.facesToInterfaces, this.interfacesToFaces] = projections("faces", faces, (mortar) =>
      shifted(mortar.higherFaces, mdg.firstFaceOf(mortar.higher)),
    );
    [this.cellsToInterfaces, this.interfacesToCells] = projections("cells", cells, (mortar) =>
      shifted(mortar.lowerCells, mdg.firstCellOf(mortar.lower)),
    );

    const measure = (name: string, space: Space, parts: ArrayLike<number>[]) =>
      constant(join(parts), space).named(name);
    this.cellVolumes = measure(
      "cellVolumes",
      cells,
      mdg.grids.map((grid) => grid.cellVolumes),
    );
    this.faceAreas = measure(
      "faceAreas",
      faces,
      mdg.grids.map((grid) => grid.faceAreas),
    );
    const vectors = interfaces.withComponents(mdg.dim);
    this.interfaceNormals = measure("interfaceNormals", vectors, mdg.interfaces.map(unitNormals));
  }

  /** From the cells of a mortar grid's higher side to those of its lower: the mean over neighbours. */
  adjoiningMean({ higher, lower, higherFaces, lowerCells }: MortarGrid): MatrixOperator {
    const [from, to] = [higher, lower].map((grid) => Space.cells(this.mdg, [grid]));
    const build = () => {
      const neighbours = new Int32Array(lower.cellCount);
      for (const cell of lowerCells) neighbours[cell]++;
      const means = new SparseBuilder(lower.cellCount, higher.cellCount);
      lowerCells.forEach((cell, m) => {
        means.add(cell, higher.faceCells[2 * higherFaces[m]], 1 / neighbours[cell]);
      });
      return means.build();
    };
    return MatrixOperator.lazy({ name: "adjoiningMean", from, to }, build, true);
  }
}

function join(parts: readonly ArrayLike<number>[]): Float64Array {
  const joined = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

function firstCellMatrix({ faceCount, faceCells, cellCount }: Grid): CsrMatrix {
  const firstCells = new Int32Array(faceCount).map((_, face) => faceCells[2 * face]);
  return CsrMatrix.selection(firstCells, cellCount);
}

/** By the divergence theorem, exact for a uniform flux density. */
function fluxDensityMatrix(grid: Grid): CsrMatrix {
  const { ambientDim, cellCount, faceCentres, cellCentres } = grid;
  const { start, items } = grid.cellFaces;
  const matrix = new SparseBuilder(
    cellCount * ambientDim,
    grid.faceCount,
    items.length * ambientDim,
  );
  for (let cell = 0; cell < cellCount; cell++) {
    for (let a = 0; a < ambientDim; a++) {
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const face = items[k];
        const offset = faceCentres[3 * face + a] - cellCentres[3 * cell + a];
        const sign = grid.faceCells[2 * face] === cell ? 1 : -1;
        matrix.add(cell * ambientDim + a, face, (sign * offset) / grid.cellVolumes[cell]);
      }
    }
  }
  return matrix.build();
}

function unitNormals({ higher, higherFaces }: MortarGrid): Float64Array {
  const dim = higher.ambientDim;
  return new Float64Array(higherFaces.length * dim).map((_, i) => {
    const face = higherFaces[Math.floor(i / dim)];
    return higher.faceNormals[3 * face + (i % dim)] / higher.faceAreas[face];
  });
}
