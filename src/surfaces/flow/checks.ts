import { checkChoice, checked, InputError, POSITIVE } from "../../support/index.js";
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
  return checked(value, { ...POSITIVE, words: `a positive number of ${unit}` }, name);
}

/** The position of a word among the valid ones. */
export function chosen(key: string, value: unknown, valid: readonly string[]): number {
  checkChoice(key, value, valid);
  return valid.findIndex((each) => each === value);
}
