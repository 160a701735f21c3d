import Papa from "papaparse";
import type { Values } from "../io/node/ensemble/index.js";
import type { Ensemble } from "./ensemble.js";
import { parameterNames } from "./labels.js";

/** A row for each member. Numbers have all their digits. */
export function membersTable(ensemble: Ensemble): string {
  const [parameters, { measures }] = [parameterNames(ensemble), ensemble];
  return csv([
    ["member", "seed", ...parameters, "status", ...measures, "notices", "reason"],
    ...ensemble.members.map((member) => [
      ...[member.name, member.seed, ...pick(member.parameters, parameters), member.status],
      ...[...pick(member.measures, measures), member.notices, member.reason],
    ]),
  ]);
}

/** A row for each combination of parameters and each measure. */
export function quantilesTable(ensemble: Ensemble): string {
  const parameters = parameterNames(ensemble);
  const quantiles = ensemble.probabilities.map((probability) => `q${probability}`);
  const header = [...parameters, "measure", "done", "failed", "pending", "count"];
  const rows = ensemble.statistics.flatMap(({ done, failed, pending, ...group }) => {
    const start = (name: string) => [
      ...pick(group.parameters, parameters),
      name,
      done,
      failed,
      pending,
    ];
    // Failures are counted even if no member has given a measure.
    if (ensemble.measures.length === 0)
      return [[...start(""), 0, ...new Array<string>(quantiles.length + 4).fill("")]];
    return ensemble.measures.map((name) => {
      const { count, mean, deviation, min, quantiles, max } = group.measures[name];
      return [...start(name), count, mean, deviation, min, ...quantiles, max];
    });
  });
  return csv([[...header, "mean", "deviation", "min", ...quantiles, "max"], ...rows]);
}

function pick(values: Values, names: readonly string[]): unknown[] {
  return names.map((name) => (Object.hasOwn(values, name) ? values[name] : undefined));
}

function csv(rows: readonly (readonly unknown[])[]): string {
  const cell = (value: unknown) => {
    if (typeof value === "object") return JSON.stringify(value);
    return Number.isNaN(value) ? "" : value;
  };
  const cells = rows.map((row) => row.map(cell));
  // A spreadsheet would run text that starts like a formula.
  return `${Papa.unparse(cells, { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
