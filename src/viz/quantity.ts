import type { Point } from "../geometry/index.js";
import { MixedDimensionalGrid } from "../grids/index.js";
import { InputError } from "../support/index.js";
import { type FieldUnit, unitOf } from "./field-units.js";

/** What plots read of the `Results` of a run. */
export interface PlottableResults {
  /** The grid. */
  readonly mdg: MixedDimensionalGrid;
  /** A field on the cells of one dimension, with all components of a cell together. */
  field(name: string, dim: number): Float64Array;
  /** The values of a field at evenly spaced points on a line, with their distances from its start. */
  alongLine(
    name: string,
    from: Point,
    to: Point,
    options: { readonly dim?: number; readonly component?: number; readonly count?: number },
  ): readonly { readonly distance: number; readonly value: number }[];
  /** @internal */
  readonly wellPaths?: readonly { readonly name: string; readonly points: readonly Point[] }[];
}

/** One number for each cell, taken from a field. */
export interface Quantity extends FieldUnit {
  /** The components that it is made of. With several, it is their length. */
  readonly parts: readonly number[];
  /** Its values on the cells of one dimension. */
  on(dim: number): Float64Array;
}

/** The units that take a prefix, with how many of each make the SI unit, the largest unit first. */
const PREFIXED: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  Pa: { MPa: 1e-6, kPa: 1e-3, Pa: 1 },
  m: { m: 1, mm: 1e3, µm: 1e6 },
};

/** A scalar field, one component of any field, or the length of a vector. */
export function quantityOf(results: PlottableResults, name: string, component?: number): Quantity {
  if (!(results?.mdg instanceof MixedDimensionalGrid) || typeof results.field !== "function") {
    throw new InputError("Give the results to plot, as in await runStationaryModel(model).");
  }
  if (typeof name !== "string") throw new InputError('Name the field to plot, such as "pressure".');
  const { mdg } = results;
  const count = results.field(name, mdg.dim).length / mdg.rock.cellCount;
  const isValid =
    component === undefined
      ? count === 1 || count === 3
      : Number.isInteger(component) && component >= 0 && component < count;
  if (!isValid) throw new InputError(`Choose a component of "${name}", from 0 to ${count - 1}.`);
  const parts = component === undefined ? [0, 1, 2].slice(0, count) : [component];
  const { label, ...rest } = unitOf(name, mdg.dim) ?? { label: name, unit: "" };
  return {
    ...rest,
    label: count === 1 ? label : `${label}, ${partName(component, count)}`,
    parts,
    on(dim) {
      const values = results.field(name, dim);
      if (count === 1) return values;
      return new Float64Array(values.length / count).map((_, cell) =>
        sizeOf(parts.map((part) => values[count * cell + part])),
      );
    },
  };
}

/** One number with its sign, or the length of several. */
export function sizeOf(parts: readonly number[]): number {
  return parts.length === 1 ? parts[0] : Math.hypot(...parts);
}

function partName(component: number | undefined, count: number): string {
  if (component === undefined) return "magnitude";
  if (count === 3) return "xyz"[component];
  if (count === 9) return "xyz"[Math.floor(component / 3)] + "xyz"[component % 3];
  return `component ${component}`;
}

/** A label with a unit that suits values up to `size`, and the factor from SI to that unit. */
export function captionOf({ label, unit }: FieldUnit, size: number, given?: string) {
  if (given !== undefined) return { caption: checkedText(given, "label"), factor: 1 };
  const choices = Object.entries(PREFIXED[unit] ?? {});
  const [shown, factor] = choices.find(([, each]) => each * size >= 0.9) ?? [unit, 1];
  return { caption: shown ? `${label} (${shown})` : label, factor };
}

export function checkedText(value: unknown, key: string): string {
  if (typeof value === "string") return value;
  throw new InputError(`The plot's "${key}" must be text.`);
}
