import { readFile, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InvalidArgumentError } from "commander";
import { findClusters } from "../fracs/index.js";
import type { Fracture, FractureNetwork } from "../fracs/index.js";
import { causesOf, generateFractures, measureOf, type FamilyReport } from "../generation/index.js";
import type { Domain } from "../geometry/index.js";
import { formatFractures, formatGeo } from "../io/index.js";
import { libraryVersion, OutputError, writeOutput } from "../io/node/index.js";
import { withCommas } from "../support/index.js";
import { GenerationFile } from "./generate-file.js";
import { optionsOf } from "./generate-options.js";
import { networkOf, withoutIsolated } from "./generate-pruning.js";
import { GENERATION_VERSION, type GenerationSettings } from "./generate-schema.js";
import { checkOutputFolder } from "./output-folder.js";
import type { AddCommand } from "./program.js";
import type { Terminal } from "./terminal.js";

interface Options {
  readonly out: string;
  readonly seed?: number;
  readonly geo?: boolean;
}

const FORMAT = "fissura-generation";

/** `fissura generate` */
export const addGenerate: AddCommand = (program, terminal) => {
  program
    .command("generate")
    .description("draw a random fracture network from statistics")
    .argument("<file>", "a JSON file with the domain, the families and the rules")
    .requiredOption("-o, --out <folder>", "where to write; earlier results there are replaced")
    .option("--seed <number>", "a whole number from 0, in place of the file's", parseSeed)
    .option("--geo", "also write network.geo, a script for Gmsh")
    .action((path: string, options: Options) => generate(path, options, terminal));
};

function parseSeed(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0.");
}

async function generate(
  path: string,
  { out, geo, seed: override }: Options,
  terminal: Terminal,
): Promise<void> {
  const file = await GenerationFile.read(path);
  const seed = override ?? file.settings.seed;
  if (seed === undefined) {
    throw file.error(["seed"], 'This key is missing. Add "seed": 1, or use --seed.');
  }
  checkOutputFolder(out, {
    format: FORMAT,
    files: ["summary.json"],
    inputs: [path],
    precious: "fractures.csv",
  });
  const options = await optionsOf(file, seed);
  const { domain } = options;
  terminal.progress("Drawing fractures", 0);
  const drawn = file.locating(() => generateFractures(options));
  terminal.progress("Finding intersections", 0.4);
  const { fractures, network } = connect(file, drawn.fractures, domain);
  const families = drawn.families.map((report, family) => {
    const [before, after] = [drawn.fractures, fractures].map((list) => totalsOf(list, family));
    const intensity = before.size > 0 ? (report.intensity * after.size) / before.size : 0;
    return { ...report, written: { count: after.count, intensity } };
  });
  const clusters = findClusters(network);
  const [largest] = clusters.map(({ fractures, sides }) => ({
    fractures: fractures.length,
    sides,
  }));
  const summary = {
    format: FORMAT,
    formatVersion: GENERATION_VERSION,
    libraryVersion: libraryVersion(),
    seed,
    fractures: fractures.length,
    dropped: drawn.fractures.length - fractures.length,
    intersections: network.intersections.length,
    clusters: clusters.length,
    largestCluster: largest,
    families,
    notices: [...noticesOf(families), ...network.notices.map(({ message }) => message)],
    input: resolved(file, seed),
  };
  terminal.progress("Writing results", 0.7);
  const files = {
    "fractures.csv": formatFractures(fractures, domain),
    "summary.json": `${JSON.stringify(summary, null, 2)}\n`,
  };
  for (const [name, content] of Object.entries(files)) await writeOutput(join(out, name), content);
  // The script comes last, as it takes the longest, and that of an earlier network must not remain.
  const script = join(out, "network.geo");
  if (/written by Fissura/.test(await readFile(script, "utf8").catch(() => ""))) {
    await rm(script).catch((error: Error) => {
      throw new OutputError(`Cannot replace ${script}: ${error.message}.`);
    });
  }
  if (geo) await writeOutput(script, formatGeo(network));

  for (const notice of noticesOf(families)) terminal.warn(`notice: ${notice}`);
  for (const [i, family] of families.entries()) terminal.say(describeFamily(family, i, domain.dim));
  const dropped = summary.dropped > 0 ? `, after dropping ${withCommas(summary.dropped)}` : "";
  terminal.say(
    `Fractures: ${withCommas(fractures.length)}${dropped}. Intersections: ${withCommas(summary.intersections)}.`,
  );
  if (largest) {
    const sides = largest.sides.join(", ") || "no side";
    terminal.say(`The largest cluster has ${withCommas(largest.fractures)} and reaches ${sides}.`);
  }
  terminal.say(
    `Wrote ${[...Object.keys(files), ...(geo ? ["network.geo"] : [])].join(", ")} to ${out}`,
  );
}

/** The fractures to keep, and a network that numbers them as the rows of their table. */
function connect(
  file: GenerationFile,
  drawn: readonly Fracture[],
  domain: Domain,
): { fractures: readonly Fracture[]; network: FractureNetwork } {
  const whole = networkOf(file, drawn, domain);
  const fractures = withoutIsolated(file, drawn, domain, whole);
  return {
    fractures,
    network: fractures.length < drawn.length ? networkOf(file, fractures, domain) : whole,
  };
}

function totalsOf(fractures: readonly Fracture[], family: number) {
  const own = fractures.filter((fracture) => fracture.tag(0) === family);
  return { count: own.length, size: own.reduce((sum, { points }) => sum + measureOf(points), 0) };
}

function noticesOf(families: readonly (FamilyReport & { written: { count: number } })[]): string[] {
  const notices = families.flatMap(({ name, abandoned }, i) =>
    abandoned > 0
      ? `${name ?? `Family ${i}`}: ${abandoned} found no place and gave way to new draws, which favours small fractures. Ease the rules, or raise "maxAttempts".`
      : [],
  );
  if (families.every(({ written }) => written.count === 0))
    notices.push("No fracture is left to write.");
  return notices;
}

function describeFamily(report: FamilyReport, number: number, dim: 2 | 3): string {
  const { name = `Family ${number}`, count, intensity, attempts } = report;
  const measure = `${dim === 2 ? "P21" : "P32"} ${intensity.toPrecision(3)} per metre`;
  const causes = causesOf(report).map((cause) => `\n  rejected ${cause}`);
  return `${name}: ${withCommas(count)} in ${withCommas(attempts)} attempts, ${measure}${causes.join("")}`;
}

/** The file in SI units and with absolute paths, so that it gives the same network from anywhere. */
function resolved(file: GenerationFile, seed: number): GenerationSettings {
  const families = file.settings.families.map((family) => {
    const surface = family.region?.surface;
    if (!surface) return family;
    return {
      ...family,
      region: { surface: { ...surface, file: resolve(file.resolve(surface.file)) } },
    };
  });
  return { version: GENERATION_VERSION, ...file.settings, seed, families };
}
