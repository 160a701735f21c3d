import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { libraryVersion, peakMemoryMb, writeOutput } from "../io/node/index.js";
import { writeSurface } from "../io/surfaces/index.js";
import { Stopwatch } from "../support/index.js";
import { plotDrainage } from "../viz/index.js";
import { checkOutputFolder } from "./output-folder.js";
import type { AddCommand } from "./program.js";
import { addSurfaceFlags, type SurfaceFlags } from "./surface-flags.js";
import { readSurfaceInput } from "./surface-input.js";
import { surfacePlots } from "./surface-plots.js";
import { analyse, describe, totalsOf, WATER_AND_AIR } from "./surface-results.js";
import { drainageTable, statisticsTables } from "./surface-tables.js";
import type { Terminal } from "./terminal.js";

const [FORMAT, FORMAT_VERSION] = ["fissura-surface-statistics", 1];
const SUMMARY = "summary.json";
/** The tables and plots that only some runs write. Saved grids may be a later run's input, and stay. */
const OCCASIONAL =
  /^(?:drainage\.csv|(?:drainage(?:-permeability)?|top|bottom|walls-[a-z]+)\.svg)$/;

/** `fissura surface` */
export const addSurfaceCommand: AddCommand = (program, terminal) => {
  const command = program
    .command("surface")
    .description("report the statistics of a rough surface, or of a fracture from its two walls")
    .argument("<file>", "an aperture map or a scan; with a second file, the top wall")
    .argument("[bottom]", "the bottom wall");
  addSurfaceFlags(command, terminal);
  command.action((file: string, bottom: string | undefined, flags: SurfaceFlags) =>
    run(bottom === undefined ? [file] : [file, bottom], flags, terminal),
  );
};

async function run(paths: string[], flags: SurfaceFlags, terminal: Terminal): Promise<void> {
  const { out, ...parameters } = flags;
  const [watch, start] = [new Stopwatch(), performance.now()];
  // A folder that is refused should not cost a long solve first.
  checkOutputFolder(out, { format: FORMAT, files: [SUMMARY], inputs: paths });
  terminal.progress("Reading", 0);
  const input = await watch.timeAsync("input", () => readSurfaceInput(paths, flags));
  for (const notice of input.notices) terminal.warn(`notice: ${notice}`);
  terminal.progress("Computing", 0.2);
  const report = await analyse(input, flags, watch);

  terminal.progress("Writing results", 0.8);
  const { statistics, drainage } = report;
  const files = await watch.timeAsync("output", async () => {
    const contents = {
      ...statisticsTables(statistics),
      ...surfacePlots(input, statistics, flags),
      ...(drainage && {
        "drainage.csv": drainageTable(drainage),
        "drainage.svg": plotDrainage(drainage),
        "drainage-permeability.svg": plotDrainage(drainage, { show: "relativePermeability" }),
      }),
    };
    const grids = Object.entries(flags.saveGrids ? input.fields : {}).map(
      ([name, field]) => [`${name}-grid.csv`, field] as const,
    );
    const names = [...Object.keys(contents), ...grids.map(([name]) => name)];
    const stale = earlierFiles(out).filter(
      (name) => OCCASIONAL.test(name) && !names.includes(name),
    );
    const precious = names.find((name) => existsSync(join(out, name)));
    checkOutputFolder(out, {
      format: FORMAT,
      files: [...names, ...stale],
      inputs: paths,
      precious,
    });
    for (const [name, text] of Object.entries(contents)) await writeOutput(join(out, name), text);
    for (const [name, field] of grids) await writeSurface(join(out, name), field);
    for (const name of stale) rmSync(join(out, name), { force: true });
    return names;
  });

  const summary = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    libraryVersion: libraryVersion(),
    lengthUnit: input.hasUnit ? "m" : null,
    grid: input.fields.aperture.grid,
    ...totalsOf(report),
    wallCorrelation: paths.length === 2 ? (input.correlation ?? null) : undefined,
    files,
    seconds: { ...watch.read(), total: (performance.now() - start) / 1000 },
    peakMemoryMb: peakMemoryMb(),
    notices: input.notices,
    parameters: {
      files: paths.map((path) => resolve(path)),
      ...(drainage && { surfaceTension: WATER_AND_AIR }),
      ...parameters,
    },
  };
  await writeOutput(join(out, SUMMARY), `${JSON.stringify(summary, null, 2)}\n`);
  terminal.say(describe(input, report, flags));
  terminal.say(`Results are in ${out}, with the totals in ${SUMMARY}, and tables and plots.`);
}

/** The files that the last run in a folder wrote. */
function earlierFiles(out: string): string[] {
  try {
    const { files } = JSON.parse(readFileSync(join(out, SUMMARY), "utf8")) as { files: unknown[] };
    return files.map(String);
  } catch {
    return [];
  }
}
