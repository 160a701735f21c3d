import { join } from "node:path";
import { hasReport, REPORT_FILE, RESULT_FILES } from "../io/node/index.js";
import type { Results, RunSummary } from "../models/index.js";

import { counted } from "../support/index.js";
/** By their numbers in the field "contactState". */
const CONTACT_STATES = ["is open", "sticks", "slips"];

/** What a finished command prints: what it did, what it found, and where the results are. */
export function describeResults(results: Results, output: string): string {
  const { collection, cells: table, summary: record } = RESULT_FILES;
  return [
    ...describeWork(results.summary),
    ...describeFields(results),
    ...describeContact(results),
    ...describeRates(results.summary),
    ...describeBalances(results.summary),
    `Results are in ${output}, with a row per cell in ${table} and the totals in ${record}.`,
    `Open ${join(output, collection)} in ParaView.`,
    hasReport(output)
      ? `Open ${join(output, REPORT_FILE)} in a browser.`
      : `To see them in a browser, add --report or run: fissura report ${asArgument(output)}`,
  ].join("\n");
}

/** A path as a shell needs it. */
function asArgument(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (process.platform === "win32") return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function describeWork(summary: RunSummary): string[] {
  const { cells, unknowns, timeSteps, failedSteps, newtonIterations, seconds } = summary;
  const [rock, fractures = 0, ...lower] = Object.values(cells).reverse();
  const intersections = lower.reduce((sum, count) => sum + count, 0);
  const grid =
    `Grid: ${counted(rock, "rock cell")}, ${counted(fractures, "fracture cell")}, ` +
    `${counted(intersections, "intersection cell")}.`;
  if (unknowns === 0) return [grid];
  const span = timeSteps > 0 ? counted(timeSteps, "time step") : "the steady state";
  const iterations = counted(newtonIterations, "Newton iteration");
  const resumedAt = summary.resumedAt?.at(-1);
  const took = `${seconds.total.toFixed(1)} s`;
  const solved = `Solved ${span} with ${counted(unknowns, "unknown")} in ${iterations}`;
  return [
    grid,
    resumedAt === undefined
      ? `${solved} and ${took}.`
      : `${solved}. It took ${took} after resuming at t = ${rounded(resumedAt)} s.`,
    ...describeLinearSolver(summary),
    ...(failedSteps > 0 ? [`${counted(failedSteps, "step")} failed and had to be cut.`] : []),
  ];
}

function describeLinearSolver({ linearSolver, linearIterations }: RunSummary): string[] {
  const work = linearIterations > 0 ? `, in ${counted(linearIterations, "iteration")}` : "";
  return linearSolver ? [`Linear solver: ${linearSolver}${work}.`] : [];
}

function describeFields(results: Results): string[] {
  const lines = [];
  for (const [name, label, unit] of [
    ["pressure", "Pressure", " Pa"],
    ["temperature", "Temperature", " K"],
    ["concentration", "Concentration", ""],
  ]) {
    if (!results.fieldNames.includes(name)) continue;
    lines.push(`${label}: ${extremes(results.field(name)).map(rounded).join(" to ")}${unit}.`);
  }
  if (results.fieldNames.includes("displacement")) {
    lines.push(`Displacement: up to ${longest(results, "displacement")} m.`);
  }
  return lines;
}

function describeContact(results: Results): string[] {
  const { fractures } = results.mdg;
  if (!fractures || !results.fieldNames.includes("contactState")) return [];
  const sizes = CONTACT_STATES.map(() => 0);
  results
    .field("contactState", fractures.dim)
    .forEach((state, cell) => (sizes[state] += fractures.cellVolumes[cell]));
  const total = sizes.reduce((sum, size) => sum + size);
  const shares = sizes.map(
    (size, state) => `${Number(((100 * size) / total).toPrecision(3))} % ${CONTACT_STATES[state]}`,
  );
  const [least, most] = extremes(results.field("opening")).map(rounded);
  return [
    `Fractures, by ${fractures.dim === 1 ? "length" : "area"}: ${shares.join(", ")}. ` +
      `Slip: up to ${longest(results, "slip")} m. Opening: ${least} to ${most} m.`,
  ];
}

function describeRates(summary: RunSummary): string[] {
  const { cells, boundaryFlux, heatOutflow = {}, tracerOutflow = {}, wells = {} } = summary;
  const perMetre = "3" in cells ? "" : " per metre";
  const outflows = Object.entries({
    [`Outflow (kg/s${perMetre})`]: boundaryFlux,
    [`Heat outflow (W${perMetre})`]: heatOutflow,
    [`Tracer outflow (kg/s${perMetre})`]: tracerOutflow,
  }).flatMap(([label, byPart]) => {
    const rates = Object.entries(byPart).flatMap(([name, rate]) =>
      rate === 0 ? [] : `${name} ${rounded(rate)}`,
    );
    return rates.length > 0 ? `${label}: ${rates.join(", ")}.` : [];
  });
  const heads = Object.entries(wells).map(([name, head]) => {
    const { rate, pressure, temperature, concentration } = head;
    const action = `${rate > 0 ? "injects" : "produces"} ${rounded(Math.abs(rate))} kg/s${perMetre}`;
    const state = [`${rounded(pressure)} Pa`];
    if (temperature !== undefined) state.push(`${rounded(temperature)} K`);
    if (concentration !== undefined) state.push(`concentration ${rounded(concentration)}`);
    return `Well ${name} ${rate === 0 ? "is shut" : action} at ${state.join(", ")}.`;
  });
  return [...outflows, ...heads];
}

function describeBalances({ balances }: RunSummary): string[] {
  const errors = (["mass", "energy"] as const).flatMap((name) => {
    const sizes = balances.flatMap(({ [name]: balance }) =>
      balance ? Math.abs(balance.error) : [],
    );
    if (sizes.length === 0) return [];
    return `${name} ${sizes
      .reduce((a, b) => Math.max(a, b))
      .toExponential(0)
      .replace("e+0", "")}`;
  });
  return errors.length > 0 ? [`Worst relative balance error: ${errors.join(", ")}.`] : [];
}

function rounded(value: number): string {
  const short = Number(value.toPrecision(4));
  const isPlain = short === 0 || (Math.abs(short) >= 1e-3 && Math.abs(short) < 1e4);
  return isPlain ? String(short) : short.toExponential().replace("+", "");
}

/** The least and the greatest value. NaN, where a field does not live, fails both comparisons. */
function extremes(values: Float64Array): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** The greatest length of a scalar or vector field in any cell. */
function longest(results: Results, name: string): string {
  const values = results.field(name);
  const size = values.length / results.mdg.cellCount;
  const lengths = new Float64Array(results.mdg.cellCount).map((_, cell) =>
    Math.hypot(...values.subarray(size * cell, size * (cell + 1))),
  );
  return rounded(extremes(lengths)[1]);
}
