import { quote } from "../text.js";
import type { Notify } from "./file-content.js";

/** The name of an attribute in an AVS file, and what goes with it. */
export interface Label {
  readonly name: string;
  readonly size: number;
  /** Where AVS has a unit, LaGriT puts the type. */
  readonly isTyped: boolean;
  readonly isInteger: boolean;
}

/** Old versions of LaGriT write its own integers as reals, without a type. */
const LAGRIT_INTEGERS = ["imt1", "itp1", "icr1", "isn1", "itetclr"];
const NO_UNIT = /^(?:integer|real|no units?|none|)$/i;

/** Reads a line `name, unit`. */
export function labelIn(line: string, size: number, notify: Notify): Label {
  const [name, ...rest] = line.split(",").map((part) => part.trim());
  const unit = rest.join(",");
  if (!NO_UNIT.test(unit)) {
    notify(
      `The values of ${quote(name)} are taken as they are, without their unit ${quote(unit)}.`,
    );
  }
  const isTyped = /^(?:integer|real)$/i.test(unit);
  const isInteger = isTyped ? unit.toLowerCase() === "integer" : LAGRIT_INTEGERS.includes(name);
  return { name, size, isTyped, isInteger };
}

/** The number of values in a row. */
export function widthOf(labels: readonly Label[]): number {
  return labels.reduce((sum, { size }) => sum + size, 0);
}

/**
 * LaGriT lists a text attribute, with no type, but leaves its values out of the rows. That shows in
 * their first two lines: a row that is only wrapped goes on in a line of another length.
 */
export function withValues(
  labels: Label[],
  firstLines: readonly string[],
  notify: Notify,
): Label[] {
  const typed = labels.filter(({ isTyped }) => isTyped);
  const fits = firstLines.every((line) => line.split(/\s+/).length === 1 + widthOf(typed));
  if (typed.length === 0 || !fits) return labels;
  for (const { name, isTyped } of labels) {
    if (!isTyped) notify(`The attribute ${quote(name)} is listed without values, and is left out.`);
  }
  return typed;
}
