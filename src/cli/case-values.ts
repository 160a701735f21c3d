import type { Fracture } from "../fracs/index.js";
import type { Domain, Point } from "../geometry/index.js";
import { valuesOfKind } from "../io/index.js";
import type { BoundaryConditions, BoundaryPart, BoundaryValue } from "../models/index.js";
import { boundaryRegion } from "./case-boundary.js";
import type { CaseFile } from "./case-file.js";
import { CONDITION_KEYS } from "./case-physics.js";
import type { CaseSettings } from "./case-schema.js";
import type { Formula } from "./formula.js";
import type { KeyPath } from "./json-document.js";

/** A value of the case as a function, which blames its key for any fault. */
export function varying(
  file: CaseFile,
  key: KeyPath,
  given: number | Formula,
): (point: Point, time: number) => number {
  if (typeof given === "number") return () => given;
  if (given.uses("t") && !file.settings.time) {
    throw file.error(key, 'The formula uses t, but the case is a steady state. Add "time".');
  }
  return (point, time) => file.blamingNow(key, () => given.at(point, time));
}

/** The keys of the section "fracture". */
export type FractureKey = keyof NonNullable<CaseSettings["fracture"]>;

/** One number for all fractures, or one for each. `fractures` is undefined if a mesh file brings them. */
export function fractureValuesOf(
  file: CaseFile,
  key: FractureKey,
  fractures: readonly Fracture[] | undefined,
): number | number[] | undefined {
  const given = file.settings.fracture?.[key];
  if (typeof given !== "object") return given;
  const refuse = (message: string) => file.error(["fracture", key], message);
  if (Array.isArray(given)) {
    if (!fractures || given.length === fractures.length) return given;
    throw refuse(
      `The list has ${given.length} values for ${fractures.length} fractures. Give one for each, or one number for all.`,
    );
  }
  if (!fractures) throw refuse("The fractures of a mesh file have no columns. Give a list.");
  const { kind, ...choice } = given;
  return file.blamingNow(["fracture", key], () => valuesOfKind(fractures, choice, kind));
}

type Group = keyof typeof CONDITION_KEYS;

/** A condition as the library takes it. */
type Condition<Of extends Group> = BoundaryPart & {
  readonly [Key in (typeof CONDITION_KEYS)[Of][number]]?: Of extends "mechanics"
    ? (BoundaryValue | null)[]
    : BoundaryValue;
};

/**
 * The conditions of one process at any time. A part that has only conditions of other processes is
 * left out, so that it does not cut a hole in the side that it lies on.
 */
export function conditionsOf<Of extends Group>(
  file: CaseFile,
  domain: Domain | undefined,
  group: Of,
): (time: number) => BoundaryConditions<Condition<Of>> {
  const bind = (key: KeyPath, given: number | Formula | null) => {
    if (given === null || typeof given === "number") return () => given;
    const valueAt = varying(file, key, given);
    return (time: number) => (point: Point) => valueAt(point, time);
  };
  const parts = Object.entries(file.settings.boundary ?? {}).flatMap(([name, part]) => {
    const where = boundaryRegion(file, name, domain);
    const values = CONDITION_KEYS[group].flatMap((key): [string, (time: number) => unknown][] => {
      const given = part[key];
      if (given === undefined) return [];
      if (!Array.isArray(given)) return [[key, bind(["boundary", name, key], given)]];
      const components = given.map((each, axis) => bind(["boundary", name, key, axis], each));
      return [[key, (time) => components.map((at) => at(time))]];
    });
    const isBare = Object.values(CONDITION_KEYS).every((keys) => !keys.some((key) => key in part));
    return values.length > 0 || isBare ? [{ name, where, values }] : [];
  });
  return (time) =>
    Object.fromEntries(
      parts.map(({ name, where, values }) => {
        const condition = Object.fromEntries(values.map(([key, at]) => [key, at(time)]));
        return [name, { where, ...condition } as Condition<Of>];
      }),
    );
}

/** One key of the wells that have it, by name, at any time. */
export function wellValuesOf(
  file: CaseFile,
  key: "rate" | "pressure" | "temperature" | "concentration",
): (time: number) => Record<string, number> {
  const wells = Object.entries(file.settings.wells ?? {}).flatMap(([name, { [key]: given }]) =>
    given === undefined ? [] : [{ name, valueAt: varying(file, ["wells", name, key], given) }],
  );
  return (time) => Object.fromEntries(wells.map(({ name, valueAt }) => [name, valueAt([], time)]));
}

/** The initial value of a field, unless it is simply the reference value. */
export function initialFieldOf(
  file: CaseFile,
  key: "pressure" | "temperature" | "concentration",
): ((point: Point) => number) | undefined {
  const { initial: { [key]: given } = {}, reference } = file.settings;
  if (given === undefined || (typeof given === "number" && given === (reference?.[key] ?? given)))
    return undefined;
  const valueAt = varying(file, ["initial", key], given);
  return (point) => valueAt(point, 0);
}
