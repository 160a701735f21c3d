// Runs the published 3D benchmarks, and prints the tables of docs/benchmarks-3d.md.
import { compare, distances, headErrors } from "./published-3d/comparison.js";
import { LEVELS } from "./published-3d/levels.js";

const percent = (share: number) => `${(100 * share).toPrecision(2)}%`;

function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  if (rows.length === 0) return;
  const lines = [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}`);
}

/** Runs the levels whose names start with one of the prefixes, or all of them, and prints the tables. */
export async function runPublished3d(prefixes: readonly string[] = []): Promise<void> {
  const unknown = prefixes.find((prefix) => !LEVELS.some(({ name }) => name.startsWith(prefix)));
  if (unknown !== undefined) {
    throw new Error(`No level starts with "${unknown}": ${LEVELS.map((l) => l.name).join("; ")}.`);
  }
  const [runs, heads, others]: string[][][] = [[], [], []];
  for (const level of LEVELS) {
    if (prefixes.length > 0 && !prefixes.some((prefix) => level.name.startsWith(prefix))) continue;
    const comparison = await compare(level);
    const { cells, meanInletHead, results } = comparison;
    console.error(`${level.name} took ${results.summary.seconds.total.toFixed(0)} s.`);
    runs.push([
      level.name,
      cells.ours.join(" + "),
      cells.uib.join(" + "),
      meanInletHead.toPrecision(4),
    ]);
    for (const head of comparison.heads) {
      const { ours, uib } = headErrors(head);
      heads.push([level.name, head.name, percent(ours), percent(uib), (ours / uib).toFixed(2)]);
    }
    for (const curves of comparison.others) {
      const { ours, between } = distances(curves);
      const mean = between.reduce((sum, distance) => sum + distance) / between.length;
      const ratio = (Math.min(...ours) / mean).toFixed(2);
      others.push([level.name, curves.name, ours.map(percent).join(", "), percent(mean), ratio]);
    }
  }
  printTable(["Case/level", "Rock + fracture cells", "UiB-MPFA's", "Mean inlet head"], runs);
  printTable(["Case/level", "Curve", "Error", "UiB-MPFA's", "Ratio"], heads);
  printTable(["Case/level", "Curve", "To each published", "Between published", "Ratio"], others);
}
