import { lstatSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { quote } from "../io/index.js";
import { OutputError, writeOutput } from "../io/node/index.js";
import { InputError, suggest } from "../support/index.js";
import { DEFAULT_EXAMPLE, EXAMPLES } from "./init-examples.js";
import { readJson } from "./init-origin.js";
import { projectOf, type Project } from "./init-project.js";
import type { AddCommand } from "./program.js";
import type { Terminal } from "./terminal.js";

interface Options {
  readonly example: string;
  readonly javascript?: boolean;
  readonly list?: boolean;
}

/** `fissura init` */
export const addInitCommand: AddCommand = (program, terminal) => {
  program
    .command("init")
    .description("start a project from an example")
    .argument("[folder]", "where to put it; no file there is replaced", ".")
    .option("-e, --example <name>", "the example to start from", DEFAULT_EXAMPLE)
    .option("--javascript", "write a script in plain JavaScript instead of TypeScript")
    .option("--list", "only list the examples")
    .addHelpText("after", `\n${listOfExamples()}`)
    .action((folder: string, options: Options) =>
      options.list ? terminal.say(listOfExamples()) : init(folder, options, terminal),
    );
};

function listOfExamples(): string {
  const width = Math.max(...Array.from(EXAMPLES.keys(), (name) => name.length));
  const rows = Array.from(EXAMPLES, ([name, { summary }]) => `  ${name.padEnd(width)}  ${summary}`);
  return ["Examples:", ...rows].join("\n");
}

async function init(
  folder: string,
  { example: name, javascript = false }: Options,
  terminal: Terminal,
): Promise<void> {
  const example = EXAMPLES.get(name);
  if (!example) {
    throw new InputError(
      `There is no example ${quote(name)}. ${suggest(name, [...EXAMPLES.keys()])}`,
    );
  }
  const root = dirname(createRequire(import.meta.url).resolve("fissura/package.json"));
  const project = projectOf({ name, example, javascript }, root);
  const isThere = (file: string) => isTaken(join(folder, file));
  const clash = Object.keys(project.content).find(isThere);
  if (clash) {
    throw new OutputError(
      `${join(folder, clash)} is there already, so nothing was written. Choose another folder.`,
    );
  }
  const kept = Object.keys(project.setup).filter(isThere);
  const files = Object.entries({ ...project.content, ...project.setup }).filter(
    ([file]) => !kept.includes(file),
  );
  for (const [file, text] of files) await writeOutput(join(folder, file), text);

  const commands = [
    ...(resolve(folder) === process.cwd() ? [] : [`cd ${shellWord(folder)}`]),
    ...(kept.includes("package.json")
      ? commandsInOwnProject(join(folder, "package.json"), project)
      : [project.install, "npm start"]),
  ];
  terminal.say(`Wrote ${files.map(([file]) => file).join(", ")}.`);
  if (kept.length > 0) terminal.say(`Kept your ${kept.join(", ")}.`);
  terminal.say(`\nNext:\n${commands.map((command) => `  ${command}\n`).join("")}`);
  if (example.afterwards) terminal.say(example.afterwards);
  terminal.say("For other examples, see fissura init --list.");
}

/** A link counts, even if it leads nowhere. */
function isTaken(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

/** What a package.json of the user's lacks, and then how to run the example. */
function commandsInOwnProject(path: string, { packages, install, start }: Project): string[] {
  const { type, dependencies, devDependencies } = readJson(path) as {
    type?: unknown;
    dependencies?: object;
    devDependencies?: object;
  };
  const present = { ...dependencies, ...devDependencies };
  const missing = Object.entries(packages)
    .filter(([name]) => !(name in present))
    .map(([name, version]) => shellWord(`${name}@${version}`));
  const needsModules = type !== "module" && !start.startsWith("fissura ");
  return [
    ...(needsModules ? ["npm pkg set type=module"] : []),
    ...(missing.length > 0 ? [`${install} ${missing.join(" ")}`] : []),
    start.startsWith("node ") ? start : `npx ${start}`,
  ];
}

/** Text as one word of a command that the user may paste. */
function shellWord(text: string): string {
  return /^[\w@:./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
