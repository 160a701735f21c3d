import { InputError, shown } from "../support/index.js";
import { Fracture, isList } from "./fracture.js";
import { capitalized } from "./wording.js";

/** Refuses anything but a list of fractures, which messages call `noun`. */
export function checkedFractures(shapes: readonly Fracture[], noun: string): Fracture[] {
  if (!isList(shapes)) throw new InputError(`The ${noun}s must be a list, even if there is one.`);
  return Array.from(shapes, (shape, index) => {
    if (shape instanceof Fracture) return shape;
    throw new InputError(
      `${capitalized(noun)} ${index} is ${shown(shape)}, not a Fracture. Make it with new LineFracture(points) or new PlaneFracture(points).`,
    );
  });
}
