import type { MixedDimensionalGrid, WellGrid } from "../grids/index.js";
import { InputError } from "../support/index.js";

/** A quantity to save, given for all cells of a mixed-dimensional grid. */
export interface CellField {
  /** What result files call it. */
  readonly name: string;
  /** Numbers per cell: 1 for a scalar, 3 for a vector. */
  readonly components: number;
  /** Cell by cell in the grid's numbering, in SI units; NaN where the quantity does not live. */
  readonly values: Float64Array;
  /** If given, the values belong to the cells of these wells instead. */
  readonly wells?: WellGrid;
}

/** Every VTU file has one of these arrays beside the fields. */
export const FRACTURE_INDEX_NAME = "fractureIndex";
export const WELL_INDEX_NAME = "wellIndex";

/** Refuses fields that do not fit the grid or that would hide one another. */
export function checkFields(mdg: MixedDimensionalGrid, fields: readonly CellField[]): void {
  const taken = new Set([FRACTURE_INDEX_NAME, WELL_INDEX_NAME, ""]);
  for (const { name, components, values, wells } of fields) {
    if (taken.has(name)) throw new InputError(`Give the saved field "${name}" a name of its own.`);
    taken.add(name);
    if (!Number.isInteger(components) || components < 1) {
      throw new InputError(`The field "${name}" cannot have ${components} components.`);
    }
    const { cellCount } = wells?.grid ?? mdg;
    if (values.length !== components * cellCount) {
      throw new InputError(
        `The field "${name}" has ${values.length} values, but needs ${components} for each of ` +
          `the ${cellCount} cells of ${wells ? "the wells" : "all dimensions"}.`,
      );
    }
  }
}
