import { InputError, suggest } from "../../support/index.js";
import { SurfaceField } from "../surface-field.js";

/** Refuses anything but a field without negative values. */
export function checkApertures(field: SurfaceField): void {
  if (!(field instanceof SurfaceField)) {
    throw new InputError("Give the apertures as a SurfaceField, such as roughFracture.aperture.");
  }
  const at = field.values.findIndex((value) => value < 0);
  if (at < 0) return;
  throw new InputError(
    `The aperture of sample (${at % field.nx}, ${Math.floor(at / field.nx)}) is ${field.values[at]}. Where the walls touch it must be 0.`,
  );
}

export function checkPositive(name: string, value: unknown, unit: string): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw new InputError(`${name} must be a positive number of ${unit}, not ${String(value)}.`);
}

/** The position of a value among the valid ones. */
export function checkChoice(key: string, value: unknown, valid: readonly string[]): number {
  const position = valid.findIndex((each) => each === value);
  if (position >= 0) return position;
  throw new InputError(`"${key}" cannot be "${String(value)}". ${suggest(String(value), valid)}`);
}
