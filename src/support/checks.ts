import { InputError } from "./errors.js";
import { suggest } from "./suggestions.js";

/** The numbers that a key takes, and how messages describe them. */
export interface Range {
  readonly holds: (value: number) => boolean;
  readonly words: string;
  readonly advice?: string;
}

export const ANY: Range = { holds: () => true, words: "a number" };
export const POSITIVE: Range = { holds: (value) => value > 0, words: "a positive number" };
export const FROM_ZERO: Range = { holds: (value) => value >= 0, words: "a number from 0" };
export const COUNT: Range = {
  holds: (value) => Number.isInteger(value) && value >= 0,
  words: "a whole number from 0",
};

/** The value, if it is a finite number in the range. */
export function checked(value: unknown, range: Range, what: string): number {
  if (typeof value === "number" && Number.isFinite(value) && range.holds(value)) return value;
  const advice = typeof value === "number" ? (range.advice ?? "") : "";
  throw new InputError(`${what} must be ${range.words}, not ${shown(value)}.${advice}`);
}

/** Refuses a word that is none of the valid ones. */
export function checkChoice(key: string, value: unknown, valid: readonly string[]): void {
  if (valid.some((choice) => choice === value)) return;
  throw new InputError(`"${key}" cannot be ${shown(value)}. ${suggest(String(value), valid)}`);
}

/** Refuses anything but a list. */
export function checkList(list: unknown, what: string): void {
  if (!Array.isArray(list)) throw new InputError(`${what} must be a list, even if there is one.`);
}

/** A value of unknown type as messages show it. */
export function shown(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  return String(JSON.stringify(value)).slice(0, 60);
}

/** A measured number as messages show it. */
export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
