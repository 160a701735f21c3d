import { FIXED_COLUMNS } from "../ensemble/index.js";
import type { Outcome } from "../io/node/ensemble/index.js";
import type { Results } from "../models/index.js";
import { InputError, shown } from "../support/index.js";

type Entry = readonly [name: string, value: number];

/** A module's own measures, then those that every member has. */
export function measuresOf(results: Results, own: unknown): Outcome["measures"] {
  if (typeof own !== "object" || own === null || Array.isArray(own) || own instanceof Map) {
    throw new InputError(
      `measures() must return numbers by name, such as { rate: 1 }, not ${shown(own)}.`,
    );
  }
  const given = Object.entries(own).map(([name, value]: [string, unknown]): Entry => {
    if (FIXED_COLUMNS.includes(name))
      throw new InputError(`"${name}" is a column of the table. Give the measure another name.`);
    if (typeof value === "number" && Math.abs(value) !== Infinity) return [name, value];
    throw new InputError(
      `The measure "${name}" is ${shown(value)}. Give a finite number, or NaN if it has no value.`,
    );
  });
  const all = [
    ...given,
    ...standardMeasures(results).filter(([name]) => !Object.hasOwn(own, name)),
  ];
  return Object.fromEntries(
    all.map(([name, value]) => [name, Number.isFinite(value) ? value : null]),
  );
}

function standardMeasures(results: Results): Entry[] {
  const { wells, boundaryFlux, heatOutflow, tracerOutflow, cells } = results.summary;
  const cellCount = Object.values(cells).reduce((sum, count) => sum + count, 0);
  const ofRock = results.fieldNames.filter((name) => !/^well[A-Z]/.test(name));
  return [
    ...flattened({ wells, boundaryFlux, heatOutflow, tracerOutflow }),
    ...ofRock.flatMap((name) => extremesOf(name, results.field(name), cellCount)),
    ["cells", cellCount],
  ];
}

function flattened(section: object, prefix = ""): Entry[] {
  return Object.entries(section).flatMap(([key, value]: [string, unknown]): Entry[] =>
    typeof value === "number"
      ? [[prefix + key, value]]
      : flattened(value ?? {}, `${prefix}${key}.`),
  );
}

/** Of a scalar field, or of the length of a vector field. */
function extremesOf(name: string, values: Float64Array, cellCount: number): Entry[] {
  const components = values.length / cellCount;
  if (components !== 1 && components !== 3) return [];
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at += components) {
    const value =
      components === 1 ? values[at] : Math.hypot(values[at], values[at + 1], values[at + 2]);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [
    [`min.${name}`, min],
    [`max.${name}`, max],
  ];
}
