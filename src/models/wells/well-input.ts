import { checkedPoint, distance, withoutRepeats, type Point } from "../../geometry/index.js";
import type { WellPath } from "../../grids/index.js";
import { InputError, rejectUnknownKeys } from "../../support/index.js";
import { checkNamed } from "../core/named.js";
import { checkNumber, ranges } from "../core/ranges.js";

/** A borehole. It need not follow the grid, and may start above the domain. */
export interface Well {
  /** A polyline from the head to the toe. In 2D a well stands upright on the plane: give one point. */
  readonly path: readonly Point[];
  /** In m. */
  readonly radius: number;
  /** Above 0 for damage around the hole, and below for stimulation; 0 by default. */
  readonly skin?: number;
  /** The stretches without casing, as `[from, to]` in m along the path; by default all of it. */
  readonly open?: readonly (readonly number[])[];
}

/** What is held at the head of a well: its rate or its pressure. */
export type WellControl =
  | {
      /** Into the well, in kg/s (per metre in 2D); negative for production. */
      readonly rate: number;
      /** Left out. */
      readonly pressure?: undefined;
    }
  | {
      /** At the first point of the path, in Pa. */
      readonly pressure: number;
      /** Left out. */
      readonly rate?: undefined;
    };

export type CheckedWell = WellPath & { readonly skin: number };

export function checkWells(wells: Readonly<Record<string, Well>>, dim: number): CheckedWell[] {
  return checkNamed("wells()", wells).map(([name, well]) => {
    const key = `wells.${name}`;
    if (!Array.isArray(well?.path)) {
      throw new InputError(`${key} must be an object with a path and a radius.`);
    }
    rejectUnknownKeys(well, ["path", "radius", "skin", "open"], key);
    const points = withoutRepeats(
      well.path.map((point: Point, i) => checkedPoint(point, [dim], `${key}.path[${i}]`)),
    );
    if (dim === 2 && (points.length !== 1 || well.open)) {
      throw new InputError(
        `In 2D a well stands upright on the plane, so ${key} takes a path of one point and no "open". A line in the plane is a fracture.`,
      );
    }
    if (dim === 3 && points.length < 2) {
      throw new InputError(`${key}.path needs two or more different points.`);
    }
    const length = points.slice(1).reduce((sum, point, i) => sum + distance(point, points[i]), 0);
    return {
      name,
      points,
      radius: checkNumber(`${key}.radius`, well.radius, ranges.positive),
      skin: checkNumber(`${key}.skin`, well.skin ?? 0, ranges.finite),
      open: well.open ? checkStretches(`${key}.open`, well.open, length) : [[0, Infinity]],
    };
  });
}

function checkStretches(key: string, stretches: unknown, length: number): [number, number][] {
  const fault = (stretch: unknown) =>
    new InputError(
      `${key} must list pairs [from, to] of ascending distances along the path, which is ${Number(length.toPrecision(6))} m long, but holds ${JSON.stringify(stretch)}.`,
    );
  if (!Array.isArray(stretches)) throw fault(stretches);
  return stretches.map((stretch: unknown) => {
    const [from, to, extra] = Array.isArray(stretch) ? (stretch as unknown[]) : [];
    const isPair = typeof from === "number" && typeof to === "number" && extra === undefined;
    if (isPair && from >= 0 && from < to && from < length) return [from, to];
    throw fault(stretch);
  });
}

/** For each well: 1 if its pressure is held or else 0, and the pressure or the rate. */
export function tabulateControls(
  controls: Readonly<Record<string, WellControl | undefined>>,
  names: readonly string[],
): [number, number][] {
  const given = new Map(checkNamed("wellControls()", controls, names));
  return names.map((name) => {
    const key = `wellControls.${name}`;
    const control = given.get(name);
    if (control === undefined) return [0, 0];
    if (typeof control !== "object" || control === null) {
      throw new InputError(`${key} must be { rate: … } in kg/s or { pressure: … } in Pa.`);
    }
    rejectUnknownKeys(control, ["rate", "pressure"], key);
    if ((control.rate === undefined) === (control.pressure === undefined)) {
      throw new InputError(`${key} needs either a rate or a pressure.`);
    }
    const kind = control.rate === undefined ? "pressure" : "rate";
    return [
      Number(kind === "pressure"),
      checkNumber(`${key}.${kind}`, control[kind], ranges.finite),
    ];
  });
}
