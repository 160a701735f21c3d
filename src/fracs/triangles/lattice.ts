import type { Point, Segment } from "../../geometry/index.js";
import { partCount } from "./sizes.js";

/** The distance that lattice points keep from lines, in cell sizes. */
const CLEARANCE = 0.5371;

/**
 * The corners of near-equilateral triangles that fill a domain whose bounding box starts at the
 * origin. Rows run along x, and odd rows are shifted by half a column.
 */
export class Lattice {
  private readonly columns: number;
  private readonly rows: number;
  private readonly dx: number;
  private readonly dy: number;
  /** For each row, the ascending x where it enters and leaves the domain. */
  private readonly crossings: number[][];
  /** For each row, the columns too close to a line. */
  private readonly blocked: Set<number>[];

  constructor(
    [width, height]: Point,
    private readonly size: number,
  ) {
    this.columns = partCount(width, size);
    this.rows = partCount(height, (size * Math.sqrt(3)) / 2);
    this.dx = width / this.columns;
    this.dy = height / this.rows;
    this.crossings = Array.from({ length: this.rows }, () => []);
    this.blocked = Array.from({ length: this.rows }, () => new Set());
  }

  /** Adds a side of the domain. */
  addWall([a, b]: Segment): void {
    const [low, high] = a[1] < b[1] ? [a, b] : [b, a];
    const last = Math.min(Math.ceil(high[1] / this.dy), this.rows - 1);
    for (let row = Math.max(Math.floor(low[1] / this.dy), 1); row <= last; row++) {
      const y = row * this.dy;
      if (y < low[1] || y >= high[1]) continue;
      this.crossings[row].push(low[0] + ((y - low[1]) / (high[1] - low[1])) * (high[0] - low[0]));
    }
  }

  /** Leaves out the points near a line from (ax, ay) to (bx, by), about a cell long or less. */
  keepClear(ax: number, ay: number, bx: number, by: number): void {
    const { dx, dy } = this;
    const reach = CLEARANCE * this.size;
    const ux = bx - ax;
    const uy = by - ay;
    const firstRow = Math.max(Math.ceil((Math.min(ay, by) - reach) / dy), 1);
    const lastRow = Math.min(Math.floor((Math.max(ay, by) + reach) / dy), this.rows - 1);
    for (let row = firstRow; row <= lastRow; row++) {
      const shift = (row & 1) / 2;
      const last = Math.floor((Math.max(ax, bx) + reach) / dx - shift);
      for (
        let column = Math.ceil((Math.min(ax, bx) - reach) / dx - shift);
        column <= last;
        column++
      ) {
        const px = (column + shift) * dx - ax;
        const py = row * dy - ay;
        const along = Math.min(Math.max((px * ux + py * uy) / (ux * ux + uy * uy), 0), 1);
        const gapX = px - along * ux;
        const gapY = py - along * uy;
        if (gapX * gapX + gapY * gapY < reach * reach) this.blocked[row].add(column);
      }
    }
  }

  /**
   * Visits every point, in ever finer sub-lattices and to and fro along their rows. Each point is
   * then close to the one before, and changes few triangles when it is inserted.
   */
  forEach(visit: (x: number, y: number) => void): void {
    for (const row of this.crossings) row.sort((a, b) => a - b);
    const coarsest = 2 ** Math.floor(Math.log2(Math.max(this.rows, this.columns)));
    for (let stride = coarsest; stride >= 1; stride /= 2) {
      for (let row = stride; row < this.rows; row += stride) {
        const columns = this.newColumns(row, stride);
        if ((row / stride) & 1) columns.reverse();
        for (const column of columns) visit((column + (row & 1) / 2) * this.dx, row * this.dy);
      }
    }
  }

  /** The columns of a row that are in the sub-lattice of this stride, and in no coarser one. */
  private newColumns(row: number, stride: number): number[] {
    const [crossings, blocked] = [this.crossings[row], this.blocked[row]];
    const isNewRow = (row / stride) & 1;
    const step = isNewRow ? stride : 2 * stride;
    const phase = (row >> 1) + (isNewRow ? 0 : stride);
    const columns = [];
    for (let k = 0; k + 1 < crossings.length; k += 2) {
      const [start, end] = [k, k + 1].map((i) => crossings[i] / this.dx - (row & 1) / 2);
      const first = (phase + step * Math.ceil((start - phase) / step)) | 0;
      for (let column = first; column < end; column += step) {
        if (!blocked.has(column)) columns.push(column);
      }
    }
    return columns;
  }
}
