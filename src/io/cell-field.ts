import type { MixedDimensionalGrid } from "../grids/index.js";
import { InputError } from "../support/index.js";

/** A quantity to save, given for all cells of a mixed-dimensional grid. */
export interface CellField {
  /** What result files call it. */
  readonly name: string;
  /** Numbers per cell: 1 for a scalar, 3 for a vector. */
  readonly components: number;
  /** Cell by cell in the grid's numbering, in SI units; NaN where the quantity does not live. */
  readonly values: Float64Array;
}

/** The array that every VTU file has beside the fields. */
export const FRACTURE_INDEX_NAME = "fractureIndex";

/** Refuses fields that do not fit the grid or that would hide one another. */
export function checkFields(mdg: MixedDimensionalGrid, fields: readonly CellField[]): void {
  const taken = new Set([FRACTURE_INDEX_NAME, ""]);
  for (const { name, components, values } of fields) {
    if (taken.has(name)) throw new InputError(`Give the saved field "${name}" a name of its own.`);
    taken.add(name);
    if (!Number.isInteger(components) || components < 1) {
      throw new InputError(`The field "${name}" cannot have ${components} components.`);
    }
    if (values.length !== components * mdg.cellCount) {
      throw new InputError(
        `The field "${name}" has ${values.length} values, but needs ${components} for each of ` +
          `the ${mdg.cellCount} cells of all dimensions.`,
      );
    }
  }
}
