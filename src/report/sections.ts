// The parts of the page that need no program. All text passes through `escapeXml` here.
import { counted, escapeXml, withCommas } from "../support/index.js";
import { balancePlots, convergencePlots } from "./history-plots.js";
import type { Part } from "./manifest.js";
import { type Group, groupOf, listOf, numberOf } from "./run-record.js";
import { formatNumber, withUnit } from "./wording.js";

/** A case may list thousands of fractures, and a messy map gives as many notices. */
const [LONGEST_VALUE, MOST_NOTICES, MOST_OPEN_NOTICES] = [300, 5000, 10];

/** The line below the title. */
export function overview(summary: Group, parts: readonly Part[]): string {
  const cells = new Map<string, number>();
  for (const { kind, cellCount } of parts) cells.set(kind, (cells.get(kind) ?? 0) + cellCount);
  const counts: (readonly [unknown, string])[] = [
    ...Array.from(cells, ([kind, count]) => [count, `${kind} cell`] as const),
    [summary.unknowns, "unknown"],
    [summary.timeSteps, "time step"],
  ];
  const facts = counts.flatMap(([count, noun]) =>
    numberOf(count) > 0 ? counted(numberOf(count), noun) : [],
  );
  return escapeXml([`${parts[0].dim}D`, ...facts].join(" · "));
}

export function sections(summary: Group, dim: number): string {
  const steps = listOf(summary.balances).map(groupOf);
  const perMetre = dim === 2 ? " per metre" : "";
  const balances = [balanceTable(steps, perMetre), plots(balancePlots(steps, perMetre))];
  return [
    steps.length > 0 ? convergence(summary, steps) : "",
    section("Balances", ...balances),
    section("Outflow through the boundary at the end", outflowTable(summary, perMetre)),
    section("Wells at the end", wellTable(groupOf(summary.wells), perMetre)),
    section("Notices", notices(listOf(summary.notices))),
    section("Parameters, in SI units", parameters(groupOf(summary.parameters))),
    section("The run", pairs(runFacts(summary))),
  ].join("");
}

function section(title: string, ...content: string[]): string {
  return content.join("") && `<section><h2>${title}</h2>\n${content.join("\n")}</section>\n`;
}

function plots(pictures: readonly string[], more = ""): string {
  const figures = pictures.map((svg) => `<figure>${svg}</figure>`).join("") + more;
  return figures && `<div class="plots">${figures}</div>`;
}

function convergence(summary: Group, steps: readonly Group[]): string {
  const count = (key: string) => numberOf(summary[key]) || 0;
  const work =
    `${counted(count("newtonIterations"), "Newton iteration")} in all. ` +
    (count("timeSteps") > 0
      ? `${counted(count("timeSteps"), "step")} accepted, ${withCommas(count("failedSteps"))} failed, and ${withCommas(count("rejectedSteps"))} rejected as too inaccurate.`
      : "");
  const newton =
    '<figure id="newton" hidden><div id="newton-plot"></div><label>Step <input id="newton-step" type="range" min="0"></label></figure>';
  return section("Convergence", `<p>${work}</p>`, plots(convergencePlots(steps), newton));
}

/** A row for each name, and those columns that have a number. */
function table(
  corner: string,
  names: readonly string[],
  columns: Record<string, (name: string) => unknown>,
): string {
  const filled = Object.entries(columns).filter(([, read]) =>
    names.some((name) => typeof read(name) === "number"),
  );
  if (filled.length === 0) return "";
  const row = (tag: string, cells: string[]) =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeXml(cell)}</${tag}>`).join("")}</tr>\n`;
  const shown = (value: unknown) => (typeof value === "number" ? formatNumber(value, 6) : "");
  const rows = names.map((name) =>
    row("td", [name, ...filled.map(([, read]) => shown(read(name)))]),
  );
  return `<table>${row("th", [corner, ...filled.map(([title]) => title)])}${rows.join("")}</table>`;
}

function balanceTable(steps: readonly Group[], perMetre: string): string {
  const keys = new Map([
    [`Mass (kg, kg/s${perMetre})`, "mass"],
    [`Energy (J, W${perMetre})`, "energy"],
  ]);
  const balance = (name: string, step = steps.at(-1)) => groupOf(step?.[keys.get(name) ?? ""]);
  const names = [...keys.keys()].filter((name) => "error" in balance(name));
  return table("At the end", names, {
    Stored: (name) => balance(name).stored,
    "Storage rate": (name) => balance(name).storageRate,
    "In through the boundary": (name) => balance(name).boundaryRate,
    "From sources and wells": (name) => balance(name).sourceRate,
    "Worst relative error of any step": (name) => {
      const sizeIn = (step: Group) => Math.abs(numberOf(balance(name, step).error));
      return Number(steps.reduce((a, step) => Math.max(a, sizeIn(step)), 0).toPrecision(2));
    },
  });
}

function outflowTable(summary: Group, perMetre: string): string {
  const [fluid, heat, tracer] = ["boundaryFlux", "heatOutflow", "tracerOutflow"].map((key) =>
    groupOf(summary[key]),
  );
  return table("Part", Object.keys({ ...fluid, ...heat, ...tracer }), {
    [withUnit("Fluid", `kg/s${perMetre}`)]: (name) => fluid[name],
    [withUnit("Heat", `W${perMetre}`)]: (name) => heat[name],
    [withUnit("Tracer", `kg/s${perMetre}`)]: (name) => tracer[name],
  });
}

function wellTable(wells: Group, perMetre: string): string {
  const atHead = (key: string) => (name: string) => groupOf(wells[name])[key];
  return table("Well", Object.keys(wells), {
    [withUnit("Injection rate", `kg/s${perMetre}`)]: atHead("rate"),
    "Pressure at the head (Pa)": atHead("pressure"),
    "Temperature (K)": atHead("temperature"),
    "Concentration (kg/kg)": atHead("concentration"),
  });
}

function notices(given: readonly unknown[]): string {
  const all = given.filter((notice) => typeof notice === "string");
  if (all.length === 0) return "";
  const listed = all.slice(0, MOST_NOTICES);
  if (all.length > MOST_NOTICES)
    listed.push(`summary.json lists these and ${withCommas(all.length - MOST_NOTICES)} more.`);
  const list = `<ul>${listed.map((notice) => `<li>${escapeXml(notice)}</li>`).join("\n")}</ul>`;
  if (all.length <= MOST_OPEN_NOTICES) return list;
  return `<details><summary>${counted(all.length, "notice")}</summary>${list}</details>`;
}

function parameters(given: Group): string {
  const flatten = (group: Group, prefix: string): [string, string][] =>
    Object.entries(group).flatMap(([key, value]): [string, string][] => {
      if (groupOf(value) === value && !Array.isArray(value))
        return flatten(groupOf(value), `${prefix}${key}.`);
      const plain = typeof value === "number" ? formatNumber(value, 10) : value;
      const text = typeof plain === "string" ? plain : JSON.stringify(plain).replaceAll(",", ", ");
      const short = text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
      return [[prefix + key, short]];
    });
  return pairs(flatten(given, ""));
}

function runFacts(summary: Group): [string, string][] {
  const amount = (value: unknown, unit: string) =>
    typeof value === "number" ? `${formatNumber(value)} ${unit}` : undefined;
  const resumptions = listOf(summary.resumedAt).map((time) => amount(time, "s"));
  return Object.entries({
    "Version of Fissura": summary.libraryVersion,
    "Linear solver": summary.linearSolver,
    "Resumed at": resumptions.join(", "),
    "Wall time": amount(groupOf(summary.seconds).total, "s"),
    "Peak memory": amount(summary.peakMemoryMb, "MB"),
  }).flatMap(([key, value]) => (typeof value === "string" && value ? [[key, value]] : []));
}

function pairs(entries: readonly (readonly [string, string])[]): string {
  const items = entries.map(
    ([key, value]) => `<div><dt>${escapeXml(key)}</dt><dd>${escapeXml(value)}</dd></div>`,
  );
  return items.length > 0 ? `<dl>${items.join("\n")}</dl>` : "";
}
