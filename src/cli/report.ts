import { join } from "node:path";
import { RESULT_FILES } from "../io/node/index.js";
import type { RunSummary } from "../models/index.js";

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** What a finished command prints: what it did, and where the results are. */
export function describeResults(summary: RunSummary, output: string): string {
  const { cells, unknowns, timeSteps, boundaryFlux, seconds } = summary;
  const [rock, fractures = 0, ...lower] = Object.values(cells).reverse();
  const intersections = lower.reduce((sum, count) => sum + count, 0);
  const lines = [
    `Grid: ${counted(rock, "rock cell")}, ${counted(fractures, "fracture cell")}, ` +
      `${counted(intersections, "intersection cell")}.`,
  ];
  if (unknowns > 0) {
    const span = timeSteps > 0 ? counted(timeSteps, "time step") : "the steady state";
    lines.push(
      `Solved ${span} with ${counted(unknowns, "unknown")} in ${seconds.total.toFixed(1)} s.`,
    );
  }
  const rates = Object.entries(boundaryFlux).filter(([, rate]) => rate !== 0);
  if (rates.length > 0) {
    const unit = "3" in cells ? "kg/s" : "kg/s per metre";
    const list = rates.map(([name, rate]) => `${name} ${Number(rate.toPrecision(4))}`);
    lines.push(`Outflow (${unit}): ${list.join(", ")}.`);
  }
  const { collection, cells: table, summary: record } = RESULT_FILES;
  lines.push(
    `Results are in ${output}, with a row per cell in ${table} and the totals in ${record}.`,
    `Open ${join(output, collection)} in ParaView.`,
  );
  return lines.join("\n");
}
