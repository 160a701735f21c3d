import { Space } from "../ad/index.js";
import type { Grid, MixedDimensionalGrid } from "../grids/index.js";
import type { Expression } from "./expressions/expression.js";
import { Sites } from "./sites.js";

/** The five-point Gauss rule on [0, 1]. */
const GAUSS = [
  { at: 0.046910077030668, weight: 0.118463442528095 },
  { at: 0.230765344947158, weight: 0.239314335249683 },
  { at: 0.5, weight: 0.284444444444444 },
  { at: 0.769234655052842, weight: 0.239314335249683 },
  { at: 0.953089922969332, weight: 0.118463442528095 },
];

/** By dimension and node count, the node at each corner of a unit square or cube, in binary order. */
const CORNERS: Partial<Record<string, readonly number[]>> = {
  "2 3": [0, 1, 2, 2],
  "2 4": [0, 1, 3, 2],
  "3 4": [0, 1, 2, 2, 3, 3, 3, 3],
  "3 6": [0, 1, 2, 2, 3, 4, 5, 5],
  "3 8": [0, 1, 3, 2, 4, 5, 7, 6],
};

/**
 * Means over the cells of a grid. Most cells take a point between the centroid and each node, which
 * is exact for quadratics on simplices and cubics on boxes. Those that touch a fracture take a Gauss
 * rule, since sources may be as rough as √d there, and a coarse rule then adds an error of order 1.5.
 */
export class CellQuadrature {
  readonly #sites: Sites;
  readonly #beside: GaussPoints;

  constructor(
    mdg: MixedDimensionalGrid,
    private readonly grid: Grid,
  ) {
    this.#sites = new Sites(Space.cells(mdg, [grid]));
    this.#beside = gaussPoints(grid, grid === mdg.rock ? cellsTouchingFractures(grid) : []);
  }

  means(expression: Expression, time: number, label: string): Float64Array {
    const { cellCount, cellNodes } = this.grid;
    const means = new Float64Array(cellCount);
    const points = this.grid.cellCentres.slice();
    for (let corner = 0; this.#placePoints(corner, points); corner++) {
      const values = this.#sites.sample(expression, time, label, points);
      for (let cell = 0; cell < cellCount; cell++) {
        if (corner < cellNodes.size(cell)) means[cell] += values[cell] / cellNodes.size(cell);
      }
    }
    const { cells, shares } = this.#beside;
    if (cells.length === 0) return means;
    const values = this.#sites.sample(expression, time, label, this.#beside.points);
    const perCell = values.length / cells.length;
    for (const cell of cells) means[cell] = 0;
    values.forEach((value, i) => (means[cells[Math.floor(i / perCell)]] += shares[i] * value));
    return means;
  }

  /** Moves each cell's point towards its node of that number; false if no cell has so many. */
  #placePoints(corner: number, points: Float64Array): boolean {
    const { cellCount, cellCentres, nodes, dim } = this.grid;
    const { start, items } = this.grid.cellNodes;
    let isPlaced = false;
    for (let cell = 0; cell < cellCount; cell++) {
      const [first, count] = [start[cell], start[cell + 1] - start[cell]];
      if (corner >= count) continue;
      const reach = 1 / Math.sqrt(count === dim + 1 ? dim + 2 : 3);
      for (let a = 0; a < 3; a++) {
        let middle = 0;
        for (let k = first; k < first + count; k++) middle += nodes[3 * items[k] + a] / count;
        const offset = nodes[3 * items[first + corner] + a] - middle;
        points[3 * cell + a] = cellCentres[3 * cell + a] + reach * offset;
      }
      isPlaced = true;
    }
    return isPlaced;
  }
}

function cellsTouchingFractures(grid: Grid): number[] {
  const isOnFracture = new Uint8Array(grid.nodeCount);
  for (let face = 0; face < grid.faceCount; face++) {
    if (grid.isOnInterface(face))
      for (const node of grid.faceNodes.at(face)) isOnFracture[node] = 1;
  }
  const cells = [];
  for (let cell = 0; cell < grid.cellCount; cell++) {
    if (grid.cellNodes.at(cell).some((node) => isOnFracture[node])) cells.push(cell);
  }
  return cells;
}

/** Equally many points in each cell, and the share of its cell that each stands for. */
interface GaussPoints {
  readonly cells: readonly number[];
  readonly points: Float64Array;
  readonly shares: Float64Array;
}

/** Maps a square or cube onto each cell, with some of its corners joined to make a simplex. */
function gaussPoints({ dim, nodes, cellNodes }: Grid, candidates: number[]): GaussPoints {
  const cornersOf = (cell: number) => CORNERS[`${dim} ${cellNodes.size(cell)}`] ?? [];
  const cells = candidates.filter((cell) => cornersOf(cell).length > 0);
  const rule = referenceRule(dim);
  const points = new Float64Array(3 * cells.length * rule.length);
  const shares = new Float64Array(cells.length * rule.length);
  const jacobian = new Float64Array(9);
  cells.forEach((cell, i) => {
    const corners = cornersOf(cell).map((k) => 3 * cellNodes.items[cellNodes.start[cell] + k]);
    const own = shares.subarray(i * rule.length, (i + 1) * rule.length);
    rule.forEach(({ weight, shapes, slopes }, q) => {
      jacobian.fill(0)[8] = Number(dim === 2);
      corners.forEach((node, k) => {
        for (let a = 0; a < dim; a++) {
          points[3 * (i * rule.length + q) + a] += shapes[k] * nodes[node + a];
          for (let b = 0; b < dim; b++) jacobian[3 * a + b] += slopes[k][b] * nodes[node + a];
        }
      });
      own[q] = weight * determinant(jacobian);
    });
    const volume = own.reduce((sum, share) => sum + share);
    own.forEach((share, q) => (own[q] = share / volume));
  });
  return { cells, points, shares };
}

/** At each Gauss point of the square or cube: the share of each corner, and its gradient. */
function referenceRule(dim: number) {
  const range = (length: number) => Array.from({ length }, (_, i) => i);
  const product = (factors: number[]) => factors.reduce((all, one) => all * one);
  return range(GAUSS.length ** dim).map((q) => {
    const along = range(dim).map((a) => GAUSS[Math.floor(q / GAUSS.length ** a) % GAUSS.length]);
    const factors = (k: number) => along.map(({ at }, a) => ((k >> a) & 1 ? at : 1 - at));
    return {
      weight: product(along.map(({ weight }) => weight)),
      shapes: range(2 ** dim).map((k) => product(factors(k))),
      slopes: range(2 ** dim).map((k) =>
        range(dim).map((b) => product(factors(k).with(b, (k >> b) & 1 ? 1 : -1))),
      ),
    };
  });
}

function determinant(m: Float64Array): number {
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) -
    m[1] * (m[3] * m[8] - m[5] * m[6]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}
