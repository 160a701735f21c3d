import type { Fracture } from "./fracture.js";

/** How messages name a constraint. */
export function constraintName(constraint: Fracture): string {
  return constraint.toString().replace("fracture", "constraint");
}

/** The text with a capital first letter. */
export function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** A length as messages show it. */
export function metres(length: number): string {
  return `${Number(length.toPrecision(3))} m`;
}

/** An area as messages show it. */
export function squareMetres(area: number): string {
  return `${metres(area)}²`;
}
