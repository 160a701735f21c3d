import { formatPoint, type Point } from "../geometry/index.js";
import { InputError } from "../support/index.js";
import type { ConformingMesh } from "./conforming-mesh.js";
import { Grid } from "./grid.js";
import { findLayers } from "./layers.js";
import { MortarGrid } from "./mortar-grid.js";
import type { Repair } from "./repair.js";
import { splitLayer } from "./splitting.js";

/** The rock, one fracture or one intersection: a run of cells in the grid of its dimension. */
export interface Subdomain {
  /** The dimension of its cells. */
  readonly dim: number;
  /** The index of the fracture; -1 for rock and intersections. */
  readonly fractureIndex: number;
  /** The grid that holds it. */
  readonly grid: Grid;
  /** Its first cell in that grid. */
  readonly firstCell: number;
  /** The number of its cells. */
  readonly cellCount: number;
}

/**
 * Rock, fractures and intersections, with the mortar grids that join them. Cells, faces and mortar
 * cells are each numbered once across all grids, from the highest dimension down.
 */
export class MixedDimensionalGrid {
  /** The least coordinates of any node. */
  readonly min: Point;
  /** The greatest coordinates of any node. */
  readonly max: Point;
  readonly #subdomains: readonly Subdomain[];

  private constructor(
    /** One grid for each dimension that has cells, the rock first. */
    readonly grids: readonly Grid[],
    /** One mortar grid for each pair of neighbouring grids. */
    readonly interfaces: readonly MortarGrid[],
    subdomains: readonly Subdomain[],
    /** What to know about the grid: its repairs, or their count if they are many, and any doubts. */
    readonly notices: readonly string[],
    /** Each change that was made to the fractures, constraints or domain so that they mesh. */
    readonly repairs: readonly Repair[],
    /** By a fracture's index, the aperture in m of each that brought its own. */
    readonly apertures: ReadonlyMap<number, number>,
  ) {
    this.#subdomains = subdomains;
    const { nodes, dim } = grids[0];
    const min = Array<number>(dim).fill(Infinity);
    const max = Array<number>(dim).fill(-Infinity);
    for (let a = 0; a < dim; a++) {
      for (let at = a; at < nodes.length; at += 3) {
        min[a] = Math.min(min[a], nodes[at]);
        max[a] = Math.max(max[a], nodes[at]);
      }
    }
    [this.min, this.max] = [min, max];
  }

  /** Splits a mesh along its fractures, and finds their intersections. */
  static fromMesh(
    mesh: ConformingMesh,
    notices: readonly string[] = [],
    repairs: readonly Repair[] = [],
  ): MixedDimensionalGrid {
    const layers = findLayers(mesh);
    const split = layers.map((layer) => splitLayer(mesh, layer));
    const grids = split.map(({ topology }) => new Grid(topology));
    grids.forEach(refuseFlatCells);
    refuseFolds(grids[0]);
    const interfaces = grids.slice(1).map((lower, i) => new MortarGrid(grids[i], lower, split[i]));
    const subdomains = grids.flatMap((grid, i) => runsOf(grid, layers[i].subdomain));
    const apertures = new Map(mesh.apertures);
    return new MixedDimensionalGrid(grids, interfaces, subdomains, notices, repairs, apertures);
  }

  /** The dimension of the rock. */
  get dim(): number {
    return this.rock.dim;
  }

  /** The grid of the rock. */
  get rock(): Grid {
    return this.grids[0];
  }

  /** The grid of all fractures, if there are any. */
  get fractures(): Grid | undefined {
    return this.grids.at(1);
  }

  /** The number of cells in all grids. */
  get cellCount(): number {
    return this.grids.reduce((sum, grid) => sum + grid.cellCount, 0);
  }

  /** The number of faces in all grids. */
  get faceCount(): number {
    return this.grids.reduce((sum, grid) => sum + grid.faceCount, 0);
  }

  /** The number of cells in all mortar grids. */
  get mortarCellCount(): number {
    return this.interfaces.reduce((sum, mortar) => sum + mortar.cellCount, 0);
  }

  /** All subdomains, or those of one dimension. Fractures come in the order of their indices. */
  subdomains(dim?: number): Subdomain[] {
    return this.#subdomains.filter((subdomain) => dim === undefined || subdomain.dim === dim);
  }

  /** The number in the unsplit mesh of a node of the rock, or of the grid of dimension `dim`. */
  parentOf(node: number, dim: number = this.dim): number {
    const grid = this.grids.find((each) => each.dim === dim);
    if (grid) return grid.parentOf(node);
    throw new InputError(`There are no cells of dimension ${dim}, and so no node ${node}.`);
  }

  /** The nodes that a node of the mesh became in the rock, or in the grid of dimension `dim`. */
  childrenOf(parent: number, dim: number = this.dim): number[] {
    return this.grids.find((grid) => grid.dim === dim)?.childrenOf(parent) ?? [];
  }

  /** The number that the first cell of a grid has among all cells, or among all mortar cells. */
  firstCellOf(grid: Grid | MortarGrid): number {
    const all = grid instanceof Grid ? this.grids : this.interfaces;
    return before<Grid | MortarGrid>(all, grid).reduce((sum, each) => sum + each.cellCount, 0);
  }

  /** The number that the first face of a grid has among all faces. */
  firstFaceOf(grid: Grid): number {
    return before(this.grids, grid).reduce((sum, each) => sum + each.faceCount, 0);
  }
}

function before<T>(all: readonly T[], one: T): T[] {
  if (!all.includes(one))
    throw new InputError("The grid belongs to another mixed-dimensional grid.");
  return all.slice(0, all.indexOf(one));
}

function runsOf(grid: Grid, labels: Int32Array): Subdomain[] {
  const runs: Subdomain[] = [];
  for (let firstCell = 0, end; firstCell < labels.length; firstCell = end) {
    // Labels ascend, so the last run needs no search.
    end = labels[firstCell] === labels.at(-1) ? labels.length : firstCell + 1;
    while (end < labels.length && labels[end] === labels[firstCell]) end++;
    const fractureIndex = grid.fractureIndex[firstCell];
    runs.push({ dim: grid.dim, fractureIndex, grid, firstCell, cellCount: end - firstCell });
  }
  return runs;
}

function refuseFlatCells(grid: Grid): void {
  const flatCell = grid.cellVolumes.indexOf(0);
  const flatFace = grid.faceAreas.indexOf(0);
  if (flatCell < 0 && flatFace < 0) return;
  const place = flatCell >= 0 ? grid.cellCentre(flatCell) : grid.faceCentre(flatFace);
  throw new InputError(
    `The mesh has a flat cell or face at ${formatPoint(place)}. Merge its nodes or mesh again.`,
  );
}

/** Simplices may be listed either way round, so one turned inside out shows only by its neighbours. */
function refuseFolds(rock: Grid): void {
  const { faceCells, faceNormals, faceCentres, cellCentres, cellNodes, dim } = rock;
  const { start } = cellNodes;
  for (let face = 0, count = rock.faceCount; face < count; face++) {
    const second = faceCells[2 * face + 1];
    if (second < 0 || start[second + 1] - start[second] !== dim + 1) continue;
    const beyond =
      (cellCentres[3 * second] - faceCentres[3 * face]) * faceNormals[3 * face] +
      (cellCentres[3 * second + 1] - faceCentres[3 * face + 1]) * faceNormals[3 * face + 1] +
      (cellCentres[3 * second + 2] - faceCentres[3 * face + 2]) * faceNormals[3 * face + 2];
    if (beyond >= 0) continue;
    throw new InputError(
      `The mesh is folded at ${formatPoint(rock.faceCentre(face))}: two cells lie on the same side of their common face. Move its nodes apart or mesh again.`,
    );
  }
}
