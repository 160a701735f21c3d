import { distance, type Point } from "../geometry/index.js";
import { Grid } from "./grid.js";
import { IndexLists } from "./index-lists.js";
import type { MixedDimensionalGrid } from "./mixed-dimensional-grid.js";
import { WellTracer, type Leg, type Passage } from "./well-tracing.js";

/** The course of a well. */
export interface WellPath {
  readonly name: string;
  /** From the head to the toe, without repeats; in 2D, the one point where it crosses the plane. */
  readonly points: readonly Point[];
  readonly radius: number;
  /** The stretches that are open to the rock, as distances from the head. */
  readonly open: readonly (readonly [number, number])[];
}

/** An opening between a well cell and a cell of the rock or of a fracture. */
export interface Perforation {
  readonly wellCell: number;
  readonly grid: Grid;
  /** In `grid`. */
  readonly cell: number;
  /** Of the well in the cell; 0 where it pierces a fracture. */
  readonly length: number;
  /** Of the well, with unit length and three coordinates. */
  readonly direction: Point;
}

/**
 * Wells as chains of 1D cells, one for each rock cell passed and each stretch outside the domain.
 * The cells of a well follow one another from its head. In 2D a well is one cell, a metre along z.
 */
export class WellGrid {
  readonly grid: Grid;
  readonly perforations: readonly Perforation[];
  /** For each cell, the index of its well. */
  readonly wellOf: Int32Array;
  /** For each well, its first cell. */
  readonly heads: Int32Array;
  /** For each cell, the distance along the well from the head to its centre. */
  readonly depths: Float64Array;

  constructor(
    readonly mdg: MixedDimensionalGrid,
    readonly wells: readonly WellPath[],
    tolerance: number,
  ) {
    const tracers = mdg.grids.slice(0, 2).map((grid) => new WellTracer(grid, tolerance));
    const [wellOf, depths, nodes]: number[][] = [[], [], []];
    const perforations: Perforation[] = [];
    wells.forEach((well, index) => {
      const legs = legsOf(well.points);
      const own: Perforation[] = [];
      nodes.push(...legs[0].start);
      let depth = 0;
      for (const leg of legs) {
        const open = well.open.map(([from, to]) => [from - depth, to - depth]);
        const found = tracers.map((tracer) => tracer.passages(leg, well.radius));
        const ends = cutsOf(leg, [...open.flat(), ...found.flat().flatMap(endsOf)], tolerance);
        for (let k = 1; k < ends.length; k++) {
          const piece = { from: ends[k - 1], to: ends[k], wellCell: wellOf.length };
          const middle = (piece.from + piece.to) / 2;
          wellOf.push(index);
          depths.push(depth + middle);
          nodes.push(...leg.start.map((value, a) => value + piece.to * leg.direction[a]));
          if (!open.some(([from, to]) => from <= middle && middle <= to)) continue;
          tracers.forEach((tracer, i) => perforate(tracer, found[i], leg, piece, own));
        }
        depth += leg.length;
      }
      perforations.push(...own);
    });
    this.wellOf = Int32Array.from(wellOf);
    this.depths = Float64Array.from(depths);
    this.heads = Int32Array.from(wells, (_, index) => wellOf.indexOf(index));
    this.perforations = perforations;
    this.grid = chains(mdg.dim, Float64Array.from(nodes), this.wellOf);
  }

  /** The name of the well that a cell belongs to. */
  nameAt(cell: number): string {
    return this.wells[this.wellOf[cell]].name;
  }

  /** The cell before this one, or -1 at a head. */
  cellBefore(cell: number): number {
    return this.heads[this.wellOf[cell]] === cell ? -1 : cell - 1;
  }
}

const endsOf = ({ from, to }: Passage) => [from, to];

function legsOf(points: readonly Point[]): Leg[] {
  if (points.length === 1) return [{ start: [...points[0], 0], direction: [0, 0, 1], length: 1 }];
  return points.slice(1).map((end, i) => {
    const length = distance(points[i], end);
    return { start: points[i], direction: end.map((v, a) => (v - points[i][a]) / length), length };
  });
}

/** The ends of a leg and the places within it, ascending and more than `tolerance` apart. */
function cutsOf({ length }: Leg, places: readonly number[], tolerance: number): number[] {
  const cuts = [0];
  for (const place of places.toSorted((a, b) => a - b)) {
    if (place > cuts[cuts.length - 1] + tolerance && place < length - tolerance) cuts.push(place);
  }
  return [...cuts, length];
}

/**
 * Adds the openings of one well cell to those of its well: one into the rock, or one into each
 * fracture that it meets. Of cells that share the place, the first takes it.
 */
function perforate(
  { grid, tolerance }: WellTracer,
  passages: readonly Passage[],
  { direction }: Leg,
  { from, to, wellCell }: { from: number; to: number; wellCell: number },
  made: (Perforation & { atEnd?: boolean })[],
): void {
  const middle = (from + to) / 2;
  const stretches = passages.filter((each) => each.from < middle && middle < each.to);
  const piercings = passages.filter(
    (each) => each.from === each.to && from - tolerance <= each.to && each.to <= to + tolerance,
  );
  for (const passage of [...stretches, ...piercings]) {
    const { cell } = passage;
    const isPiercing = passage.from === passage.to;
    const atEnd = !isPiercing || passage.to > middle;
    // A piercing lies between two well cells, and the one before may have taken it.
    const isTaken = made.some(
      (other) =>
        (other.wellCell === wellCell ||
          (!atEnd && other.atEnd && other.wellCell === wellCell - 1)) &&
        other.grid === grid &&
        grid.fractureIndex[other.cell] === grid.fractureIndex[cell],
    );
    if (!isTaken)
      made.push({ wellCell, grid, cell, length: isPiercing ? 0 : to - from, direction, atEnd });
  }
}

/** Each well has one node more than cells, and each node is a face. */
function chains(ambientDim: number, nodes: Float64Array, wellOf: Int32Array): Grid {
  const nodeCount = nodes.length / 3;
  const numbers = new Int32Array(nodeCount).map((_, node) => node);
  const ends = new Int32Array(2 * wellOf.length).map((_, k) => (k >> 1) + wellOf[k >> 1] + (k & 1));
  const faceCells = new Int32Array(2 * nodeCount).fill(-1);
  ends.forEach((face, k) => (faceCells[2 * face + Number(faceCells[2 * face] >= 0)] = k >> 1));
  return new Grid({
    dim: 1,
    ambientDim,
    nodes,
    parentNodes: numbers,
    cellNodes: IndexLists.ofWidth(2, ends),
    cellFaces: IndexLists.ofWidth(2, ends),
    faceNodes: IndexLists.ofWidth(1, numbers),
    faceCells,
    faceTags: new Uint8Array(nodeCount),
    fractureIndex: new Int32Array(wellOf.length).fill(-1),
  });
}
