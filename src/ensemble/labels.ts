import type { Values } from "../io/node/ensemble/index.js";
import type { Ensemble } from "./ensemble.js";
import { sortedValues } from "./statistics.js";

/** The names of all parameters, in the order in which they first appear. */
export function parameterNames({ statistics }: Ensemble): string[] {
  return [...new Set(statistics.flatMap(({ parameters }) => Object.keys(parameters)))];
}

/** Such as "solid.permeability = 9.869e-15, gravity = true". */
export function describeParameters(parameters: Values): string {
  const show = (value: unknown) => {
    if (typeof value !== "number") return typeof value === "string" ? value : JSON.stringify(value);
    const short = Number(value.toPrecision(6));
    const isPlain = short === 0 || (Math.abs(short) >= 1e-3 && Math.abs(short) < 1e6);
    return isPlain ? String(short) : short.toExponential().replace("+", "");
  };
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${show(value)}`)
    .join(", ");
}

/** The first measure, or if that is a boundary flux, the largest outflow. Undefined without any. */
export function mainMeasure({ measures, members }: Ensemble): string | undefined {
  const isFlux = (name: string) => name.startsWith("boundaryFlux.");
  if (!isFlux(measures.at(0) ?? "")) return measures.at(0);
  const most = (name: string) => sortedValues(members, name).at(-1) ?? -Infinity;
  return measures.filter(isFlux).reduce((best, name) => (most(name) > most(best) ? name : best));
}
