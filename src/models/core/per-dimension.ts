import { ad, Space, type GridOperators, type Operator } from "../../ad/index.js";

/** The cells of each grid that `cells` reaches into, with the grid's depth below the rock. */
export function gridsUnder(
  { mdg }: GridOperators,
  cells: Space,
): { space: Space; codimension: number }[] {
  const all = mdg.grids.map((grid, codimension) => ({
    space: Space.cells(mdg, [grid]),
    codimension,
  }));
  return all.filter(({ space }) => space.overlaps(cells));
}

/** Joins operators on whole grids, and restricts them to `cells`. */
export function joinGrids(
  operators: GridOperators,
  parts: readonly Operator[],
  cells: Space,
): Operator {
  return (parts.length === 1 ? parts[0] : ad.piecewise(operators.cells, parts)).on(cells);
}

/**
 * A quantity with one law in the rock and one in the fractures. Intersections take the mean over
 * adjoining cells. Each law is called once, and only if its cells are asked for.
 */
export class PerDimension {
  readonly #parts: Operator[] = [];

  constructor(
    readonly model: { readonly operators: GridOperators },
    readonly mean: "arithmetic" | "harmonic",
    readonly laws: readonly [
      rock: (cells: Space) => Operator,
      fractures: (cells: Space) => Operator,
    ],
  ) {}

  /** One operator for each grid that `cells` reaches into. */
  partsUnder(cells: Space): Operator[] {
    return gridsUnder(this.model.operators, cells).map(({ codimension }) => this.part(codimension));
  }

  on(cells: Space): Operator {
    return joinGrids(this.model.operators, this.partsUnder(cells), cells);
  }

  /** The quantity on the whole grid that lies so many dimensions below the rock. */
  part(codimension: number): Operator {
    return (this.#parts[codimension] ??= this.#build(codimension));
  }

  #build(codimension: number): Operator {
    const { operators } = this.model;
    const { mdg } = operators;
    if (codimension < this.laws.length) {
      const cells = Space.cells(mdg, [mdg.grids[codimension]]);
      return this.laws[codimension](cells).on(cells);
    }
    const transform = (values: Operator) =>
      this.mean === "harmonic" ? ad.constant(1).div(values) : values;
    const mean = operators.adjoiningMean(mdg.interfaces[codimension - 1]);
    return transform(mean.apply(transform(this.part(codimension - 1))));
  }
}
