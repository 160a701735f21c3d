import { checkedPoint, distance, formatPoint, type Point } from "../../geometry/index.js";
import { cellsAlongLine, type Grid, type MixedDimensionalGrid } from "../../grids/index.js";
import type { WellPath } from "../../grids/index.js";
import type { CellField } from "../../io/index.js";
import { InputError, rejectUnknownKeys, suggest } from "../../support/index.js";
import { positionTolerance } from "../core/boundary-parts.js";
import { checkNumber, ranges } from "../core/ranges.js";
import type { WellHead } from "../core/run-state.js";
import type { RunSummary } from "./summary.js";

/** Which values to sample. */
export interface SampleOptions {
  /** The dimension of the cells; the rock's by default. */
  readonly dim?: number;
  /** The component of a vector field, counted from 0. */
  readonly component?: number;
}

/** A field at one point of a line. */
export interface LineSample {
  /** From the start of the line, in m. */
  readonly distance: number;
  /** The point. */
  readonly point: Point;
  /** The value in the cell that holds the point; NaN if there is none. */
  readonly value: number;
}

/** The final state of a run. */
export class Results {
  readonly #fields: readonly CellField[];

  /** @internal */
  constructor(
    /** The grid. */
    readonly mdg: MixedDimensionalGrid,
    fields: readonly CellField[],
    /** Counts, timings and parameters. */
    readonly summary: RunSummary,
  ) {
    this.#fields = fields;
  }

  /** The names of the fields. */
  get fieldNames(): string[] {
    return this.#fields.map(({ name }) => name);
  }

  /** The outward fluid mass rate by part of the boundary, in kg/s (per metre in 2D). */
  get boundaryFlux(): Readonly<Record<string, number>> {
    return this.summary.boundaryFlux;
  }

  /** The pressure and rate at the head of each well. */
  get wells(): Readonly<Record<string, WellHead>> {
    return this.summary.wells ?? {};
  }

  /** @internal For plots. */
  get wellPaths(): readonly WellPath[] {
    return this.#fields.find(({ wells }) => wells)?.wells?.wells ?? [];
  }

  /**
   * A field on all cells or on those of one dimension, in the grid's order. Vectors have three
   * numbers per cell, and a field is NaN where it does not live.
   */
  field(name: string, dim?: number): Float64Array {
    if (dim === undefined) return this.#find(name).values.slice();
    const { values, components } = this.#findOffWells(name);
    const grid = this.#gridOf(dim);
    const first = this.mdg.firstCellOf(grid);
    return values.slice(first * components, (first + grid.cellCount) * components);
  }

  /** The values of the cells that hold evenly spaced points on a line; 101 points by default. */
  alongLine(
    name: string,
    from: Point,
    to: Point,
    options: SampleOptions & { readonly count?: number } = {},
  ): LineSample[] {
    rejectUnknownKeys(options, ["dim", "component", "count"], "the sampling options");
    const { mdg } = this;
    const { values, components } = this.#findOffWells(name);
    const { dim = mdg.dim, count = 101, component = components === 1 ? 0 : NaN } = options;
    if (!(Number.isInteger(component) && component >= 0 && component < components)) {
      throw new InputError(`Choose a component of "${name}", from 0 to ${components - 1}.`);
    }
    checkNumber("count", count, ranges.counting);
    for (const point of [from, to]) checkedPoint(point, [mdg.dim], "A point to sample");
    const grid = this.#gridOf(dim);
    const first = mdg.firstCellOf(grid);
    return Array.from(cellsAlongLine(grid, from, to, count, positionTolerance(mdg)), (cell, i) => {
      const share = i / Math.max(count - 1, 1);
      return {
        distance: share * distance(from, to),
        point: from.map((start, a) => start + share * (to[a] - start)),
        value: cell < 0 ? NaN : values[(first + cell) * components + component],
      };
    });
  }

  /** The value in the cell that holds a point. */
  valueAt(name: string, point: Point, options: SampleOptions = {}): number {
    const [{ value }] = this.alongLine(name, point, point, { ...options, count: 1 });
    if (!Number.isNaN(value)) return value;
    throw new InputError(
      `No cell of dimension ${options.dim ?? this.mdg.dim} has "${name}" at ${formatPoint(point)}.`,
    );
  }

  /** A field of the wells, such as "wellPressure", at the centre of each cell from head to toe. */
  alongWell(name: string, well: string): LineSample[] {
    const { values, components, wells } = this.#find(name);
    if (!wells || components > 1) {
      throw new InputError(`"${name}" is not a scalar field of the wells, like "wellPressure".`);
    }
    const names = wells.wells.map((each) => each.name);
    if (!names.includes(well))
      throw new InputError(`There is no well "${well}". ${suggest(well, names)}`);
    return Array.from(values, (value, cell) => ({
      distance: wells.depths[cell],
      point: wells.grid.cellCentre(cell),
      value,
    })).filter((_, cell) => wells.nameAt(cell) === well);
  }

  #findOffWells(name: string): CellField {
    const field = this.#find(name);
    if (field.wells)
      throw new InputError(`"${name}" lives in the wells. Read it with alongWell().`);
    return field;
  }

  #find(name: string): CellField {
    const field = this.#fields.find((each) => each.name === name);
    if (field) return field;
    throw new InputError(`The results have no field "${name}". ${suggest(name, this.fieldNames)}`);
  }

  #gridOf(dim: number): Grid {
    const grid = this.mdg.grids.find((each) => each.dim === dim);
    if (grid) return grid;
    throw new InputError(`The grid has no cells of dimension ${dim}.`);
  }
}
