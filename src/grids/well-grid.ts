import { distance, minus, moved, pointAt, type Point } from "../geometry/index.js";
import { Grid } from "./grid.js";
import { IndexLists } from "./index-lists.js";
import type { MixedDimensionalGrid } from "./mixed-dimensional-grid.js";
import { WellTracer, type Leg, type Passage, type Wall } from "./well-tracing.js";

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
  /** From the cell's centre to a point of the well in it. */
  readonly offset: Point;
  /** The cell's faces that the well lies on. The cells beyond them have openings of their own. */
  readonly walls: readonly Wall[];
}

/** Fewer would blur a front, and the density of a deep column, however fine the rock's grid. */
const LEAST_CELLS_IN_CASING = 200;

/**
 * Wells as chains of 1D cells: one for each rock cell that they are open to, and short ones elsewhere.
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
      const total = legs.reduce((sum, { length }) => sum + length, 0);
      const longest = mdg.dim === 2 ? Infinity : total / LEAST_CELLS_IN_CASING;
      let touched: number[] = [];
      nodes.push(...legs[0].start);
      let depth = 0;
      for (const leg of legs) {
        const open = well.open.map(([from, to]) => [from - depth, to - depth]);
        const found = tracers.map((tracer) => tracer.passages(leg, well.radius));
        const isOpenAt = (at: number) => open.some(([from, to]) => from <= at && at <= to);
        const isPerforated = (at: number) =>
          isOpenAt(at) && found[0].some(({ from, to }) => from < at && at < to);
        const cuts = cutsOf(leg, [...open.flat(), ...found.flat().flatMap(endsOf)], tolerance);
        const ends = subdivided(cuts, (at) => (isPerforated(at) ? Infinity : longest));
        for (let k = 1; k < ends.length; k++) {
          const piece = { from: ends[k - 1], to: ends[k], wellCell: wellOf.length };
          const middle = (piece.from + piece.to) / 2;
          wellOf.push(index);
          depths.push(depth + middle);
          nodes.push(...moved(leg.start, leg.direction, piece.to));

          const [inRock, inFractures = []] = found.map((passages, i) =>
            isOpenAt(middle) ? passagesOf(tracers[i], passages, piece, touched) : [],
          );
          touched = inFractures
            .filter(({ to }) => to > middle)
            .map(({ cell }) => tracers[1].grid.fractureIndex[cell]);
          [inRock, inFractures].forEach((passages, i) => {
            perforations.push(...passages.map((each) => perforation(tracers[i], leg, each, piece)));
          });
        }
        depth += leg.length;
      }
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

/** Splits the stretches between cuts evenly, to the length allowed at their middles. */
function subdivided(cuts: readonly number[], longestAt: (at: number) => number): number[] {
  const ends = cuts.slice(1).flatMap((to, k) => {
    const span = to - cuts[k];
    const count = Math.max(1, Math.ceil(span / longestAt(to - span / 2) - 1e-6));
    return Array.from({ length: count }, (_, i) => to - (span * (count - 1 - i)) / count);
  });
  return [cuts[0], ...ends];
}

/** The stretch of a leg that one well cell takes. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly wellCell: number;
}

/**
 * The passages that a well cell opens to. A piercing lies between two well cells, so it is left out
 * for the fractures that the cell before has `touched` at its end.
 */
function passagesOf(
  { grid, tolerance }: WellTracer,
  passages: readonly Passage[],
  { from, to }: Piece,
  touched: readonly number[],
): Passage[] {
  const middle = (from + to) / 2;
  const stretches = passages.filter((each) => each.from < middle && middle < each.to);
  const followed = stretches.map(({ cell }) => grid.fractureIndex[cell]);
  const piercings = passages.filter(({ cell, from: start, to: at }) => {
    if (start !== at || at < from - tolerance || at > to + tolerance) return false;
    const fracture = grid.fractureIndex[cell];
    return !followed.includes(fracture) && (at > middle || !touched.includes(fracture));
  });
  return [...stretches, ...piercings];
}

function perforation(tracer: WellTracer, leg: Leg, passage: Passage, piece: Piece): Perforation {
  const [{ grid }, { cell, from, to }] = [tracer, passage];
  const centre = pointAt(grid.cellCentres, cell);
  return {
    wellCell: piece.wellCell,
    grid,
    cell,
    length: from === to ? 0 : piece.to - piece.from,
    direction: leg.direction,
    offset: minus(moved(leg.start, leg.direction, from), centre),
    walls: tracer.wallsOf(leg, passage),
  };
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
