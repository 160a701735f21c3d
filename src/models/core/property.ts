import { ad, Space, type Operator } from "../../ad/index.js";
import { formatPoint, type Point } from "../../geometry/index.js";
import type { Grid } from "../../grids/index.js";
import { isPositiveDefinite } from "../../numerics/index.js";
import { InputError } from "../../support/index.js";
import { checkNumber, ranges, type Range } from "./ranges.js";

/** A symmetric matrix in the domain's axes, by rows. */
export type Tensor = readonly (readonly number[])[];

/**
 * A value that may vary in space:
 *
 * - the same everywhere;
 * - `{ perFracture }`, by the fracture's index, which survives clipping and pruning;
 * - `{ perCell }`, for the cells it applies to, in the grid's order;
 * - a function of the cell's centre and its fracture's index (-1 off the fractures).
 */
export type Property<Value = number> =
  | Value
  | { readonly perFracture: ArrayLike<Value> }
  | { readonly perCell: ArrayLike<Value> }
  | ((point: Point, fractureIndex: number) => Value);

type Value = number | Tensor;

/** The property on cells or faces; as tensors throughout if any of its values is one. */
export function propertyOn(
  space: Space,
  property: Property<Value>,
  name: string,
  range: Range,
): Operator {
  if (typeof property === "number") {
    return ad.constant(checkNumber(name, property, range), space).named(name);
  }
  const dim = space.mdg?.dim ?? 0;
  const valueAt = readerOf(property, space, name);
  const scalars = new Float64Array(space.count);
  const tensors = new Map<number, number[]>();
  space.forEach((grid, index, position) => {
    const value = valueAt(grid, index, position);
    const place = () => placeIn(space, grid, index);
    if (Array.isArray(value)) tensors.set(position, checkTensor(name, value, dim, place));
    else scalars[position] = checkNumber(name, value, range, place);
  });
  if (tensors.size === 0) return ad.constant(scalars, space).named(name);

  const values = new Float64Array(space.count * dim * dim);
  scalars.forEach((scalar, position) => {
    for (let a = 0; a < dim; a++) values[(position * dim + a) * dim + a] = scalar;
  });
  tensors.forEach((tensor, position) => values.set(tensor, position * dim * dim));
  return ad.constant(values, space.withComponents(dim * dim)).named(name);
}

/** The number that a property gives on each cell or face, NaN included. */
export function propertyValues(space: Space, property: Property, name: string): Float64Array {
  const values = new Float64Array(space.count);
  if (typeof property === "number") return values.fill(property);
  const valueAt = readerOf(property, space, name);
  space.forEach((grid, index, position) => {
    values[position] = checkNumber(name, valueAt(grid, index, position), ranges.any);
  });
  return values;
}

function locate(space: Space, grid: Grid, index: number) {
  return space.kind !== "faces"
    ? { point: grid.cellCentre(index), fracture: grid.fractureIndex[index] }
    : { point: grid.faceCentre(index), fracture: grid.fractureIndex[grid.faceCells[2 * index]] };
}

/** Such as "in fracture 3 at (1, 2)", for a cell or a face of the space. */
export function describePlace(space: Space, position: number): string {
  const { mdg } = space;
  if (mdg && space.kind === "interfaces") {
    const index = space.indices()[position];
    const mortar =
      mdg.interfaces.findLast((each) => mdg.firstCellOf(each) <= index) ?? mdg.interfaces[0];
    return placeIn(
      Space.cells(mdg),
      mortar.lower,
      mortar.lowerCells[index - mdg.firstCellOf(mortar)],
    );
  }
  let place = `at position ${position}`;
  if (mdg) {
    space.forEach((grid, index, at) => {
      if (at === position) place = placeIn(space, grid, index);
    });
  }
  return place;
}

function placeIn(space: Space, grid: Grid, index: number): string {
  const { point, fracture } = locate(space, grid, index);
  if (space.wellGrid) return `in well "${space.wellGrid.nameAt(index)}" at ${formatPoint(point)}`;
  const other = grid.dim === grid.ambientDim ? "the rock" : "an intersection";
  return `in ${fracture >= 0 ? `fracture ${fracture}` : other} at ${formatPoint(point)}`;
}

function readerOf(
  property: Exclude<Property<Value>, number>,
  space: Space,
  name: string,
): (grid: Grid, index: number, position: number) => unknown {
  if (typeof property === "function") {
    return (grid, index) => {
      const { point, fracture } = locate(space, grid, index);
      return property(point, fracture);
    };
  }
  const isObject = typeof property === "object" && property !== null;
  if (isObject && "perCell" in property) {
    if (property.perCell.length === space.count) return (_grid, _index, at) => property.perCell[at];
    throw new InputError(`${name} has ${property.perCell.length} values for ${space.toString()}.`);
  }
  if (isObject && "perFracture" in property) {
    return (grid, index) => {
      const { fracture } = locate(space, grid, index);
      if (fracture >= 0 && fracture < property.perFracture.length)
        return property.perFracture[fracture];
      throw new InputError(
        `${name} has values for ${property.perFracture.length} fractures, counted from 0, but is needed ${placeIn(space, grid, index)}.`,
      );
    };
  }
  if (Array.isArray(property) && Array.isArray(property[0])) return (): unknown => property;
  throw new InputError(
    `${name} must be a number, a function of position, { perFracture: [...] } or { perCell: [...] }.`,
  );
}

function checkTensor(
  name: string,
  rows: readonly unknown[],
  dim: number,
  place: () => string,
): number[] {
  const isSquare =
    rows.length === dim && rows.every((row) => Array.isArray(row) && row.length === dim);
  const entries = rows.flat().map((entry) => (typeof entry === "number" ? entry : NaN));
  if (isSquare && isPositiveDefinite(entries, 0, dim)) return entries;
  throw new InputError(
    `${name} must be a symmetric positive definite ${dim} × ${dim} tensor, but is ${JSON.stringify(rows)} ${place()}.`,
  );
}
